package io.xrtc.bench.report;

/** Which way round the ratio between a figure and its baseline reads. */
public enum Ratio {
    /** For times: the baseline's over ours. */
    AS_FAST,

    /** Ours over the baseline's. */
    AS_MUCH;

    String between(double ours, double baseline) {
        return switch (this) {
            case AS_FAST -> Samples.digits(baseline / ours) + "× as fast";
            case AS_MUCH -> Samples.digits(ours / baseline) + "× as much";
        };
    }
}

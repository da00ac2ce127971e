package io.xrtc.bench.report;

import java.util.function.DoublePredicate;

/** What the ratio between a figure and its baseline should be, and which way round that ratio reads. */
public record Target(String bound, String reading, boolean baselineOverOurs, DoublePredicate test) {
    /** For times: the baseline's is at least this many times ours. */
    public static Target faster(double times) {
        return new Target("≥ " + Sample.digits(times) + "×", "as fast", true, ratio -> ratio >= times);
    }

    public static Target atMost(double times) {
        return new Target("≤ " + Sample.digits(times) + "×", "as much", false, ratio -> ratio <= times);
    }

    public static Target atLeast(double times) {
        return new Target("≥ " + Sample.digits(times) + "×", "as much", false, ratio -> ratio >= times);
    }

    public static Target less() {
        return new Target("< 1×", "as much", false, ratio -> ratio < 1);
    }

    public static Target more() {
        return new Target("> 1×", "as much", false, ratio -> ratio > 1);
    }

    double ratio(double ours, double baseline) {
        return baselineOverOurs ? baseline / ours : ours / baseline;
    }
}

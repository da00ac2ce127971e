package io.xrtc.bench.report;

import java.util.function.DoublePredicate;

/** What the ratio between a figure and its baseline should be, and which way round that ratio reads. */
public record RatioGoal(String bound, String reading, boolean baselineOverOurs, DoublePredicate test) {
    /** For times: the baseline's is at least this many times ours. */
    public static RatioGoal faster(double times) {
        return new RatioGoal("≥ " + Samples.digits(times) + "×", "as fast", true, ratio -> ratio >= times);
    }

    public static RatioGoal atMost(double times) {
        return new RatioGoal("≤ " + Samples.digits(times) + "×", "as much", false, ratio -> ratio <= times);
    }

    public static RatioGoal atLeast(double times) {
        return new RatioGoal("≥ " + Samples.digits(times) + "×", "as much", false, ratio -> ratio >= times);
    }

    public static RatioGoal less() {
        return new RatioGoal("< 1×", "as much", false, ratio -> ratio < 1);
    }

    public static RatioGoal more() {
        return new RatioGoal("> 1×", "as much", false, ratio -> ratio > 1);
    }

    double ratio(double ours, double baseline) {
        return baselineOverOurs ? baseline / ours : ours / baseline;
    }
}

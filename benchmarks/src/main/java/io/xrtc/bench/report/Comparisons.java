package io.xrtc.bench.report;

/** A table of figures, each beside its baseline, their ratio and its target. */
public final class Comparisons {
    private final MarkdownTable table = new MarkdownTable("work", "xrtc", "baseline", "ratio", "target", "verdict");

    /** Compares the ratio of the two medians with its target. */
    public void compare(String work, String unit, Samples ours, String baseline, Samples theirs, RatioGoal target) {
        double ratio = target.ratio(ours.median(), theirs.median());
        String verdict = verdict(target.test().test(ratio));
        table.row(work, ours.in(unit), baseline + ": " + theirs.in(unit), read(ratio, target), target.bound(), verdict);
    }

    /** The baseline was stopped at its time limit, which bounds the ratio from below and can only show a target met. */
    public void compareWithOverdue(String work, Samples seconds, String baseline, long limitSeconds, RatioGoal target) {
        double ratio = target.ratio(seconds.median(), (double) limitSeconds);
        String verdict = target.test().test(ratio) ? "met" : "unknown";
        String theirs = baseline + ": over " + limitSeconds + " s";
        table.row(work, seconds.in("s"), theirs, "over " + read(ratio, target), target.bound(), verdict);
    }

    /** A figure whose target needs no baseline. */
    public void check(String work, String figure, String target, boolean met) {
        table.row(work, figure, "", "", target, verdict(met));
    }

    private static String read(double ratio, RatioGoal target) {
        return Samples.digits(ratio) + "× " + target.reading();
    }

    private static String verdict(boolean met) {
        return met ? "met" : "**not met**";
    }

    @Override
    public String toString() {
        return table.toString();
    }
}

package io.xrtc.bench.report;

/** A table of figures, each beside its baseline, their ratio and its target. */
public final class Verdicts {
    private final Table table = new Table("work", "xrtc", "baseline", "ratio", "target", "verdict");

    /** Judges the ratio of the two medians. */
    public void compare(String work, String unit, Sample ours, String baseline, Sample theirs, Target target) {
        double ratio = target.ratio(ours.median(), theirs.median());
        String verdict = verdict(target.test().test(ratio));
        table.row(work, ours.in(unit), baseline + ": " + theirs.in(unit), read(ratio, target), target.bound(), verdict);
    }

    /** The baseline was stopped at its time limit, which bounds the ratio from below and can only show a target met. */
    public void compareWithOverdue(String work, Sample seconds, String baseline, long limitSeconds, Target target) {
        double ratio = target.ratio(seconds.median(), (double) limitSeconds);
        String verdict = target.test().test(ratio) ? "met" : "unknown";
        String theirs = baseline + ": over " + limitSeconds + " s";
        table.row(work, seconds.in("s"), theirs, "over " + read(ratio, target), target.bound(), verdict);
    }

    /** A figure whose target needs no baseline. */
    public void check(String work, String figure, String target, boolean met) {
        table.row(work, figure, "", "", target, verdict(met));
    }

    private static String read(double ratio, Target target) {
        return Sample.digits(ratio) + "× " + target.reading();
    }

    private static String verdict(boolean met) {
        return met ? "met" : "**not met**";
    }

    @Override
    public String toString() {
        return table.toString();
    }
}

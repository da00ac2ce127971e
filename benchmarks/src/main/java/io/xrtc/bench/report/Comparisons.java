package io.xrtc.bench.report;

/** A table of figures, each beside its baseline and their ratio. */
public final class Comparisons {
    private final MarkdownTable table = new MarkdownTable("work", "xrtc", "baseline", "ratio");

    /** The ratio is that of the two medians. */
    public void compare(String work, String unit, Samples ours, String baseline, Samples theirs, Ratio ratio) {
        table.row(
                work, ours.in(unit), baseline + ": " + theirs.in(unit), ratio.between(ours.median(), theirs.median()));
    }

    /** The baseline was stopped at its time limit, which bounds the ratio from below. */
    public void compareWithOverdue(String work, Samples seconds, String baseline, long limitSeconds) {
        String ratio = Ratio.AS_FAST.between(seconds.median(), (double) limitSeconds);
        table.row(work, seconds.in("s"), baseline + ": over " + limitSeconds + " s", "over " + ratio);
    }

    /** A figure that needs no baseline. */
    public void figure(String work, String figure) {
        table.row(work, figure);
    }

    @Override
    public String toString() {
        return table.toString();
    }
}

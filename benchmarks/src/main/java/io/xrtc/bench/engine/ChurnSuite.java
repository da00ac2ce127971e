package io.xrtc.bench.engine;

import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Plot;
import io.xrtc.bench.report.Ratio;
import io.xrtc.bench.report.Samples;
import io.xrtc.core.Form;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.openjdk.jmh.util.Statistics;

/** Runs {@link ChurnBenchmark} over the batch sizes, compares the largest and the smallest with their baseline, and plots them all. */
public final class ChurnSuite {
    private static final List<Integer> BATCHES = List.of(1, 10, 100, 1000);
    private static final String MILLIONS = "M/s";
    private static final String BASELINE = "PatriciaTrie";

    /** By batch size: millions of changes and of queries a second, and the bytes allocated for a change. */
    private record Rates(
            String name,
            SortedMap<Integer, Samples> changes,
            SortedMap<Integer, Samples> queries,
            SortedMap<Integer, Samples> bytes) {}

    private final Jmh jmh;
    private final Comparisons comparisons = new Comparisons();
    private final MarkdownTable rates =
            new MarkdownTable("work", "xrtc changes", BASELINE + " changes", "xrtc queries", BASELINE + " queries");
    private final MarkdownTable readers = new MarkdownTable("a reader", "idle", "beside the writer of another engine");
    private final MarkdownTable latencies = new MarkdownTable("one change, until visible", "p50", "p99");
    private final List<Plot.Line> changeLines = new ArrayList<>();
    private final List<Plot.Line> queryLines = new ArrayList<>();

    public ChurnSuite(Jmh jmh) {
        this.jmh = jmh;
    }

    public String measure() {
        for (Form form : Jmh.FORMS) {
            Rates ours = sweep(form, "xrtc", "engine", "write", "read");
            Rates theirs = sweep(form, BASELINE, "patricia", "writeLocked", "readLocked");
            for (int batch : BATCHES) {
                rates.row(
                        work(form, batch),
                        at(ours.changes(), batch).in(MILLIONS),
                        at(theirs.changes(), batch).in(MILLIONS),
                        at(ours.queries(), batch).in(MILLIONS),
                        at(theirs.queries(), batch).in(MILLIONS));
            }
            compare(form, ours, theirs);
            Statistics micros = jmh.run(ChurnBenchmark.class, "untilVisible", jmh.standard(form))
                    .run()
                    .getPrimaryResult()
                    .getStatistics();
            latencies.row(Jmh.name(form), percentile(micros, 50), percentile(micros, 99));
        }
        String across = "changes in a batch";
        var changes = new Plot.Panel("Writer: million changes a second", across, changeLines);
        var queries = new Plot.Panel("Reader beside it: million queries a second", across, queryLines);
        jmh.report().plot("churn", Plot.draw(List.of(changes, queries)));
        return jmh.method() + """
                One writer changes memberships as fast as it can, beside one reader. PatriciaTrie is changed in place, under \
                a read-write lock that the writer takes once for a batch; it is the JDK's default, unfair one, which \
                favours that writer at its reader's expense. The time until a change is visible is that of one change \
                after another, published by the engine's own thread.

                """ + comparisons + rates + readers + latencies;
    }

    private Rates sweep(Form form, String name, String group, String writer, String reader) {
        var swept = new Rates(name + ", " + Jmh.name(form), new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
        for (int batch : BATCHES) {
            Jmh.JmhResult outcome =
                    jmh.run(ChurnBenchmark.class, group, jmh.standard(form).withBatch(batch));
            swept.changes().put(batch, outcome.score(writer).times(batch / 1e6));
            swept.queries().put(batch, outcome.score(reader).times(1e-6));
            swept.bytes().put(batch, outcome.allocatedFor(writer).times(1.0 / batch));
        }
        changeLines.add(new Plot.Line(swept.name(), swept.changes()));
        queryLines.add(new Plot.Line(swept.name(), swept.queries()));
        return swept;
    }

    private void compare(Form form, Rates ours, Rates theirs) {
        int batch = jmh.standard(form).batch();
        String work = work(form, batch);
        compareChanges(form, 1, ours, theirs);
        compareChanges(form, batch, ours, theirs);
        Samples idle = jmh.run(ChurnBenchmark.class, "readAlone", jmh.standard(form))
                .score()
                .times(1e-6);
        comparisons.compare("queries, " + work, MILLIONS, at(ours.queries(), batch), "idle", idle, Ratio.AS_MUCH);
        Samples apart = jmh.run(ChurnBenchmark.class, "apart", jmh.standard(form))
                .score("readApart")
                .times(1e-6);
        readers.row(Jmh.name(form), idle.in(MILLIONS), apart.in(MILLIONS));
    }

    private void compareChanges(Form form, int batch, Rates ours, Rates theirs) {
        String work = work(form, batch);
        Samples changes = at(ours.changes(), batch);
        comparisons.compare(
                "changes, " + work, MILLIONS, changes, BASELINE, at(theirs.changes(), batch), Ratio.AS_MUCH);
        comparisons.figure(
                "allocated for a change, " + work, at(ours.bytes(), batch).in("B"));
    }

    private static Samples at(SortedMap<Integer, Samples> byBatch, int batch) {
        return Objects.requireNonNull(byBatch.get(batch));
    }

    private static String work(Form form, int batch) {
        return Jmh.name(form) + (batch == 1 ? ", one at a time" : ", batches of " + Samples.digits(batch));
    }

    private static String percentile(Statistics micros, int percent) {
        return Samples.digits(micros.getPercentile(percent)) + " µs";
    }
}

package io.xrtc.bench.process;

import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Samples;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What xrtc costs at rest: its CPU time, and its memory for each route, membership and session. */
public final class FootprintScenarios {
    private static final int PES = 100;

    private record Bytes(double heap, double resident) {}

    private final ScenarioRunner runner;

    public FootprintScenarios(ScenarioRunner runner) {
        this.runner = runner;
    }

    public String idle() {
        Duration time = Duration.ofSeconds(runner.settings().quick() ? 5 : 20);
        VpnTable table = runner.tables(100_000).get(0);
        Runs<Double> runs = runner.repeatXrtc(Topology.filtered(table), 1, testbed -> {
            testbed.converge();
            testbed.generator().run(Duration.ofSeconds(2));
            return 100.0 * testbed.cpuDuring(time).toMillis() / time.toMillis();
        });
        if (!runs.measured()) {
            return runs.noResult() + "\n\n";
        }
        var comparisons = new Comparisons();
        Samples percent = runs.sample(Double::doubleValue);
        comparisons.figure(ScenarioRunner.name(table), percent.in("% of a core"));
        return "CPU time over %d s with 100 filtered PEs and no change, counted in ticks of 10 ms.\n\n%s"
                .formatted(time.toSeconds(), comparisons);
    }

    public String sizing() {
        int routes = runner.settings().scaled(2_000_000);
        int vpns = routes / VpnTable.ROUTES_PER_VPN;
        int each = vpns / 50;
        int moreEach = runner.settings().scaled(5000);
        int sessions = runner.settings().scaled(4000);
        var empty = new VpnTable(0, 1);
        List<Imports> imports = Imports.draw(PES, each, vpns);
        List<Imports> morePes = new ArrayList<>(imports);
        morePes.addAll(Imports.draw(sessions, 0, vpns));

        Runs<Bytes> base = weigh(empty, imports);
        if (!base.measured()) {
            return base.noResult() + "\n\n";
        }
        var table = new MarkdownTable("cost of", "added", "live heap", "resident");
        table.row("the base", "", mebibytes(base, Bytes::heap), mebibytes(base, Bytes::resident));
        for (VpnTable full : runner.tables(2_000_000)) {
            addRow(table, "a route, " + full.routesPerSet() + " to a set", routes, base, weigh(full, imports));
        }
        addRow(table, "a membership", PES * moreEach, base, weigh(empty, Imports.draw(PES, each + moreEach, vpns)));
        addRow(table, "a session", sessions, base, weigh(empty, morePes));
        return """
                The base is a reflector with no routes and 100 PEs that each import %d of %s targets. Each other row is a \
                fresh process with more of one thing, less the base, divided by the number added. Resident memory is read \
                first, then the live heap after a full collection. The kernel's socket buffers are in neither.

                %s""".formatted(each, Samples.digits(vpns), table);
    }

    private Runs<Bytes> weigh(VpnTable table, List<Imports> imports) {
        return runner.repeatXrtc(Topology.filtered(table, imports), 1, testbed -> {
            testbed.converge();
            double resident = (double) testbed.daemon().residentBytes();
            return new Bytes((double) testbed.daemon().liveHeapBytes(), resident);
        });
    }

    private static String mebibytes(Runs<Bytes> runs, ToDoubleFunction<Bytes> part) {
        return runs.sample(part).times(1.0 / (1 << 20)).in("MiB");
    }

    private static void addRow(MarkdownTable table, String thing, int added, Runs<Bytes> base, Runs<Bytes> grown) {
        if (!grown.measured()) {
            table.row(thing, Samples.digits(added), grown.noResult());
            return;
        }
        double heap = base.sample(Bytes::heap).median();
        double resident = base.sample(Bytes::resident).median();
        table.row(
                thing,
                Samples.digits(added),
                grown.sample(bytes -> (bytes.heap() - heap) / added).in("B"),
                grown.sample(bytes -> (bytes.resident() - resident) / added).in("B"));
    }
}

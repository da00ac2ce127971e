package io.xrtc.bench.process;

import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Ratio;
import io.xrtc.bench.report.Samples;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** 100 PEs each import 2% of the VPNs; once they hold their routes, one PE after another joins a VPN and leaves it. */
public final class FilteredScenarios {
    /** The same for every daemon, and few, so that a JIT compiler gains little from the repetition. */
    private static final int JOINS = 15;

    private static final Duration PAUSE = Duration.ofMillis(20);
    private static final String METHOD = """
            100 PEs each import 2%% of the VPNs by RTC; a VPN has 100 routes. With the sessions and memberships in place, \
            the clock runs from the source's first UPDATE until every PE holds its routes. Then %d PEs in turn join one \
            more VPN and leave it; a run's figure is their median.

            """.formatted(JOINS);

    /** Latencies are in milliseconds. */
    private record FilteredResult(Testbed.Cost cost, double firstJoin, double join, double leave) {}

    private final ScenarioRunner runner;
    private final Comparisons comparisons = new Comparisons();
    private final MarkdownTable costs = Runs.costTable();
    private final MarkdownTable latencies = new MarkdownTable("work", "daemon", "first join", "join", "leave");

    public FilteredScenarios(ScenarioRunner runner) {
        this.runner = runner;
    }

    /** 100,000 routes, beside GoBGP. */
    public String againstGoBgp() {
        for (VpnTable table : runner.tables(100_000)) {
            Map<Daemon, Runs<FilteredResult>> all = new EnumMap<>(Daemon.class);
            for (Daemon daemon : runner.daemons(Daemon.XRTC, Daemon.GOBGP)) {
                if (daemon.speaksRtc()) {
                    var results = runner.repeat(daemon, Topology.filtered(table), 5, FilteredScenarios::run);
                    all.put(daemon, tabulate(table, results));
                }
            }
            Runs<FilteredResult> ours = all.get(Daemon.XRTC);
            Runs<FilteredResult> theirs = all.get(Daemon.GOBGP);
            if (ours != null && theirs != null) {
                String work = ScenarioRunner.name(table);
                runner.compareTime(
                        comparisons, work, List.of(ours.map(FilteredResult::cost), theirs.map(FilteredResult::cost)));
                compareLatencies(work, ours, "GoBGP", theirs, Ratio.AS_FAST);
            }
        }
        return METHOD + comparisons + costs + latencies;
    }

    /** xrtc beside itself, at 200,000, 1,000,000 and 2,000,000 routes. */
    public String asTheTableGrows() {
        for (VpnTable small : runner.tables(200_000)) {
            List<VpnTable> tables = List.of(small, times(small, 5), times(small, 10));
            List<Runs<FilteredResult>> all = tables.stream()
                    .map(table ->
                            tabulate(table, runner.repeatXrtc(Topology.filtered(table), 3, FilteredScenarios::run)))
                    .toList();
            String baseline = "at " + Samples.digits(small.routes());
            compareLatencies(ScenarioRunner.name(tables.get(2)), all.get(2), baseline, all.get(0), Ratio.AS_MUCH);
        }
        return METHOD + comparisons + costs + latencies;
    }

    private static VpnTable times(VpnTable table, int factor) {
        return new VpnTable(table.routes() * factor, table.routesPerSet());
    }

    private static FilteredResult run(Testbed testbed) {
        Testbed.Cost cost = testbed.converge();
        double[] joins = new double[JOINS];
        double[] leaves = new double[JOINS];
        for (int pe = 0; pe < JOINS; pe++) {
            joins[pe] = testbed.toggleSpare(pe, true);
            testbed.generator().run(PAUSE);
            leaves[pe] = testbed.toggleSpare(pe, false);
            testbed.generator().run(PAUSE);
        }
        testbed.settle();
        return new FilteredResult(
                cost, joins[0], Samples.of(joins).median(), Samples.of(leaves).median());
    }

    private Runs<FilteredResult> tabulate(VpnTable table, Runs<FilteredResult> runs) {
        Runs.addCosts(costs, ScenarioRunner.name(table), runs.map(FilteredResult::cost));
        if (runs.measured()) {
            latencies.row(
                    ScenarioRunner.name(table),
                    runs.daemon(),
                    runs.sample(FilteredResult::firstJoin).in("ms"),
                    runs.sample(FilteredResult::join).in("ms"),
                    runs.sample(FilteredResult::leave).in("ms"));
        }
        return runs;
    }

    private void compareLatencies(
            String work, Runs<FilteredResult> ours, String baseline, Runs<FilteredResult> theirs, Ratio ratio) {
        if (ours.measured() && theirs.measured()) {
            ToDoubleFunction<FilteredResult> join = FilteredResult::join;
            ToDoubleFunction<FilteredResult> leave = FilteredResult::leave;
            comparisons.compare("join, " + work, "ms", ours.sample(join), baseline, theirs.sample(join), ratio);
            comparisons.compare("leave, " + work, "ms", ours.sample(leave), baseline, theirs.sample(leave), ratio);
        }
    }
}

package io.xrtc.bench.process;

import io.xrtc.bench.load.DelayProbe;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.process.StreamedLoad.Loaded;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Ratio;
import io.xrtc.bench.report.Samples;

/** Tens of millions of routes: what each costs, and how long the load holds up other neighbors. */
public final class HugeScenario {
    private static final int BASELINE_ROUTES = 3_000_000;
    private static final int ROUTES_PER_SET = 4;
    private static final String METHOD = """
            One source sends the table, %d routes to an attribute set, and 10 PEs each import a thousandth of it. The \
            clock runs until the last VPN has come through. Meanwhile two other PEs pass a route every %d ms. Memory \
            is that of the whole process, divided by the routes.

            """.formatted(ROUTES_PER_SET, DelayProbe.INTERVAL.toMillis());

    private final ScenarioRunner runner;
    private final MarkdownTable costs = Runs.costTable();
    private final MarkdownTable waits = new MarkdownTable(
            "routes", "resident, each", "at the peak", "another route's wait, p99", "longest", "of the load's time");

    public HugeScenario(ScenarioRunner runner) {
        this.runner = runner;
    }

    public String measure() {
        int few = runner.settings().scaled(BASELINE_ROUTES);
        int many = runner.settings().hugeRoutes();
        Runs<Loaded> small = load(few, 3);
        Runs<Loaded> huge = load(many, 1);
        var comparisons = new Comparisons();
        if (small.measured() && huge.measured()) {
            comparisons.compare(
                    "time for each of " + Samples.digits(many) + " routes",
                    "ns",
                    huge.sample(run -> run.cost().wall() * 1e9 / many),
                    "of " + Samples.digits(few),
                    small.sample(run -> run.cost().wall() * 1e9 / few),
                    Ratio.AS_MUCH);
        }
        return METHOD + comparisons + waits + costs;
    }

    private Runs<Loaded> load(int routes, int usualRuns) {
        var table = new VpnTable(routes, ROUTES_PER_SET);
        Runs<Loaded> runs = runner.repeatXrtc(
                StreamedLoad.topology(table),
                usualRuns,
                testbed -> new StreamedLoad(testbed, runner.settings().limit()).load());
        Runs.addCosts(costs, ScenarioRunner.name(table), runs.map(Loaded::cost));
        if (runs.measured()) {
            waits.row(
                    Samples.digits(routes),
                    runs.sample(run -> run.residentBytes() / routes).in("B"),
                    runs.sample(run -> run.cost().peakMib() * (1 << 20) / routes)
                            .in("B"),
                    runs.sample(run -> run.waits().percentile(99)).in("ms"),
                    runs.sample(run -> run.waits().percentile(100)).in("ms"),
                    runs.sample(HugeScenario::longestWaitShare).times(100).in("%"));
        }
        return runs;
    }

    private static double longestWaitShare(Loaded run) {
        return run.waits().percentile(100) / 1000 / run.cost().wall();
    }
}

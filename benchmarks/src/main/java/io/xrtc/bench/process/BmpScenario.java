package io.xrtc.bench.process;

import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Ratio;

/** What one BMP station adds to the load of a table. */
public final class BmpScenario {
    private static final int RUNS = 5;
    private static final String METHOD = """
            One source and 10 clients without RTC, with and without a BMP station that gets the Adj-RIB-In. The clock \
            runs from the source's first UPDATE until every client, and the station, holds every route.

            """;

    private final ScenarioRunner runner;

    public BmpScenario(ScenarioRunner runner) {
        this.runner = runner;
    }

    public String measure() {
        var comparisons = new Comparisons();
        MarkdownTable costs = Runs.costTable();
        for (VpnTable table : runner.tables(1_000_000)) {
            String work = ScenarioRunner.name(table);
            Topology topology = UnfilteredScenarios.topology(table);
            Runs<Testbed.Cost> without = runner.repeatXrtc(topology, RUNS, Testbed::converge);
            Runs<Testbed.Cost> with = runner.repeatXrtc(topology.withStation(), RUNS, Testbed::converge);
            Runs.addCosts(costs, work + ", no station", without);
            Runs.addCosts(costs, work + ", one station", with);
            if (with.measured() && without.measured()) {
                comparisons.compare(
                        "time, " + work,
                        "s",
                        with.sample(Testbed.Cost::wall),
                        "no station",
                        without.sample(Testbed.Cost::wall),
                        Ratio.AS_MUCH);
            }
        }
        return METHOD + comparisons + costs;
    }
}

package io.xrtc.bench.process;

import io.xrtc.bench.load.LoadGenerator;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Ratio;

/** Plain reflection: ten clients without RTC get the whole table. */
public final class UnfilteredScenarios {
    private static final int CLIENTS = 10;
    private static final String METHOD = """
            One source and 10 clients without RTC. With the sessions up, the clock runs from the source's first UPDATE \
            until every client holds every route.

            """;

    private static final String ADD_PATH_METHOD = """
            Two sources have each sent a path to every route. The clock runs from the connection of 10 clients \
            without RTC until each holds every best path, or with ADD-PATH both paths.

            """;

    private final ScenarioRunner runner;
    private final Comparisons comparisons = new Comparisons();
    private final MarkdownTable costs = Runs.costTable();

    public UnfilteredScenarios(ScenarioRunner runner) {
        this.runner = runner;
    }

    public String oneMillion() {
        return beside(1_000_000, 5, Daemon.XRTC, Daemon.BIRD, Daemon.BIRD3, Daemon.FRR);
    }

    public String fiveMillion() {
        return beside(5_000_000, 3, Daemon.XRTC, Daemon.BIRD, Daemon.BIRD3);
    }

    static Topology topology(VpnTable table) {
        return Topology.unfiltered(table, CLIENTS);
    }

    private String beside(int routes, int runs, Daemon... daemons) {
        for (VpnTable table : runner.tables(routes)) {
            String work = ScenarioRunner.name(table);
            var field = runner.repeatEach(topology(table), runs, Testbed::converge, daemons);
            field.forEach(each -> Runs.addCosts(costs, work, each));
            runner.compareTime(comparisons, "time, " + work, field);
            ScenarioRunner.compareMemory(comparisons, "memory, " + work, field);
        }
        return METHOD + comparisons + costs;
    }

    /** xrtc beside itself. */
    public String addPath() {
        for (VpnTable table : runner.tables(1_000_000)) {
            var topology = Topology.unfiltered(table, 0);
            var one = runner.repeatXrtc(
                    topology, 5, testbed -> testbed.sendTwoPaths(CLIENTS, LoadGenerator::addUnfiltered));
            var both = runner.repeatXrtc(
                    topology, 5, testbed -> testbed.sendTwoPaths(CLIENTS, LoadGenerator::addWithAddPath));
            String work = ScenarioRunner.name(table);
            Runs.addCosts(costs, work + ", the best path", one);
            Runs.addCosts(costs, work + ", both paths", both);
            if (one.measured() && both.measured()) {
                comparisons.compare(
                        "both paths, " + work,
                        "s",
                        both.sample(Testbed.Cost::wall),
                        "the best path",
                        one.sample(Testbed.Cost::wall),
                        Ratio.AS_MUCH);
            }
        }
        return ADD_PATH_METHOD + comparisons + costs;
    }
}

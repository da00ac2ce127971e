package io.xrtc.bench.process;

import io.xrtc.bench.load.LoadGenerator;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Ratio;
import io.xrtc.bench.report.Samples;
import java.util.EnumMap;
import java.util.Map;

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
        for (VpnTable table : runner.tables(1_000_000)) {
            Map<Daemon, Runs<Testbed.Cost>> all = new EnumMap<>(Daemon.class);
            for (Daemon daemon : runner.daemons(Daemon.XRTC, Daemon.BIRD, Daemon.FRR)) {
                all.put(daemon, measure(daemon, table, daemon == Daemon.XRTC ? 5 : daemon == Daemon.BIRD ? 3 : 1));
            }
            compareWithBird(table, all);
        }
        return METHOD + comparisons + costs;
    }

    public String fiveMillion() {
        for (VpnTable table : runner.tables(5_000_000)) {
            Map<Daemon, Runs<Testbed.Cost>> all = new EnumMap<>(Daemon.class);
            for (Daemon daemon : runner.daemons(Daemon.XRTC, Daemon.BIRD)) {
                all.put(daemon, measure(daemon, table, daemon == Daemon.XRTC ? 3 : 1));
            }
            compareWithBird(table, all);
        }
        return METHOD + comparisons + costs;
    }

    /** xrtc beside itself. */
    public String addPath() {
        for (VpnTable table : runner.tables(1_000_000)) {
            var topology = Testbed.Topology.unfiltered(table, 0);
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

    private Runs<Testbed.Cost> measure(Daemon daemon, VpnTable table, int usualRuns) {
        Runs<Testbed.Cost> runs =
                runner.repeat(daemon, Testbed.Topology.unfiltered(table, CLIENTS), usualRuns, Testbed::converge);
        Runs.addCosts(costs, ScenarioRunner.name(table), runs);
        return runs;
    }

    private void compareWithBird(VpnTable table, Map<Daemon, Runs<Testbed.Cost>> all) {
        Runs<Testbed.Cost> ours = all.get(Daemon.XRTC);
        Runs<Testbed.Cost> bird = all.get(Daemon.BIRD);
        if (ours == null || bird == null) {
            return;
        }
        runner.compareWall(comparisons, "time, " + ScenarioRunner.name(table), ours, bird);
        if (ours.measured() && bird.measured()) {
            Samples peak = ours.sample(Testbed.Cost::peakMib);
            comparisons.compare(
                    "memory, " + ScenarioRunner.name(table),
                    "MiB",
                    peak,
                    "BIRD",
                    bird.sample(Testbed.Cost::peakMib),
                    Ratio.AS_MUCH);
        }
    }
}

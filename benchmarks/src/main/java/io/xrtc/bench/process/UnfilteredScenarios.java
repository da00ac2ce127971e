package io.xrtc.bench.process;

import io.xrtc.bench.load.RouteTable;
import io.xrtc.bench.report.Sample;
import io.xrtc.bench.report.Table;
import io.xrtc.bench.report.Target;
import io.xrtc.bench.report.Verdicts;
import java.util.EnumMap;
import java.util.Map;

/** Plain reflection: ten clients without RTC get the whole table. */
public final class UnfilteredScenarios {
    private static final int CLIENTS = 10;
    private static final String METHOD = """
            One source and 10 clients without RTC. With the sessions up, the clock runs from the source's first UPDATE \
            until every client holds every route.

            """;

    private final Trials trials;
    private final Verdicts verdicts = new Verdicts();
    private final Table costs = Runs.costTable();

    public UnfilteredScenarios(Trials trials) {
        this.trials = trials;
    }

    public String oneMillion() {
        for (RouteTable table : trials.tables(1_000_000)) {
            Map<Daemon, Runs<Rig.Cost>> all = new EnumMap<>(Daemon.class);
            for (Daemon daemon : trials.daemons(Daemon.XRTC, Daemon.BIRD, Daemon.FRR)) {
                all.put(daemon, measure(daemon, table, daemon == Daemon.XRTC ? 5 : daemon == Daemon.BIRD ? 3 : 1));
            }
            compareWithBird(table, all, Target.faster(2), Target.atMost(2));
        }
        return METHOD + verdicts + costs;
    }

    public String fiveMillion() {
        for (RouteTable table : trials.tables(5_000_000)) {
            Map<Daemon, Runs<Rig.Cost>> all = new EnumMap<>(Daemon.class);
            for (Daemon daemon : trials.daemons(Daemon.XRTC, Daemon.BIRD)) {
                all.put(daemon, measure(daemon, table, daemon == Daemon.XRTC ? 3 : 1));
            }
            compareWithBird(table, all, Target.faster(3), Target.less());
        }
        return METHOD + verdicts + costs;
    }

    private Runs<Rig.Cost> measure(Daemon daemon, RouteTable table, int usualRuns) {
        Runs<Rig.Cost> runs = trials.repeat(daemon, Rig.Layout.unfiltered(table, CLIENTS), usualRuns, Rig::converge);
        Runs.addCosts(costs, Trials.name(table), runs);
        return runs;
    }

    private void compareWithBird(RouteTable table, Map<Daemon, Runs<Rig.Cost>> all, Target time, Target memory) {
        Runs<Rig.Cost> ours = all.get(Daemon.XRTC);
        Runs<Rig.Cost> bird = all.get(Daemon.BIRD);
        if (ours == null || bird == null) {
            return;
        }
        trials.compareWall(verdicts, "time, " + Trials.name(table), ours, bird, time);
        if (ours.measured() && bird.measured()) {
            Sample peak = ours.sample(Rig.Cost::peakMib);
            verdicts.compare(
                    "memory, " + Trials.name(table), "MiB", peak, "BIRD", bird.sample(Rig.Cost::peakMib), memory);
        }
    }
}

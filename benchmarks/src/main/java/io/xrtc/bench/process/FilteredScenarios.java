package io.xrtc.bench.process;

import io.xrtc.bench.load.RouteTable;
import io.xrtc.bench.report.Sample;
import io.xrtc.bench.report.Table;
import io.xrtc.bench.report.Target;
import io.xrtc.bench.report.Verdicts;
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
    private record Result(Rig.Cost cost, double firstJoin, double join, double leave) {}

    private final Trials trials;
    private final Verdicts verdicts = new Verdicts();
    private final Table costs = Runs.costTable();
    private final Table latencies = new Table("work", "daemon", "first join", "join", "leave");

    public FilteredScenarios(Trials trials) {
        this.trials = trials;
    }

    /** 100,000 routes, beside GoBGP. */
    public String againstGoBgp() {
        for (RouteTable table : trials.tables(100_000)) {
            Map<Daemon, Runs<Result>> all = new EnumMap<>(Daemon.class);
            for (Daemon daemon : trials.daemons(Daemon.XRTC, Daemon.GOBGP)) {
                if (daemon.speaksRtc()) {
                    int runs = daemon == Daemon.XRTC ? 5 : 1;
                    var results = trials.repeat(daemon, Rig.Layout.filtered(table), runs, FilteredScenarios::run);
                    all.put(daemon, tabulate(table, results));
                }
            }
            Runs<Result> ours = all.get(Daemon.XRTC);
            Runs<Result> theirs = all.get(Daemon.GOBGP);
            if (ours != null && theirs != null) {
                String work = Trials.name(table);
                trials.compareWall(verdicts, work, ours.map(Result::cost), theirs.map(Result::cost), Target.faster(50));
                compareLatencies(work, ours, "GoBGP", theirs, Target.faster(50));
            }
        }
        return METHOD + verdicts + costs + latencies;
    }

    /** xrtc beside itself, at 200,000, 1,000,000 and 2,000,000 routes. */
    public String asTheTableGrows() {
        for (RouteTable small : trials.tables(200_000)) {
            List<RouteTable> tables = List.of(small, times(small, 5), times(small, 10));
            List<Runs<Result>> all = tables.stream()
                    .map(table ->
                            tabulate(table, trials.repeatXrtc(Rig.Layout.filtered(table), 3, FilteredScenarios::run)))
                    .toList();
            String baseline = "at " + Sample.digits(small.routes());
            compareLatencies(Trials.name(tables.get(2)), all.get(2), baseline, all.get(0), Target.atMost(2));
        }
        return METHOD + verdicts + costs + latencies;
    }

    private static RouteTable times(RouteTable table, int factor) {
        return new RouteTable(table.routes() * factor, table.routesPerSet());
    }

    private static Result run(Rig rig) {
        Rig.Cost cost = rig.converge();
        double[] joins = new double[JOINS];
        double[] leaves = new double[JOINS];
        for (int pe = 0; pe < JOINS; pe++) {
            joins[pe] = rig.toggleSpare(pe, true);
            rig.fleet().run(PAUSE);
            leaves[pe] = rig.toggleSpare(pe, false);
            rig.fleet().run(PAUSE);
        }
        rig.settle();
        return new Result(
                cost, joins[0], Sample.of(joins).median(), Sample.of(leaves).median());
    }

    private Runs<Result> tabulate(RouteTable table, Runs<Result> runs) {
        Runs.addCosts(costs, Trials.name(table), runs.map(Result::cost));
        if (runs.measured()) {
            latencies.row(
                    Trials.name(table),
                    runs.daemon(),
                    runs.sample(Result::firstJoin).in("ms"),
                    runs.sample(Result::join).in("ms"),
                    runs.sample(Result::leave).in("ms"));
        }
        return runs;
    }

    private void compareLatencies(String work, Runs<Result> ours, String baseline, Runs<Result> theirs, Target target) {
        if (ours.measured() && theirs.measured()) {
            ToDoubleFunction<Result> join = Result::join;
            ToDoubleFunction<Result> leave = Result::leave;
            verdicts.compare("join, " + work, "ms", ours.sample(join), baseline, theirs.sample(join), target);
            verdicts.compare("leave, " + work, "ms", ours.sample(leave), baseline, theirs.sample(leave), target);
        }
    }
}

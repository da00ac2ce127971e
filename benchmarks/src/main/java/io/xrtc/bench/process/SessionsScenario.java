package io.xrtc.bench.process;

import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.RouteTable;
import io.xrtc.bench.report.Sample;
import io.xrtc.bench.report.Table;
import io.xrtc.bench.report.Verdicts;

/** 4,000 sessions with a short hold time converge, churn, and then all reconnect at once. */
public final class SessionsScenario {
    private static final int HOLD_SECONDS = 9;
    private static final int MEMBERSHIPS_PER_PE = 50;

    private record Result(Rig.Cost table, Sample joinMillis, Rig.Cost reconnect, double longestSilence) {}

    private final Trials trials;
    private final int pes;
    private final int joins;

    public SessionsScenario(Trials trials) {
        this.trials = trials;
        pes = trials.settings().scaled(4000);
        joins = pes / 2;
    }

    public String measure() {
        var verdicts = new Verdicts();
        Table costs = Runs.costTable();
        var latencies = new Table("join under churn", "p50", "p99", "slowest");
        for (RouteTable table : trials.tables(2_000_000)) {
            var layout = new Rig.Layout(table, Imports.draw(pes, MEMBERSHIPS_PER_PE, table.vpns()), 0, HOLD_SECONDS);
            Runs<Result> runs = trials.repeatXrtc(layout, 2, this::run);
            String work = Trials.name(table);
            Runs.addCosts(costs, "converge, " + work, runs.map(Result::table));
            if (runs.measured()) {
                Runs.addCosts(costs, "reconnect, " + work, runs.map(Result::reconnect));
                latencies.row(work, percentile(runs, 50), percentile(runs, 99), percentile(runs, 100));
                double silence = runs.sample(Result::longestSilence).percentile(100);
                String figure = "longest silence " + Sample.digits(silence) + " s";
                verdicts.check(work, figure, "no hold timer expires", silence < HOLD_SECONDS);
            }
        }
        return method() + verdicts + costs + latencies;
    }

    private Result run(Rig rig) {
        Rig.Cost table = rig.converge();
        Sample joinMillis = new SteadyChurn(rig, joins).run(trials.settings().limit());
        Rig.Cost reconnect = rig.reconnect();
        return new Result(
                table, joinMillis, reconnect, rig.fleet().longestSilence().toMillis() / 1e3);
    }

    private static String percentile(Runs<Result> runs, int percent) {
        return runs.sample(result -> result.joinMillis().percentile(percent)).in("ms");
    }

    private String method() {
        int rate = SteadyChurn.JOINS_PER_SECOND;
        return """
                %s PEs with %d RTC memberships each and a hold time of %d s. After the table has converged comes %d s of \
                churn: each second, %d PEs join a 100-route VPN, as many leave one, and %d VPNs are withdrawn and as many \
                restored. Then every PE drops its connection and connects again at once. A hold timer that expires on \
                either side fails the run.

                """.formatted(
                        Sample.digits(pes),
                        MEMBERSHIPS_PER_PE,
                        HOLD_SECONDS,
                        joins / rate,
                        rate,
                        rate / SteadyChurn.STEPS_PER_FLAP);
    }
}

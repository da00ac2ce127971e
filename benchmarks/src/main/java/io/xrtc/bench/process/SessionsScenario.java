package io.xrtc.bench.process;

import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Samples;

/** Thousands of sessions with a short hold time converge, churn, and then all reconnect at once. */
public final class SessionsScenario {
    private static final int HOLD_SECONDS = 9;
    private static final int MEMBERSHIPS_PER_PE = 50;

    private record SessionsResult(
            Testbed.Cost table, Samples joinMillis, Testbed.Cost reconnect, double longestSilence) {}

    private final ScenarioRunner runner;
    private final int pes;
    private final int joins;

    public SessionsScenario(ScenarioRunner runner) {
        this.runner = runner;
        pes = runner.settings().sessions();
        joins = Math.min(pes, runner.settings().scaled(2000));
    }

    public String measure() {
        var comparisons = new Comparisons();
        MarkdownTable costs = Runs.costTable();
        var latencies = new MarkdownTable("join under churn", "p50", "p99", "slowest");
        for (VpnTable table : runner.tables(2_000_000)) {
            var topology = Topology.filtered(table, Imports.draw(pes, MEMBERSHIPS_PER_PE, table.vpns()))
                    .withHoldTime(HOLD_SECONDS);
            Runs<SessionsResult> runs = runner.repeatXrtc(topology, 1, this::run);
            String work = ScenarioRunner.name(table);
            Runs.addCosts(costs, "converge, " + work, runs.map(SessionsResult::table));
            if (runs.measured()) {
                Runs.addCosts(costs, "reconnect, " + work, runs.map(SessionsResult::reconnect));
                latencies.row(work, percentile(runs, 50), percentile(runs, 99), percentile(runs, 100));
                double silence = runs.sample(SessionsResult::longestSilence).percentile(100);
                String figure = "longest silence " + Samples.digits(silence) + " s";
                comparisons.figure(work, figure);
            }
        }
        return method() + comparisons + costs + latencies;
    }

    private SessionsResult run(Testbed testbed) {
        Testbed.Cost table = testbed.converge();
        Samples joinMillis =
                new SteadyChurn(testbed, joins).run(runner.settings().limit());
        Testbed.Cost reconnect = testbed.reconnect();
        return new SessionsResult(
                table,
                joinMillis,
                reconnect,
                testbed.generator().longestSilence().toMillis() / 1e3);
    }

    private static String percentile(Runs<SessionsResult> runs, int percent) {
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
                        Samples.digits(pes),
                        MEMBERSHIPS_PER_PE,
                        HOLD_SECONDS,
                        joins / rate,
                        rate,
                        rate / SteadyChurn.STEPS_PER_FLAP);
    }
}

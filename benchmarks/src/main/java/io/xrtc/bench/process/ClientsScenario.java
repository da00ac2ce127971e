package io.xrtc.bench.process;

import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Samples;

/** Few targets, each of which many clients ask for. */
public final class ClientsScenario {
    private static final int TARGETS = 64;
    private static final int TARGETS_PER_CLIENT = 6;

    private final ScenarioRunner runner;

    public ClientsScenario(ScenarioRunner runner) {
        this.runner = runner;
    }

    public String measure() {
        int clients = runner.settings().scaled(1000);
        var table = new VpnTable(runner.settings().scaled(100_000), VpnTable.ROUTES_PER_VPN).sharing(TARGETS);
        var topology = Topology.filtered(table, Imports.drawTargets(clients, TARGETS_PER_CLIENT, table));
        var field = runner.repeatEach(topology, 5, Testbed::converge, Daemon.XRTC);
        String work = Samples.digits(table.routes()) + " routes to " + Samples.digits(clients) + " clients";
        var comparisons = new Comparisons();
        runner.compareTime(comparisons, "time", field);
        ScenarioRunner.compareMemory(comparisons, "memory", field);
        MarkdownTable costs = Runs.costTable();
        field.forEach(runs -> Runs.addCosts(costs, work, runs));
        return """
                Each client asks for %d of %d targets by RTC. The routes of a target share an attribute set. With the \
                sessions and memberships in place, the clock runs from the source's first UPDATE until every client \
                holds its routes.

                """.formatted(TARGETS_PER_CLIENT, TARGETS) + comparisons + costs;
    }
}

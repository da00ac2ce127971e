package io.xrtc.bench.process;

import io.xrtc.bench.load.PeMessages;
import io.xrtc.bench.load.PeSession;
import io.xrtc.bench.load.Sites;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** A provider's network: every PE announces its own sites and imports the others of their VPNs. Then a tenth fail. */
public final class ProviderScenario {
    private static final int PES = 500;
    private static final int VRFS_PER_PE = 40;
    private static final int ROUTES_PER_SET = 5;

    record ProviderResult(Testbed.Cost converge, Testbed.Cost failure) {}

    private final ScenarioRunner runner;
    private final Sites sites;

    public ProviderScenario(ScenarioRunner runner) {
        this(runner, new Sites(runner.settings().scaled(PES), VRFS_PER_PE));
    }

    ProviderScenario(ScenarioRunner runner, Sites sites) {
        this.runner = runner;
        this.sites = sites;
    }

    public String measure() {
        var field = runner.repeatEach(topology(), 5, this::run, Daemon.XRTC, Daemon.BIRD, Daemon.BIRD3);
        var converge =
                field.stream().map(runs -> runs.map(ProviderResult::converge)).toList();
        var failure =
                field.stream().map(runs -> runs.map(ProviderResult::failure)).toList();
        var comparisons = new Comparisons();
        runner.compareTime(comparisons, "all speak at once", converge);
        runner.compareTime(comparisons, "a tenth fail", failure);
        ScenarioRunner.compareMemory(comparisons, "memory", converge);
        MarkdownTable costs = Runs.costTable();
        converge.forEach(runs -> Runs.addCosts(costs, "all speak at once", runs));
        failure.forEach(runs -> Runs.addCosts(costs, "a tenth fail", runs));
        return """
                %d PEs with %d VRFs each, %d sites to a VPN; %s. BIRD has a fixed filter for each PE. With the sessions \
                and memberships in place, every PE announces its routes at once. Then a tenth of them drop their \
                connections. Each clock runs until every PE holds exactly the other sites' routes.

                """.formatted(
                                sites.pes(),
                                VRFS_PER_PE,
                                Sites.PER_VPN,
                                ScenarioRunner.name(topology().table()))
                + comparisons
                + costs;
    }

    Topology topology() {
        return Topology.filtered(VpnTable.of(sites, ROUTES_PER_SET), sites.imports());
    }

    ProviderResult run(Testbed testbed) {
        Testbed.Cost converge = converge(testbed);
        List<PeSession> pes = testbed.pes();
        int failing = pes.size() / 10;
        for (int pe = 0; pe < failing; pe++) {
            for (Sites.Site site : sites.of(pe)) {
                sites.pesOf(site.vpn()).forEach(other -> expectNone(pes.get(other), site));
            }
        }
        return new ProviderResult(
                converge, testbed.time(() -> pes.subList(0, failing).forEach(testbed.generator()::remove)));
    }

    Testbed.Cost converge(Testbed testbed) {
        List<ByteBuffer> routes = IntStream.range(0, sites.pes())
                .mapToObj(pe -> PeMessages.sites(testbed.topology().table(), sites.of(pe)))
                .toList();
        testbed.connect();
        List<PeSession> pes = testbed.pes();
        for (int pe = 0; pe < pes.size(); pe++) {
            for (Sites.Site own : sites.of(pe)) {
                expectNone(pes.get(pe), own);
            }
        }
        return testbed.time(
                () -> IntStream.range(0, pes.size()).forEach(pe -> pes.get(pe).send(routes.get(pe))));
    }

    private static void expectNone(PeSession pe, Sites.Site site) {
        pe.expectation().expect(site.vpn(), site.from(), site.to(), false);
    }
}

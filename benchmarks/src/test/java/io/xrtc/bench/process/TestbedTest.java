package io.xrtc.bench.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.xrtc.bench.BenchOptions;
import io.xrtc.bench.load.ExpectedRoutes;
import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.PeMessages;
import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.load.Sites;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.BenchReport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real daemons accept their configs and the generator's BGP, and it understands theirs. */
class TestbedTest {
    private static final Duration LIMIT = Duration.ofSeconds(60);
    private static final VpnTable TABLE = new VpnTable(2000, 3);

    @TempDir
    Path directory;

    private Testbed start(Daemon daemon, Topology topology) {
        assumeTrue(daemon.isInstalled() || "true".equals(System.getenv("CI")), daemon::describe);
        return new Testbed(daemon, topology, LIMIT, directory);
    }

    @ParameterizedTest
    @EnumSource(names = {"BIRD", "FRR"})
    void unfilteredClientsHoldTheTableAndMissWhatIsWithdrawn(Daemon daemon) {
        try (Testbed testbed = start(daemon, Topology.unfiltered(TABLE, 3))) {
            assertThat(testbed.converge().peakMib()).isGreaterThan(1);
            assertThat(testbed.pes()).hasSize(3).allMatch(pe -> pe.expectation().holdsAllOf(19));

            testbed.source().send(PeMessages.withdrawVpn(19));
            assertThatThrownBy(() -> {
                        for (int wait = 0; wait < 600; wait++) {
                            testbed.generator().poll(50);
                            testbed.generator().verify();
                        }
                    })
                    .isInstanceOf(RunFailed.class)
                    .hasMessageContaining("routes missing");
        }
    }

    @Test
    void aProvidersPesLoseTheSitesOfThoseThatFail() {
        var sites = new Sites(10, 3);
        var runner = new ScenarioRunner(new BenchOptions(), new BenchReport(directory, List.of()));
        var scenario = new ProviderScenario(runner, sites);
        try (Testbed testbed = start(Daemon.BIRD, scenario.topology())) {
            scenario.run(testbed);
            ExpectedRoutes survivor = testbed.pes().get(9).expectation();
            survivor.expect(2, true);
            assertThat(survivor).as("its own site and the failed PE's").hasToString("20 routes missing and 0 extra");
        }
    }

    @Test
    void filteredPesEndWithTheirOwnRoutesAfterChurnAndReconnecting() {
        List<Imports> imports = Imports.draw(8, 5, TABLE.vpns());
        try (Testbed testbed = start(Daemon.GOBGP, Topology.filtered(TABLE, imports))) {
            testbed.converge();
            testbed.toggleSpare(0, true);
            assertThat(testbed.pes()
                            .get(0)
                            .expectation()
                            .holdsAllOf(imports.get(0).spare()))
                    .isTrue();
            testbed.toggleSpare(0, false);

            assertThat(new SteadyChurn(testbed, 8).run(LIMIT).percentile(0)).isPositive();
            testbed.reconnect();
            for (int pe = 0; pe < imports.size(); pe++) {
                assertThat(imports.get(pe).vpns())
                        .allMatch(testbed.pes().get(pe).expectation()::holdsAllOf);
                assertThat(testbed.pes()
                                .get(pe)
                                .expectation()
                                .holdsAllOf(imports.get(pe).spare()))
                        .isFalse();
            }
        }
    }
}

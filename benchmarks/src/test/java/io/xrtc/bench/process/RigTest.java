package io.xrtc.bench.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.Messages;
import io.xrtc.bench.load.RouteTable;
import io.xrtc.bench.load.RunFailed;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real daemons accept their configs and the generator's BGP, and it understands theirs. */
class RigTest {
    private static final Duration LIMIT = Duration.ofSeconds(60);
    private static final RouteTable TABLE = new RouteTable(2000, 3);

    @TempDir
    Path directory;

    private Rig start(Daemon daemon, Rig.Layout layout) {
        assumeTrue(daemon.isInstalled() || "true".equals(System.getenv("CI")), daemon::describe);
        return new Rig(daemon, layout, LIMIT, directory);
    }

    @ParameterizedTest
    @EnumSource(names = {"BIRD", "FRR"})
    void unfilteredClientsHoldTheTableAndMissWhatIsWithdrawn(Daemon daemon) {
        try (Rig rig = start(daemon, Rig.Layout.unfiltered(TABLE, 3))) {
            assertThat(rig.converge().peakMib()).isGreaterThan(1);
            assertThat(rig.pes()).hasSize(3).allMatch(pe -> pe.ledger().holdsAllOf(19));

            rig.source().send(Messages.withdrawVpn(19));
            assertThatThrownBy(() -> {
                        for (int wait = 0; wait < 600; wait++) {
                            rig.fleet().poll(50);
                            rig.fleet().verify();
                        }
                    })
                    .isInstanceOf(RunFailed.class)
                    .hasMessageContaining("routes missing");
        }
    }

    @Test
    void filteredPesEndWithTheirOwnRoutesAfterChurnAndReconnecting() {
        List<Imports> imports = Imports.draw(8, 5, TABLE.vpns());
        try (Rig rig = start(Daemon.GOBGP, Rig.Layout.filtered(TABLE, imports))) {
            rig.converge();
            rig.toggleSpare(0, true);
            assertThat(rig.pes().get(0).ledger().holdsAllOf(imports.get(0).spare()))
                    .isTrue();
            rig.toggleSpare(0, false);

            assertThat(new SteadyChurn(rig, 8).run(LIMIT).percentile(0)).isPositive();
            rig.reconnect();
            for (int pe = 0; pe < imports.size(); pe++) {
                assertThat(imports.get(pe).vpns()).allMatch(rig.pes().get(pe).ledger()::holdsAllOf);
                assertThat(rig.pes().get(pe).ledger().holdsAllOf(imports.get(pe).spare()))
                        .isFalse();
            }
        }
    }
}

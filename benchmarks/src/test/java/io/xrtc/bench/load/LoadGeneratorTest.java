package io.xrtc.bench.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The echo returns what the PE sends, so each test plays the daemon's part, right or wrong, through the PE itself. */
class LoadGeneratorTest {
    private static final Duration LIMIT = Duration.ofSeconds(10);
    private static final VpnTable TABLE = new VpnTable(1000, 3);

    private EchoDaemon echo;
    private LoadGenerator generator;
    private PeSession pe;

    @BeforeEach
    void importVpnsTwoAndFive() throws IOException {
        echo = new EchoDaemon();
        generator = new LoadGenerator(echo.port(), TABLE, 90, () -> {});
        pe = generator.addFiltered(new Imports(7, 2, 5));
        generator.awaitSessions(LIMIT);
    }

    @AfterEach
    void close() throws IOException {
        generator.close();
        echo.close();
    }

    @Test
    void aPeerIsExactOnlyWithAllItsRoutes() {
        pe.send(PeMessages.announceVpn(TABLE, 2));
        pe.send(PeMessages.announceVpn(TABLE, 2));
        assertThatThrownBy(() -> generator.awaitRoutes(Duration.ofMillis(300))).isInstanceOf(RunFailed.Overdue.class);
        assertThatThrownBy(generator::verify).hasMessageContaining("routes missing");

        pe.send(PeMessages.announceVpn(TABLE, 5));
        generator.awaitRoutes(LIMIT);
        assertThat(pe.expectation()).hasToString("0 routes missing and 0 extra");
    }

    @Test
    void routesOfAVpnThatWasLeftAreExtraUntilWithdrawn() {
        pe.send(PeMessages.announceVpn(TABLE, 2));
        pe.send(PeMessages.announceVpn(TABLE, 5));
        generator.awaitRoutes(LIMIT);

        pe.expectation().expect(5, false);
        assertThatThrownBy(generator::verify).hasMessage("127.1.0.1 has 0 routes missing and 100 extra");
        pe.send(PeMessages.withdrawVpn(5));
        generator.awaitRoutes(LIMIT);
        assertThat(pe.expectation().holdsAllOf(2)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"3", "7"})
    void aRouteThatWasNotAskedForFailsTheRun(int vpn) {
        pe.send(PeMessages.announceVpn(TABLE, vpn));
        assertThatThrownBy(() -> generator.awaitRoutes(LIMIT)).hasMessageContaining("did not ask for");
    }

    @ParameterizedTest
    @CsvSource({"43, MED", "63, next hop", "65, /24", "67, label", "71, RD", "76, RD", "78, prefix", "115, target"})
    void aChangedOctetInARouteFailsTheRun(int offset, String named) {
        ByteBuffer update = PeMessages.announceVpn(TABLE, 2);
        update.put(offset, (byte) (update.get(offset) + 1));
        pe.send(update);
        assertThatThrownBy(() -> generator.awaitRoutes(LIMIT)).hasMessageContaining(named);
    }

    @Test
    void aNotificationFailsTheRun() {
        pe.send(ByteBuffer.wrap(HexFormat.of().parseHex("ff".repeat(16) + "0015030400")));
        assertThatThrownBy(() -> generator.awaitRoutes(LIMIT))
                .hasMessage("127.1.0.1 lost its session: NOTIFICATION 4/0");
    }

    @Test
    void silenceForTheHoldTimeFailsTheRun() {
        long later = System.nanoTime() + Duration.ofSeconds(91).toNanos();
        assertThatThrownBy(() -> pe.tick(later)).hasMessageContaining("hold timer");
    }
}

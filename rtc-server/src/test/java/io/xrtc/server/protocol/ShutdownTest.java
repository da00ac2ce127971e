package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.BgpSocket;
import io.xrtc.server.cli.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code rtc shutdown} and {@code rtc enable}, on a server that has no token. */
class ShutdownTest {
    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);
    private final LabPeer pe = lab.client().speaks(VPNV4);
    private final LabPeer other = lab.client().speaks(VPNV4);

    private List<String> rtc(String... arguments) {
        List<String> lines = operator.rtc(arguments).lines();
        lab.stir();
        return lines;
    }

    private void assertKeptOut() {
        try (var socket = BgpSocket.connect(pe.address, lab.sessions().localAddress())) {
            assertThat(socket.readToEnd()).isEmpty();
        }
        assertThat(rtc("show", "peers")).anyMatch(line -> line.startsWith(pe.address + " 65000 Idle (shut down)"));
    }

    private void reload(Path directory) throws IOException {
        operator.edit(directory).reload();
        lab.stir();
    }

    @Test
    void aPeerIsToldWhyAndStaysOutUntilItIsEnabled() {
        lab.start();
        pe.announce(vpnv4(1));

        rtc("shutdown", pe.address, "a & b");

        assertThat(pe.notification()).isEqualTo("0602" + "05" + "6120262062");
        assertThat(other.routes()).isEmpty();
        Outcome reset = operator.rtc("reset", pe.address);
        assertThat(reset.status()).isEqualTo(1);
        assertThat(reset.err()).contains("rtc enable " + pe.address);
        assertKeptOut();

        assertThat(rtc("enable", pe.address)).containsExactly("Enabled " + pe.address + ".");
        pe.join();
        pe.announce(vpnv4(1));
        assertThat(other.routes()).containsExactly(vpnv4(1));
        assertThat(rtc("enable", pe.address)).containsExactly(pe.address + " was not shut down.");
        assertThat(pe.notification()).isNull();
    }

    @Test
    void aMemberOfARangeStaysOutWhileItsNeighborChangesGoesAndComesBack(@TempDir Path directory) throws IOException {
        pe.late().range = "127.0.1.0/24";
        lab.start();
        rtc("shutdown", pe.address);
        assertKeptOut();

        pe.settings += "\nhold-time = 30";
        reload(directory);
        assertKeptOut();

        pe.range = "127.0.2.0/24";
        reload(directory);
        pe.range = "127.0.1.0/25";
        reload(directory);
        assertThat(rtc("show", "peers")).anyMatch(line -> line.contains("shut down"));
        assertKeptOut();

        rtc("enable", pe.address);
        pe.join();
        pe.announce(vpnv4(1));
        assertThat(other.routes()).containsExactly(vpnv4(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"shutdown", "reset"})
    void theStaleRoutesOfARestartingPeerGo(String command) {
        pe.offers(offer -> offer.restartTime = 120);
        lab.start();
        pe.announce(vpnv4(1));
        pe.vanish();
        assertThat(other.routes()).containsExactly(vpnv4(1));

        rtc(command, pe.address);

        assertThat(other.routes()).isEmpty();
    }

    @Test
    void anAddressThatNoNeighborCoversIsRefusedWithAHint() {
        lab.start();

        for (String command : List.of("shutdown", "enable", "drain", "undrain")) {
            Outcome outcome = operator.rtc(command, "127.0.1.22");
            assertThat(outcome.status()).isEqualTo(1);
            assertThat(outcome.err()).contains("did you mean \"127.0.1.2\"?");
        }
    }
}

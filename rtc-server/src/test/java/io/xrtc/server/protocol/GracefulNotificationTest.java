package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** RFC 8538 through a whole server. */
class GracefulNotificationTest {
    @TempDir
    Path directory;

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final LabPeer pe = lab.client("graceful-notification = true", "max-routes = 1");
    private final LabPeer other = lab.client();

    @Test
    void aMalformedUpdateEndsTheSessionAndItsRoutesStay() {
        start();
        pe.ask(new Nlri(RTC, "0100"));
        assertThat(pe.notification()).startsWith("03");
        assertThat(lab.state(pe).restarting()).isTrue();
        assertThat(other.news()).isEmpty();
    }

    @Test
    void aLimitIsAHardReset() {
        start();
        pe.announce(vpnv4(2), extended(A));
        assertThat(pe.notification()).isEqualTo("0609" + "0601" + "000180" + "00000001");
        assertThat(other.news()).containsExactly(vpnv4(1).withdrawn());
    }

    @Test
    void removingTheNeighborIsAHardReset() throws IOException {
        start();
        pe.range = "127.0.9.9";
        new Operator(lab).edit(directory).reload();
        lab.stir();
        assertThat(pe.notification()).isEqualTo("0609" + "0603");
        assertThat(other.news()).containsExactly(vpnv4(1).withdrawn());
    }

    @Test
    void aReloadThatChangesOurOpenKeepsTheRoutes() throws IOException {
        start();
        pe.settings += "\nlong-lived-stale-time = 600";
        assertThat(new Operator(lab).edit(directory).reload().reset()).containsExactly(pe.address);
        lab.stir();
        assertThat(pe.notification()).isEqualTo("0606");
        assertThat(other.routes()).containsExactly(vpnv4(1));
    }

    private void start() {
        pe.capabilities.restartTime = 120;
        pe.capabilities.gracefulNotification = true;
        lab.start();
        other.ask(member(A));
        pe.announce(vpnv4(1), extended(A));
        lab.forgetNews();
    }
}

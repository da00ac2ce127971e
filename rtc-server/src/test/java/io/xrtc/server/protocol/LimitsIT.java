package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.BgpSocket;
import io.xrtc.bgp.testpeer.MessageBuilder;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Each limit is reached and passed on a server with little memory: the one too many is refused, and nobody else. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LimitsIT {
    private LowMemoryServer server;

    @BeforeEach
    void prepare(@TempDir Path directory) {
        server = new LowMemoryServer(directory);
    }

    @AfterEach
    void stop() throws Exception {
        server.close();
    }

    @Test
    void oneSessionTooManyGetsACeaseUntilAnotherLeaves() throws IOException {
        server.start("max-sessions = 1000", "");
        TcpPeer last = null;
        for (int up = 2; up < 1000; up++) {
            last = server.pe().join(Nlri.member(A));
        }
        TcpPeer extra = server.pe();

        extra.connect().send(extra.greeting());

        assertThat(extra.awaitNotification()).isEqualTo("0608");
        awaitLog("max-sessions is 1000");
        last.reset();
        awaitLog("session down");
        extra.join(Nlri.member(B)).awaitRoute(server.signOfLife());
    }

    /** Each stops one octet short of the longest OPEN. */
    @Test
    void oneUnfinishedHandshakeTooManyIsClosedUntilAnotherEnds() throws IOException {
        server.start("max-handshakes = 1000", "");
        String unfinished = MessageBuilder.message(1, "00".repeat(4096 - 19)).substring(0, 2 * 4095);
        TcpPeer last = null;
        for (int open = 0; open < 1000; open++) {
            last = server.pe().connect();
            last.send(unfinished);
            assertThat(last.isAnswered()).isTrue();
        }
        TcpPeer extra = server.pe();

        assertThat(extra.connect().isAnswered()).isFalse();

        awaitLog("max-handshakes is 1000");
        server.signOfLife();
        last.reset();
        awaitLog("no session: the ");
        extra.join(Nlri.member(B)).awaitRoute(server.signOfLife());
    }

    @Test
    void oneMembershipTooManyEndsThatSession() throws IOException {
        server.start("", "max-memberships = 50000");
        TcpPeer pe = server.pe().join(Nlri.member(B));
        for (int first = 1; first < 50_000; first += 250) {
            pe.announce(LowMemoryServer.memberships(first, Math.min(first + 250, 50_000)));
        }
        pe.announce(Nlri.vpnv4(1), extended(B));
        server.witness().awaitRoute(Nlri.vpnv4(1));

        pe.announce(LowMemoryServer.memberships(0, 1));

        assertThat(pe.awaitNotification()).isEqualTo("0601" + AfiSafi.RTC.code + u32(50_000));
        awaitLog("more than its limit of 50000 memberships");
        assertThat(pe.connect().isAnswered()).isFalse();
    }

    @Test
    void oneRouteTooManyEndsThatSessionAndTakesItsRoutes() throws IOException {
        server.start("", "max-routes = 300000");
        TcpPeer pe = server.pe().join();
        for (int first = 1; first < 300_000; first += 200) {
            pe.announce(Nlri.routes(first, Math.min(first + 200, 300_000)), extended(A));
        }
        pe.announce(Nlri.vpnv4(0), extended(B));
        server.witness().awaitRoute(Nlri.vpnv4(0));

        pe.announce(Nlri.vpnv4(300_000), extended(A));

        assertThat(pe.awaitNotification()).isEqualTo("0601" + AfiSafi.VPNV4.code + u32(300_000));
        awaitLog("more than its limit of 300000 routes");
        server.witness().awaitExactly(List.of());
    }

    private void awaitLog(String text) {
        await().atMost(BgpSocket.TIMEOUT)
                .untilAsserted(() -> assertThat(server.log()).contains(text));
    }
}

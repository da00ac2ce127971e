package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.server.protocol.LowMemoryServer.memberships;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Attributes;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.Octets;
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

/** One peer misbehaves, over a real socket, toward a server with little memory. The others keep their service. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FaultsIT {
    private LowMemoryServer server;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        server = new LowMemoryServer(directory);
        server.start("", "");
    }

    @AfterEach
    void stop() throws Exception {
        server.close();
    }

    /** A million routes with 80 MB of attributes come and go, which is more than the server's memory. */
    @Test
    void aPeerThatStopsReadingHoldsNobodyUpAndCatchesUpLater() throws IOException {
        TcpPeer stalled = server.pe().join(Nlri.member(A));
        TcpPeer source = server.pe().join();
        int window = 20_000;
        int end = 1_000_000;

        for (int first = 0; first < end; first += 40) {
            String bulk = Attributes.attribute(0xC0, 99, Octets.u32(first).repeat(825));
            source.announce(routes(first, first + 40), extended(A) + bulk);
            if (first >= window) {
                source.withdraw(routes(first - window, first - window + 40));
            }
            if (first % window == 0) {
                Nlri mark = Nlri.vpnv4(end + first);
                source.announce(mark, extended(B));
                server.witness().awaitRoute(mark);
            }
        }

        stalled.awaitExactly(routes(end - window, end));
    }

    @Test
    void aPeerThatSendsAnOctetAtATimeIsServedAndHoldsNobodyUp() throws IOException {
        TcpPeer slow = server.pe().connect();
        Nlri route = Nlri.vpnv4(1);
        String stream = slow.greeting(Nlri.member(B)) + slow.announcement(List.of(route), extended(B));

        Nlri sign = null;
        for (int at = 0; at < stream.length(); at += 2) {
            sign = server.signOfLife();
            assertThat(server.witness().holds(route)).isFalse();
            slow.send(stream.substring(at, at + 2));
        }

        server.witness().awaitRoute(route);
        slow.awaitRoute(sign);
    }

    /** Half a million, of which 20,000 stand at a time. */
    @Test
    void aFloodOfMembershipsThatComeAndGoLeavesNothingBehind() throws IOException {
        TcpPeer flooder = server.pe().join();

        for (int first = 0; first < 500_000; first += 250) {
            flooder.announce(memberships(first, first + 250));
            if (first >= 20_000) {
                flooder.withdraw(memberships(first - 20_000, first - 19_750));
            }
            if (first % 10_000 == 0) {
                server.signOfLife();
            }
        }
        flooder.announce(Nlri.member(B));
        server.signOfLife();

        flooder.awaitExactly(server.witness().adjRibIn.held(AfiSafi.VPNV4));
    }

    @Test
    void aPeerThatFlapsTheDefaultOverALargeTableEndsWithJustItsRoutes() throws IOException {
        TcpPeer source = server.pe().join();
        for (int first = 0; first < 200_000; first += 200) {
            source.announce(routes(first, first + 200), extended(Attributes.target(10 + first / 200)));
        }
        source.announce(routes(200_000, 200_001), extended(B));
        server.witness().awaitRoute(Nlri.vpnv4(200_000));
        TcpPeer flapper = server.pe().join(Nlri.member(B));

        for (int flap = 0; flap < 100; flap++) {
            flapper.announce(Nlri.RTC_DEFAULT);
            server.signOfLife();
            flapper.withdraw(Nlri.RTC_DEFAULT);
            server.signOfLife();
        }

        flapper.awaitExactly(server.witness().adjRibIn.held(AfiSafi.VPNV4));
        assertThat(flapper.adjRibIn.news)
                .contains(Nlri.vpnv4(0).announced(), Nlri.vpnv4(0).withdrawn());
        assertThat(server.witness().adjRibIn.held(AfiSafi.VPNV4)).hasSize(201);
    }

    /** To the server this is a half-open connection: nothing comes, not even a close. */
    @Test
    void aPeerThatFallsSilentLosesItsRoutesAtTheHoldTimeAndMayComeBack() throws IOException {
        Nlri route = Nlri.vpnv4(1);
        TcpPeer silent = server.pe();
        silent.holdTime = 3;
        silent.connect().send(silent.greeting() + silent.announcement(List.of(route), extended(B)));

        server.witness().awaitRoute(route);
        server.witness().awaitWithdrawal(route);

        assertThat(silent.awaitNotification()).isEqualTo("0400");
        silent.holdTime = 0;
        silent.join(Nlri.member(B)).awaitRoute(server.signOfLife());
    }

    @Test
    void aResetAtAnyOctetOfAMessageTakesItsSendersRoutesAndAddsNone() throws IOException {
        Nlri whole = Nlri.vpnv4(1);
        Nlri cut = Nlri.vpnv4(2);
        TcpPeer pe = server.pe();
        String message = pe.announcement(List.of(cut), extended(B));
        TcpPeer witness = server.witness();

        for (int length = 2; length < message.length(); length += 2) {
            pe.join().send(pe.announcement(List.of(whole), extended(B)) + message.substring(0, length));
            witness.awaitRoute(whole);
            pe.reset();
            witness.awaitWithdrawal(whole);
        }

        server.signOfLife();
        assertThat(witness.adjRibIn.news).doesNotContain(cut.announced());
    }
}

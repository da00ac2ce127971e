package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Attributes.A;
import static io.xrtc.server.protocol.Attributes.B;
import static io.xrtc.server.protocol.Attributes.extended;
import static io.xrtc.server.protocol.RawPe.announcement;
import static io.xrtc.server.protocol.RawPe.memberships;
import static io.xrtc.server.protocol.RawPe.routes;
import static io.xrtc.server.protocol.RawPe.withdrawal;
import static org.assertj.core.api.Assertions.assertThat;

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
    private SmallServer server;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        server = new SmallServer(directory);
        server.start("", "");
    }

    @AfterEach
    void stop() throws Exception {
        server.close();
    }

    /** A million routes with 80 MB of attributes come and go, which is more than the server's memory. */
    @Test
    void aPeerThatStopsReadingHoldsNobodyUpAndCatchesUpLater() throws IOException {
        RawPe stalled = server.pe().join(Nlri.member(A));
        RawPe source = server.pe().join();
        int window = 20_000;
        int end = 1_000_000;

        for (int first = 0; first < end; first += 40) {
            String bulk = Attributes.attribute(0xC0, 99, Octets.u32(first).repeat(825));
            source.send(announcement(routes(first, first + 40), extended(A) + bulk));
            if (first >= window) {
                source.send(withdrawal(routes(first - window, first - window + 40)));
            }
            if (first % window == 0) {
                Nlri mark = Nlri.vpnv4(end + first);
                source.send(announcement(List.of(mark), extended(B)));
                server.witness().awaitRoute(mark);
            }
        }

        stalled.awaitExactly(routes(end - window, end));
    }

    @Test
    void aPeerThatSendsAnOctetAtATimeIsServedAndHoldsNobodyUp() throws IOException {
        RawPe slow = server.pe().connect();
        Nlri route = Nlri.vpnv4(1);
        String stream = slow.greeting(Nlri.member(B)) + announcement(List.of(route), extended(B));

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
        RawPe flooder = server.pe().join();

        for (int first = 0; first < 500_000; first += 250) {
            flooder.send(announcement(memberships(first, first + 250), ""));
            if (first >= 20_000) {
                flooder.send(withdrawal(memberships(first - 20_000, first - 19_750)));
            }
            if (first % 10_000 == 0) {
                server.signOfLife();
            }
        }
        flooder.send(announcement(List.of(Nlri.member(B)), ""));
        server.signOfLife();

        flooder.awaitExactly(server.witness().held());
    }

    @Test
    void aPeerThatFlapsTheDefaultOverALargeTableEndsWithJustItsRoutes() throws IOException {
        RawPe source = server.pe().join();
        for (int first = 0; first < 200_000; first += 200) {
            source.send(announcement(routes(first, first + 200), extended(Attributes.target(10 + first / 200))));
        }
        source.send(announcement(routes(200_000, 200_001), extended(B)));
        server.witness().awaitRoute(Nlri.vpnv4(200_000));
        RawPe flapper = server.pe().join(Nlri.member(B));

        for (int flap = 0; flap < 100; flap++) {
            flapper.send(announcement(List.of(Nlri.RTC_DEFAULT), ""));
            server.signOfLife();
            flapper.send(withdrawal(List.of(Nlri.RTC_DEFAULT)));
            server.signOfLife();
        }

        flapper.awaitExactly(server.witness().held());
        assertThat(flapper.inbox.news)
                .contains(Nlri.vpnv4(0).announced(), Nlri.vpnv4(0).withdrawn());
        assertThat(server.witness().held()).hasSize(201);
    }

    /** To the server this is a half-open connection: nothing comes, not even a close. */
    @Test
    void aPeerThatFallsSilentLosesItsRoutesAtTheHoldTimeAndMayComeBack() throws IOException {
        Nlri route = Nlri.vpnv4(1);
        RawPe silent = server.pe();
        silent.holdTime = 3;
        silent.connect().send(silent.greeting() + announcement(List.of(route), extended(B)));

        server.witness().awaitRoute(route);
        server.witness().readUntil(() -> !server.witness().holds(route));

        assertThat(silent.awaitNotification()).isEqualTo("0400");
        silent.holdTime = 0;
        silent.join(Nlri.member(B)).awaitRoute(server.signOfLife());
    }

    @Test
    void aResetAtAnyOctetOfAMessageTakesItsSendersRoutesAndAddsNone() throws IOException {
        Nlri whole = Nlri.vpnv4(1);
        Nlri cut = Nlri.vpnv4(2);
        String message = announcement(List.of(cut), extended(B));
        RawPe pe = server.pe();
        RawPe witness = server.witness();

        for (int length = 2; length < message.length(); length += 2) {
            pe.join().send(announcement(List.of(whole), extended(B)) + message.substring(0, length));
            witness.awaitRoute(whole);
            pe.reset();
            witness.readUntil(() -> !witness.holds(whole));
        }

        server.signOfLife();
        assertThat(witness.inbox.news).doesNotContain(cut.announced());
    }
}

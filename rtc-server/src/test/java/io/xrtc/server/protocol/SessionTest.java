package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.BgpSocket;
import io.xrtc.bgp.testpeer.Nlri;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.HexFormat;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How sessions begin and end, and what becomes of their routes. */
class SessionTest {
    private static final Nlri ROUTE = vpnv4(1);
    private static final String WORDS = "Wartung bis 3 Uhr, Störung 4711";

    /** RFC 9003 section 2: a length, and UTF-8. */
    private static final String COMMUNICATION = sized(HexFormat.of().formatHex(WORDS.getBytes(UTF_8)));

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final LabPeer other = lab.client().speaks(VPNV4);

    /** RFC 4271 6.8. The reflector's identifier is c00002fe, and identifiers compare without a sign. */
    @ParameterizedTest
    @CsvSource({"0a000001, true", "c00002ff, false"})
    void ofTwoConnectionsTheOneThatTheHigherIdentifierDialedCarriesTheRoutes(String routerId, boolean ours)
            throws IOException {
        LabPeer pe = lab.client().late();
        pe.routerId = routerId;
        try (var listener = new ServerSocket(0, 1, pe.inetAddress())) {
            listener.setSoTimeout((int) BgpSocket.TIMEOUT.toMillis());
            pe.dialing = "port = " + listener.getLocalPort();
            lab.start();
            try (var fromUs = new BgpSocket(listener.accept());
                    var fromPe = BgpSocket.connect(pe.address, lab.sessions().localAddress())) {
                assertThat(fromUs.next()).as("the OPEN").isEqualTo(fromPe.next());
                fromUs.write(lab.openOf(pe));
                assertThat(fromUs.next()).isEqualTo(KEEPALIVE);
                fromPe.write(lab.openOf(pe));

                // RFC 4486: Cease, connection collision resolution.
                assertThat((ours ? fromPe : fromUs).next()).isEqualTo(message(3, "0607"));
                lab.confirm(pe, ours ? fromUs : fromPe);
                pe.ask(member(A));
                pe.endOfRib(RTC);
                other.announce(ROUTE, extended(A));
                assertThat(pe.routes()).containsExactly(ROUTE);
            }
        }
    }

    @Test
    void aResetTellsThePeerWhyAndItsRoutesGoAtOnce() {
        LabPeer pe = startWithARestartingPe();
        lab.sessions().reset(pe.inetAddress(), WORDS);
        await().atMost(BgpSocket.TIMEOUT)
                .until(() -> lab.ask(reflector -> reflector.counters(pe.inetAddress()))
                        .isEmpty());
        other.announce(vpnv4(2));
        assertThat(pe.notification()).isEqualTo("0604" + COMMUNICATION);
        assertThat(other.news()).containsExactly(ROUTE.withdrawn());
    }

    @Test
    void aPeersShutdownMessageIsLoggedAndItsRoutesGoAtOnce() {
        LabPeer pe = startWithARestartingPe();
        pe.send(message(3, "0602" + COMMUNICATION));
        lab.disconnect(pe);
        assertThat(other.news()).containsExactly(ROUTE.withdrawn());
        assertThat(lab.logged(WORDS)).singleElement().asString().contains(pe.address);
    }

    /** RFC 8654 section 4: Bad Message Length, with the length. */
    @Test
    void aLongMessageEndsASessionOnWhichWeDidNotOfferToTakeIt() {
        LabPeer pe = lab.client("extended-messages = false").offers(offer -> offer.extendedMessages = true);
        lab.start();
        pe.send(message(2, "00".repeat(4097 - 19)));
        assertThat(pe.notification()).isEqualTo("0102" + "1001");
        assertThat(other.notification()).isNull();
    }

    private LabPeer startWithARestartingPe() {
        LabPeer pe = lab.client().offers(offer -> offer.restartTime = 120);
        lab.start();
        pe.announce(ROUTE);
        assertThat(other.news()).containsExactly(ROUTE.announced());
        return pe;
    }
}

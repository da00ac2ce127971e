package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.PeerCapabilities;
import java.time.Duration;
import java.util.function.Consumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Route refresh, plain (RFC 2918) and enhanced (RFC 7313), in both directions. */
class RefreshTest {
    @AutoClose
    private Lab lab = new SocketLab();

    private LabPeer source;
    private LabPeer pe;

    @Test
    void aRefreshRepeatsWhatTheFilterPassesBetweenItsMarkers() {
        start(offer -> {});
        pe.send(routeRefresh(VPNV4, 0));
        assertThat(pe.news()).containsExactly(VPNV4.refreshBegins(), vpnv4(1).announced(), VPNV4.refreshEnds());
        pe.send(routeRefresh(RTC, 0));
        assertThat(pe.news()).containsExactly(RTC.refreshBegins(), RTC_DEFAULT.announced(), RTC.refreshEnds());
        pe.send(routeRefresh(EVPN, 0));
        assertThat(pe.news()).isEmpty();
        assertThat(source.news()).isEmpty();
    }

    @Test
    void aPlainRefreshHasNoMarkers() {
        lab = new ClockLab();
        start(offer -> offer.enhancedRefresh = false);
        pe.send(routeRefresh(VPNV4, 0));
        pe.send(routeRefresh(RTC, 0));
        assertThat(pe.news()).containsExactly(RTC_DEFAULT.announced(), vpnv4(1).announced());
    }

    @Test
    void routesThatANeighborDoesNotRepeatGoAtTheEndOfItsRefresh() {
        start(offer -> {});
        pe.ask(member(B));
        lab.forgetNews();
        source.send(routeRefresh(VPNV4, 1));
        source.announce(vpnv4(1), extended(A));
        assertThat(pe.news()).isEmpty();
        source.send(routeRefresh(VPNV4, 2));
        assertThat(pe.news()).containsExactly(vpnv4(2).withdrawn());
    }

    @Test
    void soDoMemberships() {
        start(offer -> {});
        pe.send(routeRefresh(RTC, 1));
        pe.ask(member(B));
        assertThat(pe.news()).containsExactly(vpnv4(2).announced());
        pe.send(routeRefresh(RTC, 2));
        assertThat(pe.news()).containsExactly(vpnv4(1).withdrawn());
    }

    @Test
    void anEndWithoutABeginningRemovesNothing() {
        start(offer -> {});
        source.send(routeRefresh(VPNV4, 2));
        pe.send(routeRefresh(RTC, 2));
        assertThat(pe.news()).isEmpty();
    }

    @Test
    void aRefreshThatNeverEndsIsSweptAfterTheStaleTime() {
        var clocked = new ClockLab();
        lab = clocked;
        start(offer -> {});
        source.send(routeRefresh(VPNV4, 1));
        clocked.pass(Duration.ofSeconds(359));
        assertThat(pe.news()).isEmpty();
        clocked.pass(Duration.ofSeconds(1));
        assertThat(pe.news()).containsExactly(vpnv4(1).withdrawn());
    }

    private void start(Consumer<PeerCapabilities> offer) {
        source = lab.client();
        pe = lab.client().offers(offer);
        lab.start();
        source.announce(vpnv4(1), extended(A));
        source.announce(vpnv4(2), extended(B));
        pe.ask(member(A));
        lab.forgetNews();
    }
}

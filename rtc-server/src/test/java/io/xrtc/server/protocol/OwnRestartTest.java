package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 4724 4.1 as the restarting speaker: the reflector has just started, and its neighbors come back. */
class OwnRestartTest {
    private static final String ON = "restart-time = 100";

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer one = graceful(lab.client(ON));
    private final LabPeer two = graceful(lab.client(ON));

    @Test
    void theEndOfRibOfRoutesWaitsForEveryNeighborAndNothingElseDoes() {
        lab.start();
        finish(one, member(A));
        lab.passSeconds(20);
        assertThat(one.news()).containsExactly(Nlri.RTC_DEFAULT.announced(), RTC.endOfRib());
        two.join();
        two.announce(vpnv4(1), extended(A));
        lab.passSeconds(20);
        assertThat(one.news()).containsExactly(vpnv4(1).announced());
        two.endOfRib(VPNV4);
        lab.passSeconds(1);
        assertThat(one.news()).containsExactly(VPNV4.endOfRib());
        assertThat(two.news()).endsWith(VPNV4.endOfRib());
    }

    @ParameterizedTest
    @ValueSource(strings = {"learned", "targets"})
    void routesThatALateMembershipDrawsComeBeforeEndOfRib(String advertise) {
        one.settings += "\nadvertise = '" + advertise + "'";
        lab.start();
        finish(one);
        lab.passSeconds(20);
        finish(two, member(A));
        assertThat(one.memberships()).containsExactly(member(A));
        for (int route = 1; route <= 3; route++) {
            lab.passSeconds(4);
            one.announce(vpnv4(route), extended(A));
        }
        lab.passSeconds(6);
        assertThat(two.news()).endsWith(vpnv4(3).announced(), VPNV4.endOfRib());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withANeighborMissingOrARangeTheRestartTimeEndsTheWait(boolean range) {
        two.range = range ? "127.0.1.2/31" : null;
        lab.start();
        finish(one);
        if (range) {
            finish(two);
        }
        lab.passSeconds(99);
        assertThat(one.news()).doesNotContain(VPNV4.endOfRib());
        lab.passSeconds(1);
        assertThat(one.news()).containsExactly(VPNV4.endOfRib());
    }

    @Test
    void aNeighborThatKeepsNothingIsNotKeptWaiting() {
        LabPeer withoutTheKey = graceful(lab.client());
        two.capabilities.restartTime = 0;
        lab.start();
        two.join();
        withoutTheKey.join();
        assertThat(two.news()).endsWith(VPNV4.endOfRib());
        assertThat(withoutTheKey.news()).endsWith(VPNV4.endOfRib());
    }

    @Test
    void aNeighborThatHasRestartedTooIsServedFirstAndThenAwaited() {
        two.capabilities.restarted = true;
        lab.start();
        finish(one, member(A));
        two.connect();
        lab.passSeconds(7);
        assertThat(two.news()).endsWith(VPNV4.endOfRib());
        two.endOfRib(RTC);
        two.announce(vpnv4(1), extended(A));
        two.endOfRib(VPNV4);
        lab.passSeconds(1);
        assertThat(one.news()).endsWith(vpnv4(1).announced(), VPNV4.endOfRib());
    }

    @Test
    void aPathThatThePeDoesNotImportCostsItNoRouteWhileABetterOneMayReturn() {
        LabPeer three = graceful(lab.client(ON));
        LabPeer pe = graceful(lab.client(ON));
        lab.start();
        finish(pe, member(A));
        returnWith(one, 100, A);
        returnWith(two, 200, B);
        assertThat(pe.routes()).containsExactly(vpnv4(1));
        returnWith(three, 300, A);
        lab.passSeconds(6);
        assertThat(pe.news()).endsWith(vpnv4(1).announced(), VPNV4.endOfRib()).doesNotContain(vpnv4(1).withdrawn());
        assertThat(pe.attributesOf(vpnv4(1))).contains(localPref(300));
    }

    @Test
    void whatTheBestPathHidesGoesBeforeEndOfRibAndNothingIsSentAgain() {
        LabPeer pe = graceful(lab.client(ON));
        lab.start();
        finish(pe, member(A));
        returnWith(one, 100, A);
        one.announce(vpnv4(2), extended(A));
        returnWith(two, 200, B);
        lab.forgetNews();
        lab.passSeconds(6);
        assertThat(pe.news()).containsExactly(vpnv4(1).withdrawn(), VPNV4.endOfRib());
        one.announce(vpnv4(1), extended(A), localPref(150));
        assertThat(pe.news()).isEmpty();
    }

    private void returnWith(LabPeer peer, int preference, String target) {
        peer.join();
        peer.announce(vpnv4(1), extended(target), localPref(preference));
        peer.endOfRib(VPNV4);
        lab.settle();
    }

    private static LabPeer graceful(LabPeer peer) {
        return peer.late().offers(offer -> offer.restartTime = 120);
    }

    private static void finish(LabPeer peer, Nlri... memberships) {
        peer.join(memberships);
        peer.endOfRib(VPNV4);
    }
}

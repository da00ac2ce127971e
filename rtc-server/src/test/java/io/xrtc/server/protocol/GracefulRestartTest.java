package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.bgp.testpeer.Nlri.EXTRA_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.routing.Reflector;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 4724 as the receiving speaker, for routes and memberships alike. */
class GracefulRestartTest {
    private static final String[] ALL_GOES = {
        vpnv4(1).withdrawn(),
        vpnv4(2).withdrawn(),
        member(A).withdrawn(),
        member(B).withdrawn()
    };

    private final ClockLab clock = new ClockLab();

    @AutoClose
    private Lab lab = clock;

    private LabPeer pe;
    private LabPeer upstream;

    @Test
    void aRestartCausesNoChurnAndWhatIsNotRepeatedGoesAtEndOfRib() {
        lab = new SocketLab();
        start();
        pe.vanish();
        assertThat(upstream.news()).isEmpty();
        assertThat(lab.state(pe).restarting()).isTrue();
        pe.join(member(A), member(B));
        pe.announce(vpnv4(1), extended(A));
        assertThat(pe.news())
                .containsExactly(RTC_DEFAULT.announced(), RTC.endOfRib(), vpnv4(9).announced(), VPNV4.endOfRib());
        assertThat(upstream.news()).isEmpty();
        pe.endOfRib(VPNV4);
        assertThat(upstream.news()).containsExactly(vpnv4(2).withdrawn());
    }

    @Test
    void aStaleMembershipDrawsRoutesUntilItsEndOfRib() {
        start();
        pe.vanish();
        pe.connect();
        pe.ask(member(A));
        assertThat(pe.routes()).containsExactly(vpnv4(9));
        pe.endOfRib(RTC);
        assertThat(pe.routes()).isEmpty();
        assertThat(upstream.news()).containsExactly(member(B).withdrawn());
    }

    @Test
    void allGoesWhenTheRestartTimeIsOver() {
        start();
        pe.vanish();
        clock.pass(Duration.ofSeconds(119));
        assertThat(upstream.news()).isEmpty();
        clock.pass(Duration.ofSeconds(1));
        assertThat(upstream.news()).containsExactlyInAnyOrder(ALL_GOES);
        assertThat(lab.ask(Reflector::neighbors)).containsExactly(upstream.inetAddress());
        assertThat(lab.ask(Reflector::rows)).isEqualTo(1);
    }

    @Test
    void onceItIsBackTheStaleTimeRuns() {
        start();
        pe.vanish();
        clock.pass(Duration.ofSeconds(100));
        pe.connect();
        clock.pass(Duration.ofSeconds(359));
        assertThat(upstream.news()).isEmpty();
        clock.pass(Duration.ofSeconds(1));
        assertThat(upstream.news()).containsExactlyInAnyOrder(ALL_GOES);
    }

    @Test
    void allGoesAtOnceIfItKeptNoForwardingState() {
        start();
        pe.vanish();
        pe.capabilities.forwardingKept = false;
        pe.connect();
        assertThat(upstream.news()).containsExactlyInAnyOrder(ALL_GOES);
    }

    @Test
    void aNotificationIsNoRestart() {
        start();
        pe.ask(new Nlri(RTC, "0100"));
        assertThat(upstream.news()).containsExactlyInAnyOrder(ALL_GOES);
    }

    @Test
    void whatIsStaleFromOneRestartGoesAtTheNext() {
        start();
        pe.vanish();
        pe.connect();
        pe.ask(member(A));
        pe.announce(vpnv4(1), extended(A));
        pe.vanish();
        assertThat(upstream.news())
                .containsExactlyInAnyOrder(vpnv4(2).withdrawn(), member(B).withdrawn());
    }

    @Test
    void itComesBackToTheRoutesOfToday() {
        start();
        pe.vanish();
        upstream.withdraw(vpnv4(9));
        upstream.announce(vpnv4(10), extended(B));
        pe.join(member(B));
        assertThat(pe.news())
                .containsExactly(
                        RTC_DEFAULT.announced(), RTC.endOfRib(), vpnv4(10).announced(), VPNV4.endOfRib());
    }

    @Test
    void itMayComeBackWithOtherFamilies() {
        start();
        pe.vanish();
        pe.speaks(VPNV6, EXTRA_RTC).join();
        assertThat(upstream.news()).containsExactlyInAnyOrder(ALL_GOES);
        assertThat(pe.memberships()).containsExactly(EXTRA_DEFAULT);
    }

    /** RFC 7313 section 4. */
    @Test
    void aRefreshBeforeEndOfRibSweepsNothing() {
        start();
        pe.vanish();
        pe.join(member(A), member(B));
        pe.send(routeRefresh(VPNV4, 1));
        pe.send(routeRefresh(VPNV4, 2));
        assertThat(upstream.news()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRestartInTheMiddleOfARefreshKeepsAllForTheRestartTime(boolean gracefulNotification) {
        start();
        pe.capabilities.gracefulNotification = gracefulNotification;
        pe.vanish();
        pe.join(member(A), member(B));
        pe.announce(List.of(vpnv4(1), vpnv4(2)), extended(A));
        pe.endOfRib(VPNV4);
        pe.send(routeRefresh(VPNV4, 1));
        pe.send(routeRefresh(RTC, 1));
        pe.announce(vpnv4(1), extended(A));
        clock.pass(Duration.ofSeconds(300));
        pe.vanish();
        clock.pass(Duration.ofSeconds(119));
        assertThat(upstream.news()).isEmpty();
        clock.pass(Duration.ofSeconds(1));
        assertThat(upstream.news()).containsExactlyInAnyOrder(ALL_GOES);
    }

    @Test
    void eachFormOfMembershipIsSweptAtItsOwnEndOfRib() {
        Nlri extra = extraRtc(56, VPNV4, 65_000, "");
        pe = lab.client().speaks(VPNV4, RTC, EXTRA_RTC).offers(offer -> offer.restartTime = 120);
        upstream = lab.nonClient().speaks(VPNV4, RTC, EXTRA_RTC);
        lab.start();
        pe.ask(member(A), extra);
        lab.forgetNews();
        pe.vanish();
        pe.connect();
        assertThat(upstream.news()).isEmpty();
        pe.endOfRib(RTC);
        assertThat(upstream.news()).containsExactly(member(A).withdrawn());
        pe.endOfRib(EXTRA_RTC);
        assertThat(upstream.news()).containsExactly(extra.withdrawn());
    }

    @Test
    void aRestartedPeerGetsEndOfRibBehindWhatItsStaleMembershipsDraw() {
        start();
        pe.vanish();
        pe.capabilities.restarted = true;
        pe.connect();
        assertThat(pe.news()).endsWith(vpnv4(9).announced(), VPNV4.endOfRib());
        assertThat(upstream.news()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRestartedPeerWithNothingStaleIsAwaitedOnlyIfItSendsAMembership(boolean sends) {
        pe = lab.client().late().offers(offer -> offer.restartTime = 120);
        lab.start();
        pe.capabilities.restarted = true;
        pe.connect();
        clock.pass(Duration.ofSeconds(4));
        assertThat(pe.news()).doesNotContain(VPNV4.endOfRib());
        if (sends) {
            pe.ask(member(A));
        }
        clock.pass(Duration.ofSeconds(1));
        assertThat(pe.news().contains(VPNV4.endOfRib())).isEqualTo(!sends);
    }

    /** RFC 8538 4.1. */
    @Test
    void underGracefulNotificationStaleRoutesOutlastAnotherLossButNotTheStaleTime() {
        start();
        pe.capabilities.gracefulNotification = true;
        for (int loss = 0; loss < 4; loss++) {
            pe.vanish();
            pe.connect();
            assertThat(upstream.news()).isEmpty();
            clock.pass(Duration.ofSeconds(90));
        }
        assertThat(upstream.news()).containsExactlyInAnyOrder(ALL_GOES);
    }

    private void start() {
        pe = lab.client().offers(offer -> offer.restartTime = 120);
        upstream = lab.nonClient();
        lab.start();
        upstream.ask(member(A));
        upstream.announce(vpnv4(9), extended(B));
        pe.ask(member(A), member(B));
        pe.announce(vpnv4(1), extended(A));
        pe.announce(vpnv4(2), extended(A));
        lab.forgetNews();
    }
}

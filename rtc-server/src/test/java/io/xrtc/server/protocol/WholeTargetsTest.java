package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.clusters;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.MessageBuilder;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.query.Audit;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a neighbor is sent under {@code advertise = "targets"}. */
class WholeTargetsTest {
    private static final String TARGETS = "advertise = 'targets'";
    private static final Nlri RANGE = rtc(64, 65_000, A);

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer pe = lab.client(TARGETS);
    private final LabPeer other = lab.client();

    @ParameterizedTest
    @ValueSource(strings = {"", "whole-targets-only = true"})
    void itIsSentEveryWholeTargetInUseAndNothingShorter(String setting) {
        pe.settings += "\n" + setting;
        lab.client("static-membership = ['target:65000:3', 'target:65001:*']");
        LabPeer unfiltered = lab.client().speaks(VPNV4);
        LabPeer extra = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start();
        pe.ask(member(A));
        other.ask(member(B), RANGE, RTC_DEFAULT);
        extra.ask(extraRtc(248, VPNV4, 65_000, xtarget(0, 1)));
        unfiltered.announce(vpnv4(1), extended(target(4), target(5)));
        assertThat(pe.memberships())
                .containsExactlyInAnyOrder(
                        member(A), member(B), member(target(3)), member(target(4)), member(target(5)));
    }

    @Test
    void aTargetIsSentOnceAndGoesWithItsLastAskerAndRoute() {
        lab.start();
        other.announce(vpnv4(1), extended(A));
        assertThat(pe.news()).containsExactly(member(A).announced());
        other.ask(member(A));
        other.withdraw(vpnv4(1));
        pe.ask(member(A));
        other.withdraw(member(A));
        pe.announce(vpnv4(2), extended(A));
        pe.withdraw(member(A));
        assertThat(pe.news()).isEmpty();
        pe.withdraw(vpnv4(2));
        assertThat(pe.news()).containsExactly(member(A).withdrawn());
    }

    /** The PE answers each message one round trip late, so its route and our withdrawal keep crossing. */
    @Test
    void aRouteThatCrossesItsTargetsWithdrawalComesToRest() {
        lab.start();
        for (int flap = 0; flap < 2; flap++) {
            pe.announce(vpnv4(1), extended(A));
            assertThat(pe.news()).containsExactly(member(A).announced());
            pe.withdraw(vpnv4(1));
            assertThat(pe.news()).containsExactly(member(A).withdrawn());
        }
        pe.announce(vpnv4(1), extended(A));
        lab.forgetNews();
        pe.withdraw(vpnv4(1));
        lab.pass(Duration.ofMillis(999));
        pe.announce(vpnv4(1), extended(A));
        lab.pass(Duration.ofSeconds(10));
        pe.withdraw(vpnv4(1));
        lab.pass(Duration.ofMillis(1999));
        assertThat(pe.news()).isEmpty();
        lab.pass(Duration.ofMillis(1));
        assertThat(pe.news()).containsExactly(member(A).withdrawn());
    }

    @Test
    void aNeighborThatComesLaterHasTheHeldTargetsBeforeItsEndOfRib() {
        pe.late();
        lab.start();
        for (int round = 1; round <= 2; round++) {
            other.announce(vpnv4(1), extended(target(round)));
            lab.settle();
            pe.join();
            assertThat(pe.news()).startsWith(member(target(round)).announced(), RTC.endOfRib());
            pe.vanish();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0102c00002010001, true",
        "0202000100000001, true",
        "060200005e005301, true",
        "0a02000000000064, true",
        "0003fde800000001, false",
        "0600000000000001, false"
    })
    void everyKindOfRouteTargetIsSentAndNoOtherCommunity(String community, boolean sent) {
        lab.start();
        List<Nlri> expected = sent ? List.of(member(community)) : List.of();
        other.announce(vpnv4(1), extended(community));
        assertThat(pe.memberships()).isEqualTo(expected);
        other.withdraw(vpnv4(1));
        other.ask(member(community));
        assertThat(pe.memberships()).isEqualTo(expected);
    }

    @Test
    void inExtraRtcAHeldTargetHasItsRoutesFamilyAndOrigin() {
        pe.speaks(VPNV4, EXTRA_RTC);
        other.speaks(VPNV4, EXTRA_RTC);
        lab.start();
        Nlri asked = extraRtc(248, VPNV4, 65_000, xtarget(0, 2));
        other.announce(vpnv4(1), through(64_500), xxcs(xtarget(0, 1)));
        other.ask(asked, extraRtc(104, VPNV4, 65_000, xtarget(0, 0)));
        assertThat(pe.memberships()).containsExactlyInAnyOrder(asked, extraRtc(248, VPNV4, 64_500, xtarget(0, 1)));
    }

    @Test
    void policyScopeAndTransitivityKeepTargetsFromAnotherAs() {
        LabPeer outside = lab.external(
                64_500, TARGETS, "[[neighbor.memberships-out]]", "within = ['target:65000:2']", "action = 'reject'");
        lab.start();
        other.announce(vpnv4(1), extended(A, B, "4a02000000000064"));
        other.announce(member(target(3)), standard("ffffff01"));
        outside.ask(rtc(96, 64_500, B));
        assertThat(outside.memberships()).containsExactly(member(A));
    }

    @Test
    void aNeighborIsSentItsOwnTargetsOnAPathThatItDoesNotDrop() {
        LabPeer outside = lab.external(64_500, TARGETS);
        LabPeer reflector = lab.nonClient(TARGETS);
        lab.start();
        outside.ask(rtc(96, 64_500, A));
        reflector.announce(member(B), originator("0a000063"), clusters(reflector.routerId));
        assertThat(outside.attributesOf(member(A))).containsExactly(origin(2), through(65_000), "400600");
        assertThat(reflector.attributesOf(member(B)))
                .contains(origin(2), localPref(0), originator("c00002fe"), clusters("c00002fe"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNeighborThatEchoesDoesNotKeepATargetAlive(boolean external) {
        LabPeer echo = external ? lab.external(64_500, TARGETS) : lab.nonClient(TARGETS);
        lab.start();
        other.announce(vpnv4(1), extended(A));
        // It sends each membership back as its own, and keeps only the ORIGIN.
        echo.announce(member(A), echo.attributeOf(member(A), 1));
        other.withdraw(vpnv4(1));
        echo.announce(member(A), echo.attributeOf(member(A), 1));
        assertThat(echo.memberships()).isEmpty();
        echo.withdraw(member(A));
        assertThat(pe.memberships()).isEmpty();
    }

    @Test
    void aRefreshAndAGracefulRestartSendTheTargetsAgain() {
        pe.offers(offer -> offer.restartTime = 120);
        LabPeer steady = lab.client(TARGETS);
        lab.start();
        pe.ask(member(A));
        pe.announce(vpnv4(1), extended(B));
        lab.forgetNews();
        pe.send(MessageBuilder.message(5, "00010084"));
        assertThat(pe.news())
                .containsExactly(
                        RTC.refreshBegins(), member(A).announced(), member(B).announced(), RTC.refreshEnds());
        pe.vanish();
        pe.connect();
        assertThat(pe.memberships()).containsExactlyInAnyOrder(member(A), member(B));
        assertThat(steady.news()).isEmpty();
        lab.pass(Duration.ofHours(1));
        assertThat(pe.memberships()).isEmpty();
        assertThat(steady.memberships()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"advertise = 'default'", "advertise = 'learned'\nwhole-targets-only = true"})
    void aReloadMovesASessionToTargetsAndBack(String before) {
        String client = "route-reflector-client = true\n";
        pe.settings = client + before;
        lab.start();
        other.ask(RANGE, member(A));
        other.announce(vpnv4(1), extended(B));
        assertThat(pe.memberships()).containsExactly(RTC_DEFAULT);
        lab.forgetNews();
        reload(client + TARGETS);
        assertThat(pe.news()).startsWith(RTC_DEFAULT.withdrawn());
        assertThat(pe.memberships()).containsExactlyInAnyOrder(member(A), member(B));
        assertThat(undrawn()).hasSize(1);
        reload(client + before);
        assertThat(pe.memberships()).containsExactly(RTC_DEFAULT);
        assertThat(undrawn()).isEmpty();
        assertThat(pe.notification()).isNull();
    }

    @Test
    void demandThatCannotBeDrawnIsLoggedOnceAndAuditedWhileItLasts() {
        lab.client(TARGETS);
        LabPeer unfiltered = lab.client().speaks(VPNV4);
        lab.start();
        other.ask(RANGE, member(A));
        assertThat(lab.logged("may lack routes"))
                .satisfiesExactly(
                        line -> assertThat(line).contains("WARN", unfiltered.address, "is unfiltered"),
                        line -> assertThat(line).contains(other.address, "target:65000:*", "static-membership"));
        assertThat(undrawn())
                .extracting(Audit.UnderservedPeer::peer)
                .containsExactly(other.address, unfiltered.address);
        assertThat(undrawn()).allMatch(finding -> finding.mend().contains("static-membership"));
        other.withdraw(RANGE);
        unfiltered.vanish();
        assertThat(undrawn()).isEmpty();
    }

    @Test
    void demandThatTheNeighborCouldNotServeAnywayIsNoFinding() {
        lab.client().speaks(EVPN);
        lab.start();
        pe.ask(RANGE);
        other.ask(member(A));
        assertThat(undrawn()).isEmpty();
        assertThat(lab.logged("may lack routes")).isEmpty();
    }

    private List<Audit.UnderservedPeer> undrawn() {
        lab.settle();
        return Audit.of(new Operator(lab).routing, lab.config(), List.of(), 10)
                .undrawnDemand()
                .items();
    }

    private void reload(String settings) {
        pe.settings = settings;
        var next = lab.config().neighborFor(pe.inetAddress()).orElseThrow();
        new Operator(lab).routing.order(console -> console.reconfigure(pe.inetAddress(), next));
    }
}

package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Membership policy, and limits. */
class GuardsTest {
    @AutoClose
    private final SocketLab lab = new SocketLab();

    static Stream<Arguments> refusals() {
        String rule = "[[neighbor.memberships-in]]\nname = 'unwanted'\naction = 'reject'\n";
        return Stream.of(
                arguments("accept-default-membership = false", RTC_DEFAULT, "default"),
                arguments(rule + "origins = [64999]", rtc(96, 64_999, A), "unwanted"),
                arguments(rule + "within = ['target:65000:0/95']", rtc(96, 64_500, A), "unwanted"),
                arguments(rule + "max-length = 95", rtc(64, 64_500, A), "unwanted"));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aRefusedMembershipIsCountedLoggedOnceAndDrawsNothing(String setting, Nlri refused, String reason) {
        LabPeer source = lab.nonClient();
        LabPeer outside = lab.external(64_500, setting);
        lab.start();
        source.announce(vpnv4(1), extended(A));
        source.announce(vpnv4(2), extended(B));
        outside.ask(refused, refused, member(B));
        assertThat(outside.routes()).containsExactly(vpnv4(2));
        assertThat(source.memberships()).containsExactly(member(B));
        assertThat(lab.state(outside).refusedMemberships()).isEqualTo(2);
        assertThat(lab.logged("is refused")).singleElement().asString().contains(outside.address, reason);
    }

    @Test
    void outboundPolicyKeepsAMembershipInsideTheAs() {
        LabPeer pe = lab.client();
        LabPeer outside = lab.external(
                64_500, "[[neighbor.memberships-out]]", "within = ['target:65000:2']", "action = 'reject'");
        lab.start();
        pe.ask(member(A), member(B));
        assertThat(outside.memberships()).containsExactly(member(A));
    }

    @ParameterizedTest
    @CsvSource({"memberships, RTC", "routes, VPNV4"})
    void aLimitWarnsOnceAndThenEndsTheSessionBeforeTheExcessIsUsed(String what, AfiSafi family) {
        LabPeer pe = lab.client("max-" + what + " = 4", "limit-warning = 75").offers(offer -> offer.restartTime = 120);
        LabPeer other = lab.nonClient();
        lab.start();
        other.ask(RTC_DEFAULT);
        List<Nlri> five = IntStream.range(0, 5)
                .mapToObj(i -> family == RTC ? member(target(i)) : vpnv4(i))
                .toList();
        five.subList(0, 2).forEach(pe::announce);
        assertThat(lab.logged("that it may")).isEmpty();
        pe.announce(five.get(2));
        assertThat(lab.logged("that it may")).hasSize(1);
        five.subList(0, 4).forEach(pe::announce);
        assertThat(lab.logged("that it may")).singleElement().asString().contains(pe.address, "3 " + what);
        assertThat(other.news()).hasSize(4);

        pe.announce(five.get(4));
        // RFC 4486 section 4: Cease, maximum number of prefixes reached, with the family and the limit.
        assertThat(pe.notification()).isEqualTo("0601" + family.code + u32(4));
        assertThat(other.news())
                .containsExactlyInAnyOrderElementsOf(
                        five.subList(0, 4).stream().map(Nlri::withdrawn).toList());
        assertThat(lab.logged("limit of 4 " + what)).singleElement().asString().contains(pe.address);
        assertThatThrownBy(pe::connect).hasMessageContaining("got no session");
    }

    @Test
    void refreshesThatNeverEndAreNoWayAroundTheLimit() {
        try (var clocked = new ClockLab()) {
            LabPeer pe = clocked.client("max-routes = 2");
            clocked.start();
            for (int route = 0; route < 5; route++) {
                assertThat(pe.notification()).isNull();
                pe.announce(vpnv4(route));
                if (route % 2 == 1) {
                    pe.send(routeRefresh(VPNV4, 1));
                }
            }
            assertThat(pe.notification()).startsWith("0601");
        }
    }

    @Test
    void aFullTableMayBeReplacedByAnotherInOneRefresh() {
        LabPeer pe = lab.client("max-routes = 2");
        lab.start();
        Stream.of(vpnv4(1), vpnv4(2)).forEach(pe::announce);
        pe.send(routeRefresh(VPNV4, 1));
        Stream.of(vpnv4(3), vpnv4(4)).forEach(pe::announce);
        pe.send(routeRefresh(VPNV4, 2));
        assertThat(lab.state(pe).received()).isEqualTo(2);
    }

    @Test
    void theSessionIsKeptOutForTheRestartTime() {
        try (var clocked = new ClockLab()) {
            LabPeer pe = clocked.client("max-memberships = 1", "limit-restart = 300");
            clocked.start();
            pe.ask(member(A), member(B));
            assertThat(pe.notification()).startsWith("0601");
            assertThat(clocked.keptOut).contains(Duration.ofSeconds(300));
        }
    }

    @Test
    void afterThatTimeItMayComeBack() {
        LabPeer pe = lab.client("max-memberships = 1", "limit-restart = 1");
        lab.start();
        pe.ask(member(A), member(B));
        assertThat(pe.notification()).startsWith("0601");
        await().atMost(Duration.ofSeconds(20)).untilAsserted(() -> pe.join(member(A)));
        assertThat(lab.state(pe).entries()).isEqualTo(1);
    }

    @Test
    void pastSixteenUnfinishedRefreshesAnotherMarksNothingStale() {
        LabPeer pe = lab.client();
        lab.start();
        for (int round = 0; round < 2; round++) {
            for (int route = 0; route < 20; route++) {
                pe.send(routeRefresh(VPNV4, 1));
                pe.announce(vpnv4(route));
            }
            pe.send(routeRefresh(VPNV4, 2));
            assertThat(lab.state(pe).received()).as("from the sixteenth on").isEqualTo(5);
        }
        assertThat(lab.logged("ended none")).singleElement().asString().contains(pe.address);
    }

    @Test
    void aRuleMayRefuseOneFormAndLeaveTheOther() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client("[[neighbor.memberships-in]]", "forms = ['extra-rtc']", "action = 'reject'")
                .speaks(VPNV4, RTC, EXTRA_RTC);
        lab.start();
        source.announce(vpnv4(1), extended(A));
        source.announce(vpnv4(2), extended(B));
        pe.ask(member(A), extraRtc(56, VPNV4, 65_000, ""));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
        assertThat(lab.state(pe).refusedMemberships()).isEqualTo(1);
    }

    @Test
    void refusalsOfManyKindsAreAllCountedButCannotFloodTheLog() {
        LabPeer pe = lab.client("[[neighbor.memberships-in]]", "action = 'reject'");
        lab.start();
        IntStream.range(0, 150).forEach(i -> pe.ask(member(target(i))));
        assertThat(lab.state(pe).refusedMemberships()).isEqualTo(150);
        assertThat(lab.logged("is refused")).hasSize(100);
        assertThat(lab.logged("only counted")).hasSize(1);
    }
}

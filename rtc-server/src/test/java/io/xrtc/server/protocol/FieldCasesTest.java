package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Attributes.unreach;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Faults that users have met in other implementations of RTC. */
class FieldCasesTest {
    private static final Nlri ROUTE = vpnv4(1);

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final LabPeer source = lab.client("advertise = 'learned'");
    private final LabPeer pe = lab.client("advertise = 'learned'");
    private final LabPeer other = lab.client("advertise = 'learned'");

    @Test
    void clientsThatEchoMembershipsComeToRest() {
        lab.start();
        pe.ask(member(A));
        other.ask(member(A));
        for (LabPeer client : List.of(pe, other)) {
            assertThat(client.news()).containsExactly(member(A).announced());
        }
        source.news();
        pe.ask(member(A));
        other.ask(member(A));
        assertNoNews(source, pe, other);
    }

    @Test
    void aClientThatComesBackForAHeldTargetDisturbsNobody() {
        LabPeer third = lab.client();
        lab.start();
        source.announce(ROUTE, extended(A));
        Stream.of(other, third, pe).forEach(client -> {
            client.ask(member(A));
            lab.forgetNews();
        });
        pe.vanish();
        pe.join(member(A));
        assertThat(pe.routes()).containsExactly(ROUTE);
        assertNoNews(source, other, third);
    }

    @Test
    void withdrawingAMembershipThatWasNeverAnnouncedDoesNothing() {
        startWith(extended(A), member(A));
        other.withdraw(member(A));
        pe.withdraw(member(B));
        pe.withdraw(RTC_DEFAULT);
        assertNoNews(source, pe, other);
        assertThat(pe.notification()).isNull();
    }

    @Test
    void aMembershipWithOtherAttributesReplacesItsEntryAndMovesNoRoute() {
        startWith(extended(A), member(A));
        pe.announce(member(A), localPref(200));
        assertNoNews(pe);
        assertThat(source.attributeOf(member(A), 5)).isEqualTo(localPref(200));
        pe.withdraw(member(A));
        assertThat(pe.news()).containsExactly(ROUTE.withdrawn());
    }

    @Test
    void withdrawingOneOfTwoMatchingTargetsSendsNothing() {
        lab.start();
        pe.ask(member(A), member(B));
        lab.forgetNews();
        source.announce(ROUTE, extended(A, B));
        assertThat(pe.news()).containsExactly(ROUTE.announced());
        pe.withdraw(member(A));
        assertNoNews(pe);
    }

    @Test
    void ofTheDefaultAndATargetEitherKeepsWhatItAsksFor() {
        startWith(extended(A), member(A), RTC_DEFAULT);
        source.announce(vpnv4(2), extended(B));
        lab.forgetNews();
        pe.withdraw(member(A));
        assertNoNews(pe);
        pe.ask(member(A));
        pe.withdraw(RTC_DEFAULT);
        assertThat(pe.news()).containsExactly(vpnv4(2).withdrawn());
    }

    @Test
    void aPeThatDeletesItsVrfIsSentWithdrawalsThoughItsFilterBlocksThem() {
        startWith(extended(A), member(A));
        pe.announce(vpnv4(2), extended(A));
        source.ask(member(A));
        lab.forgetNews();
        pe.send(update(unreach(RTC, member(A).octets())) + update(unreach(VPNV4, vpnv4(2).withdrawalOctets())));
        assertThat(pe.news()).containsExactly(ROUTE.withdrawn());
        assertThat(source.news()).containsExactlyInAnyOrder(member(A).withdrawn(), vpnv4(2).withdrawn());
    }

    @Test
    void aChangeOfTargetMovesTheRouteBetweenMembers() {
        LabPeer both = lab.client();
        startWith(extended(A), member(A));
        other.ask(member(B));
        both.ask(member(A), member(B));
        lab.forgetNews();
        source.announce(ROUTE, extended(B));
        assertThat(pe.news()).containsExactly(ROUTE.withdrawn());
        assertThat(other.news()).containsExactly(ROUTE.announced());
        assertThat(both.news()).containsExactly(ROUTE.announced());
    }

    @Test
    void aPeerThatDoesNotOfferRtcHearsNoneAndIsUnfiltered() {
        other.speaks(VPNV4).late();
        startWith(extended(A), member(A));
        other.connect();
        assertThat(other.news()).containsExactly(ROUTE.announced(), VPNV4.endOfRib());
    }

    @Test
    void aNewSessionGetsEachRouteOnceAndThenEndOfRib() {
        other.late();
        startWith(extended(A, B));
        other.join(member(A), member(B), RTC_DEFAULT);
        assertThat(other.news()).containsExactly(RTC.endOfRib(), ROUTE.announced(), VPNV4.endOfRib());
    }

    @Test
    void membershipsNeverWaitForTheNeighborsEndOfRib() {
        try (var clocked = new ClockLab()) {
            LabPeer asker = clocked.client();
            LabPeer restarting =
                    clocked.nonClient().offers(offer -> offer.restartTime = 120).late();
            clocked.start("[rtc]", "routes-wait-for-end-of-rib = true");
            asker.ask(member(A));
            restarting.connect();
            assertThat(restarting.news()).containsExactly(member(A).announced(), RTC.endOfRib());
        }
    }

    @Test
    void aMembershipThatWeOriginateHasTheMandatoryAttributes() {
        lab.client("static-membership = ['target:65000:1']").speaks(VPNV4);
        LabPeer client = lab.client();
        LabPeer upstream = lab.nonClient();
        LabPeer outside = lab.external(64_500);
        lab.start();
        List<String> toClient = List.of(origin(0), asPath(), localPref(100), originator(Lab.ROUTER_ID));
        assertThat(client.attributesOf(RTC_DEFAULT)).isEqualTo(toClient);
        assertThat(pe.attributesOf(member(A))).isEqualTo(toClient);
        assertThat(upstream.attributesOf(member(A))).containsExactly(origin(0), asPath(), localPref(100));
        assertThat(outside.attributesOf(member(A))).containsExactly(origin(0), through(65_000));
    }

    @Test
    void membershipsOfSeveralLengthsInOneAttributeAreEachReadByTheirOwn() {
        lab.start();
        List<Nlri> packed = List.of(rtc(32, 1, ""), member(A), RTC_DEFAULT, rtc(83, 2, target(0)), rtc(48, 3, B));
        pe.ask(new Nlri(RTC, packed.stream().map(Nlri::octets).collect(Collectors.joining())));
        assertThat(other.memberships()).containsExactlyInAnyOrderElementsOf(packed);
    }

    @Test
    void aRoutePolicyThatRejectsEverythingLeavesMembershipsAlone() {
        LabPeer guarded = lab.nonClient(
                "[[neighbor.policy-in]]", "action = 'reject'", "[[neighbor.policy-out]]", "action = 'reject'");
        startWith(extended(B), member(A));
        guarded.ask(member(B));
        assertThat(guarded.memberships()).containsExactly(member(A));
        assertThat(pe.memberships()).containsExactly(member(B));
        assertThat(guarded.routes()).isEmpty();
    }

    /** A round of the router does a bounded amount of work, so a walk over the table would show as more rounds. */
    @Test
    void theWorkOfLeavingManyVpnsFollowsTheRoutesWithdrawnAndNotTheTable() {
        assertThat(roundsToLeave2000Of(50_000)).isEqualTo(roundsToLeave2000Of(2000));
    }

    /** Each VPN has two routes. */
    private static int roundsToLeave2000Of(int vpns) {
        try (var clocked = new ClockLab()) {
            LabPeer origin = clocked.client();
            LabPeer leaver = clocked.client().offers(offer -> offer.extendedMessages = true);
            clocked.start();
            for (int vpn = 0; vpn < vpns; vpn++) {
                origin.announce(
                        new Nlri(
                                VPNV4,
                                vpnv4(2 * vpn).octets() + vpnv4(2 * vpn + 1).octets()),
                        extended(target(vpn)));
            }
            var memberships = new Nlri(
                    RTC,
                    IntStream.range(0, 2000)
                            .mapToObj(vpn -> member(target(vpn)).octets())
                            .collect(Collectors.joining()));
            leaver.ask(memberships);
            assertThat(leaver.news()).hasSize(4000);

            int before = clocked.rounds;
            leaver.withdraw(memberships);
            clocked.settle();
            int rounds = clocked.rounds - before;
            assertThat(leaver.adjRibIn.updates).hasSize(1);
            assertThat(leaver.news()).hasSize(4000).doesNotHaveDuplicates();
            assertThat(leaver.routes()).isEmpty();
            return rounds;
        }
    }

    private void startWith(String targets, Nlri... memberships) {
        lab.start();
        source.announce(ROUTE, targets);
        pe.ask(memberships);
        lab.forgetNews();
    }

    private static void assertNoNews(LabPeer... pes) {
        Stream.of(pes).forEach(each -> assertThat(each.news()).as(each.address).isEmpty());
    }
}

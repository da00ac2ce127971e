package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.EXTRA_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.u8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Which memberships a neighbor is told, and with which attributes. */
class AdvertisingTest {
    private static final String LEARNED = "advertise = 'learned'";
    private static final Nlri EXTRA = extraRtc(248, VPNV4, 65_000, xtarget(0, 1));

    @AutoClose
    private final SocketLab lab = new SocketLab();

    @Test
    void aNeighborIsToldTheDefaultWhatWeLearnedOrAList() {
        LabPeer asker = lab.client();
        LabPeer client = lab.client();
        LabPeer upstream = lab.nonClient();
        LabPeer sliced = lab.client("advertise = ['target:65000:*']");
        lab.start();
        asker.ask(member(A));
        assertThat(client.memberships()).containsExactly(RTC_DEFAULT);
        assertThat(upstream.memberships()).containsExactly(member(A));
        assertThat(sliced.memberships()).containsExactly(rtc(64, 65_000, A));
        asker.vanish();
        assertThat(upstream.memberships()).isEmpty();
        assertThat(client.news()).isEmpty();
        assertThat(sliced.news()).isEmpty();
    }

    @Test
    void everyInternalPathCountsTowardItsSendersFilter() {
        LabPeer source = lab.client();
        LabPeer best = lab.client();
        LabPeer worse = lab.nonClient();
        lab.start("[rtc]", "external-paths = 1");
        best.announce(member(A), localPref(200));
        worse.announce(member(A), localPref(50));
        source.announce(vpnv4(1), extended(A));
        assertThat(best.routes()).containsExactly(vpnv4(1));
        assertThat(worse.routes()).containsExactly(vpnv4(1));
    }

    @Test
    void towardAClientWeAreTheOriginatorAndTheNextHop() {
        LabPeer first = lab.client(LEARNED);
        LabPeer second = lab.client(LEARNED);
        lab.start();
        first.ask(member(A));
        assertThat(first.memberships()).isEmpty();
        second.ask(member(A));
        for (LabPeer client : List.of(first, second)) {
            assertThat(client.attributeOf(member(A), 9)).isEqualTo(originator(Lab.ROUTER_ID));
            assertThat(client.nextHopOf(member(A))).isEqualTo(Lab.ADDRESS);
        }
    }

    @Test
    void aNonClientHearsTheClientsPathThoughAnotherIsBest() {
        LabPeer client = lab.client();
        LabPeer best = lab.nonClient();
        LabPeer third = lab.nonClient();
        lab.start();
        best.announce(member(A), localPref(200));
        assertThat(third.memberships()).isEmpty();
        client.ask(member(A));
        for (LabPeer nonClient : List.of(best, third)) {
            assertThat(nonClient.attributesOf(member(A))).contains(localPref(100), originator(client.routerId));
        }
    }

    @Test
    void aNeighborIsGivenTheBestPathThatItWouldNotDrop() {
        LabPeer near = lab.external(64_501);
        LabPeer far = lab.external(64_502);
        LabPeer told = lab.external(64_503);
        lab.start();
        near.announce(member(A), through(64_501, 64_503));
        assertThat(told.memberships()).isEmpty();
        far.announce(member(A), through(64_502, 1, 2));
        assertThat(told.attributesOf(member(A))).containsExactly(origin(0), through(65_000, 64_502, 1, 2));
        assertThat(told.nextHopOf(member(A))).isEqualTo(Lab.ADDRESS);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 0"})
    void aSettingPrunesTheLongerExternalPathsOfRtcAlone(int externalPaths, int routesOnTheLongWay) {
        LabPeer source = lab.client();
        LabPeer shortWay = lab.external(64_501).speaks(VPNV4, RTC, EXTRA_RTC);
        LabPeer longWay = lab.external(64_502).speaks(VPNV4, RTC, EXTRA_RTC);
        lab.start("[rtc]", "external-paths = " + externalPaths);
        Nlri membership = rtc(96, 64_501, A);
        source.announce(vpnv4(1), extended(A));
        longWay.announce(membership, through(64_502, 64_501));
        shortWay.ask(membership, EXTRA);
        assertThat(shortWay.routes()).hasSize(1);
        assertThat(longWay.routes()).hasSize(routesOnTheLongWay);

        source.announce(vpnv4(2), xxcs(xtarget(0, 1)));
        longWay.announce(EXTRA, through(64_502, 64_501));
        assertThat(longWay.routes()).contains(vpnv4(2));
        shortWay.withdraw(membership);
        assertThat(longWay.routes()).contains(vpnv4(1));
    }

    @Test
    void forWholeTargetsOnlyARangeBecomesADefaultThatStays() {
        LabPeer asker = lab.client();
        LabPeer plain = lab.nonClient("whole-targets-only = true");
        lab.start();
        asker.ask(member(A), rtc(64, 65_000, A));
        assertThat(plain.memberships()).containsExactly(RTC_DEFAULT);
        asker.vanish();
        assertThat(plain.memberships()).containsExactly(RTC_DEFAULT);
    }

    @Test
    void demandInAFormThatANeighborLacksBecomesItsDefault() {
        LabPeer asker = lab.client().speaks(VPNV4, RTC, EXTRA_RTC);
        LabPeer old = lab.nonClient();
        LabPeer modern = lab.nonClient().speaks(VPNV4, EXTRA_RTC);
        lab.start();
        asker.ask(member(A), EXTRA);
        assertThat(old.memberships()).containsExactlyInAnyOrder(member(A), RTC_DEFAULT);
        assertThat(modern.memberships()).containsExactlyInAnyOrder(EXTRA, EXTRA_DEFAULT);
        asker.withdraw(EXTRA);
        assertThat(old.memberships()).containsExactly(member(A));
        assertThat(modern.memberships()).containsExactly(EXTRA_DEFAULT);
    }

    @Test
    void anUnfilteredPeerMakesUsAskForEverything() {
        LabPeer unfiltered = lab.client().speaks(VPNV4);
        LabPeer upstream = lab.nonClient();
        lab.start();
        assertThat(upstream.memberships()).containsExactly(RTC_DEFAULT);
        unfiltered.vanish();
        assertThat(upstream.memberships()).isEmpty();
    }

    /** On sockets, all PEs have the barrier's family in common. */
    @Test
    void butNotANeighborThatHasNoneOfItsFamilies() {
        try (var clocked = new ClockLab()) {
            clocked.client().speaks(VPNV4);
            LabPeer upstream = clocked.nonClient().speaks(VPNV6, RTC);
            clocked.start();
            assertThat(upstream.memberships()).isEmpty();
        }
    }

    @Test
    void aStaticListFiltersAPeWithoutRtcAndIsAdvertisedOnItsBehalf() {
        LabPeer legacy = lab.client("static-membership = ['target:65000:1', 'vpnv4 xtarget:as:65000:1']")
                .speaks(VPNV4);
        LabPeer empty = lab.client("static-membership = []").speaks(VPNV4);
        LabPeer upstream = lab.nonClient().speaks(VPNV4, RTC, EXTRA_RTC);
        lab.start();
        upstream.announce(vpnv4(1), extended(A));
        upstream.announce(vpnv4(2), extended(B));
        upstream.announce(vpnv4(3), xxcs(xtarget(0, 1)));
        assertThat(legacy.news()).containsExactlyInAnyOrder(vpnv4(1).announced(), vpnv4(3).announced());
        assertThat(empty.news()).isEmpty();
        assertThat(upstream.memberships()).containsExactlyInAnyOrder(member(A), EXTRA);
        legacy.vanish();
        assertThat(upstream.memberships()).isEmpty();
    }

    @Test
    void siblingsMergeAndTheirAggregateComesBeforeTheyGo() {
        LabPeer first = lab.client();
        LabPeer second = lab.client();
        LabPeer upstream = lab.nonClient("aggregate = true");
        lab.start();
        Nlri pair = rtc(95, 65_000, target(2));
        first.ask(member(target(2)));
        lab.forgetNews();
        second.ask(member(target(3)));
        assertThat(upstream.news())
                .containsExactly(pair.announced(), member(target(2)).withdrawn());
        first.withdraw(member(target(2)));
        assertThat(upstream.news()).containsExactly(member(target(3)).announced(), pair.withdrawn());
        first.ask(rtc(64, 65_000, A));
        assertThat(upstream.memberships()).containsExactly(rtc(64, 65_000, A));
    }

    /** Each pair differs in the last bit of a field: origin AS, T, type, sub-type, Global Administrator. */
    @ParameterizedTest
    @CsvSource({
        "56, 0000fde8, 0000fde9",
        "58, 0000fde800, 0000fde840",
        "64, 0000fde802, 0000fde803",
        "72, 0000fde80202, 0000fde80203",
        "104, 0000fde802020000fde8, 0000fde802020000fde9"
    })
    void aggregationNeverCutsIntoAProtectedField(int bits, String one, String sibling) {
        LabPeer asker = lab.client().speaks(VPNV4, EXTRA_RTC);
        LabPeer upstream = lab.nonClient("aggregate = true").speaks(VPNV4, EXTRA_RTC);
        lab.start();
        Nlri[] pair = {
            new Nlri(EXTRA_RTC, u8(bits) + VPNV4.code + one), new Nlri(EXTRA_RTC, u8(bits) + VPNV4.code + sibling)
        };
        asker.ask(pair);
        assertThat(upstream.memberships()).containsExactlyInAnyOrder(pair);
    }

    @Test
    void anAggregateTakesNothingBeyondItsScope() {
        LabPeer asker = lab.client();
        LabPeer outside = lab.external(64_500, "aggregate = true");
        lab.start();
        asker.ask(member(target(2)));
        asker.announce(member(target(3)), standard("ffffff01"));
        assertThat(outside.memberships()).containsExactly(member(target(2)));
    }

    @ParameterizedTest
    @EnumSource(names = {"RTC", "EXTRA_RTC"})
    void underAddPathAMembershipStaysUntilItsLastPathGoes(AfiSafi form) {
        LabPeer source = lab.client();
        LabPeer lower = lab.client().speaks(VPNV4, form).offers(offer -> offer.addPath = true);
        lab.start();
        Nlri membership = form == RTC ? member(A) : EXTRA;
        source.announce(vpnv4(1), extended(A), xxcs(xtarget(0, 1)));
        lower.ask(membership.withPathId(1), membership.withPathId(0xFFFF_FFFFL));
        assertThat(lower.news()).containsExactly(vpnv4(1).announced());
        lower.withdraw(membership.withPathId(1));
        lower.withdraw(membership.withPathId(2));
        assertThat(lower.news()).isEmpty();
        lower.withdraw(membership.withPathId(0xFFFF_FFFFL));
        assertThat(lower.news()).containsExactly(vpnv4(1).withdrawn());
    }

    @Test
    void underAddPathASecondAskerIsNotHidden() {
        LabPeer first = lab.client();
        LabPeer second = lab.client();
        LabPeer upstream = lab.nonClient().offers(offer -> offer.addPath = true);
        lab.start();
        first.ask(member(A));
        assertThat(upstream.news()).containsExactly(member(A).withPathId(1).announced());
        second.ask(member(A));
        assertThat(upstream.news()).containsExactly(member(A).withPathId(2).announced());
        assertThat(upstream.attributeOf(member(A).withPathId(2), 9)).isEqualTo(originator(second.routerId));
        first.withdraw(member(A));
        assertThat(upstream.news()).containsExactly(member(A).withPathId(1).withdrawn());
    }

    @Test
    void aRangeOfNeighborsSharesAStaticList() {
        LabPeer source = lab.nonClient();
        LabPeer legacy = lab.client("static-membership = ['target:65000:1']").speaks(VPNV4);
        legacy.range = "127.0.2.0/24";
        legacy.address = "127.0.2.77";
        lab.start();
        source.announce(vpnv4(1), extended(A));
        source.announce(vpnv4(2), extended(B));
        assertThat(legacy.routes()).containsExactly(vpnv4(1));
        assertThat(source.memberships()).containsExactly(member(A));
    }

    /** RFC 4684 section 5. */
    @Test
    void aStaticDefaultLetsAPeerExchangeMembershipsAndStayUnfiltered() {
        LabPeer pe = lab.client("static-membership = ['rtc default']");
        LabPeer upstream = lab.nonClient();
        lab.start();
        pe.ask(member(A));
        upstream.announce(vpnv4(2), extended(B));
        assertThat(pe.routes()).containsExactly(vpnv4(2));
        assertThat(upstream.memberships()).containsExactlyInAnyOrder(member(A), RTC_DEFAULT);
    }

    /** 4360-bis, section 6: so an aggregate has the communities of all its parts. */
    @Test
    void onlyMembershipsWithTheSameCommunitiesMerge() {
        LabPeer asker = lab.client();
        LabPeer upstream = lab.nonClient("aggregate = true");
        lab.start();
        asker.announce(member(target(2)), extended(A));
        asker.announce(member(target(3)), extended(B));
        assertThat(upstream.memberships()).containsExactlyInAnyOrder(member(target(2)), member(target(3)));
        asker.announce(member(target(3)), extended(A));
        assertThat(upstream.memberships()).containsExactly(rtc(95, 65_000, target(2)));
        assertThat(upstream.attributeOf(rtc(95, 65_000, target(2)), 16)).isEqualTo(extended(A));
    }

    @Test
    void aggregationKeepsTheDemandBesideADefaultThatWeMadeForOthers() {
        LabPeer asker = lab.client();
        lab.client().speaks(VPNV4);
        LabPeer upstream = lab.nonClient("aggregate = true");
        lab.start();
        asker.ask(member(A));
        assertThat(upstream.memberships()).containsExactlyInAnyOrder(RTC_DEFAULT, member(A));
    }
}

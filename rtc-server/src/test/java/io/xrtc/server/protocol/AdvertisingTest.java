package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Af.EXTRA_RTC;
import static io.xrtc.server.protocol.Af.RTC;
import static io.xrtc.server.protocol.Af.VPNV4;
import static io.xrtc.server.protocol.Af.VPNV6;
import static io.xrtc.server.protocol.Attributes.A;
import static io.xrtc.server.protocol.Attributes.B;
import static io.xrtc.server.protocol.Attributes.extended;
import static io.xrtc.server.protocol.Attributes.localPref;
import static io.xrtc.server.protocol.Attributes.origin;
import static io.xrtc.server.protocol.Attributes.originator;
import static io.xrtc.server.protocol.Attributes.standard;
import static io.xrtc.server.protocol.Attributes.target;
import static io.xrtc.server.protocol.Attributes.through;
import static io.xrtc.server.protocol.Attributes.xtarget;
import static io.xrtc.server.protocol.Attributes.xxcs;
import static io.xrtc.server.protocol.Nlri.EXTRA_DEFAULT;
import static io.xrtc.server.protocol.Nlri.RTC_DEFAULT;
import static io.xrtc.server.protocol.Nlri.extraRtc;
import static io.xrtc.server.protocol.Nlri.member;
import static io.xrtc.server.protocol.Nlri.rtc;
import static io.xrtc.server.protocol.Nlri.vpnv4;
import static io.xrtc.server.protocol.Octets.u8;
import static org.assertj.core.api.Assertions.assertThat;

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
        Pe asker = lab.client();
        Pe client = lab.client();
        Pe upstream = lab.nonClient();
        Pe sliced = lab.client("advertise = ['target:65000:*']");
        lab.start();
        asker.ask(member(A));
        assertThat(client.told()).containsExactly(RTC_DEFAULT);
        assertThat(upstream.told()).containsExactly(member(A));
        assertThat(sliced.told()).containsExactly(rtc(64, 65_000, A));
        asker.vanish();
        assertThat(upstream.told()).isEmpty();
        assertThat(client.news()).isEmpty();
        assertThat(sliced.news()).isEmpty();
    }

    @Test
    void everyInternalPathCountsTowardItsSendersFilter() {
        Pe source = lab.client();
        Pe best = lab.client();
        Pe worse = lab.nonClient();
        lab.start("[rtc]", "external-paths = 1");
        best.announce(member(A), localPref(200));
        worse.announce(member(A), localPref(50));
        source.announce(vpnv4(1), extended(A));
        assertThat(best.routes()).containsExactly(vpnv4(1));
        assertThat(worse.routes()).containsExactly(vpnv4(1));
    }

    @Test
    void towardAClientWeAreTheOriginatorAndTheNextHop() {
        Pe first = lab.client(LEARNED);
        Pe second = lab.client(LEARNED);
        lab.start();
        first.ask(member(A));
        assertThat(first.told()).isEmpty();
        second.ask(member(A));
        for (Pe client : List.of(first, second)) {
            assertThat(client.attributeOf(member(A), 9)).isEqualTo(originator(Lab.ROUTER_ID));
            assertThat(client.nextHopOf(member(A))).isEqualTo(Lab.ADDRESS);
        }
    }

    @Test
    void aNonClientHearsTheClientsPathThoughAnotherIsBest() {
        Pe client = lab.client();
        Pe best = lab.nonClient();
        Pe third = lab.nonClient();
        lab.start();
        best.announce(member(A), localPref(200));
        assertThat(third.told()).isEmpty();
        client.ask(member(A));
        for (Pe nonClient : List.of(best, third)) {
            assertThat(nonClient.attributesOf(member(A))).contains(localPref(100), originator(client.routerId));
        }
    }

    @Test
    void aNeighborIsGivenTheBestPathThatItWouldNotDrop() {
        Pe near = lab.external(64_501);
        Pe far = lab.external(64_502);
        Pe told = lab.external(64_503);
        lab.start();
        near.announce(member(A), through(64_501, 64_503));
        assertThat(told.told()).isEmpty();
        far.announce(member(A), through(64_502, 1, 2));
        assertThat(told.attributesOf(member(A))).containsExactly(origin(0), through(65_000, 64_502, 1, 2));
        assertThat(told.nextHopOf(member(A))).isEqualTo(Lab.ADDRESS);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 0"})
    void aSettingPrunesTheLongerExternalPathsOfRtcAlone(int externalPaths, int routesOnTheLongWay) {
        Pe source = lab.client();
        Pe shortWay = lab.external(64_501).speaks(VPNV4, RTC, EXTRA_RTC);
        Pe longWay = lab.external(64_502).speaks(VPNV4, RTC, EXTRA_RTC);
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
        Pe asker = lab.client();
        Pe plain = lab.nonClient("whole-targets-only = true");
        lab.start();
        asker.ask(member(A), rtc(64, 65_000, A));
        assertThat(plain.told()).containsExactly(RTC_DEFAULT);
        asker.vanish();
        assertThat(plain.told()).containsExactly(RTC_DEFAULT);
    }

    @Test
    void demandInAFormThatANeighborLacksBecomesItsDefault() {
        Pe asker = lab.client().speaks(VPNV4, RTC, EXTRA_RTC);
        Pe old = lab.nonClient();
        Pe modern = lab.nonClient().speaks(VPNV4, EXTRA_RTC);
        lab.start();
        asker.ask(member(A), EXTRA);
        assertThat(old.told()).containsExactlyInAnyOrder(member(A), RTC_DEFAULT);
        assertThat(modern.told()).containsExactlyInAnyOrder(EXTRA, EXTRA_DEFAULT);
        asker.withdraw(EXTRA);
        assertThat(old.told()).containsExactly(member(A));
        assertThat(modern.told()).containsExactly(EXTRA_DEFAULT);
    }

    @Test
    void anUnfilteredPeerMakesUsAskForEverything() {
        Pe unfiltered = lab.client().speaks(VPNV4);
        Pe upstream = lab.nonClient();
        lab.start();
        assertThat(upstream.told()).containsExactly(RTC_DEFAULT);
        unfiltered.vanish();
        assertThat(upstream.told()).isEmpty();
    }

    /** On sockets, all PEs have the barrier's family in common. */
    @Test
    void butNotANeighborThatHasNoneOfItsFamilies() {
        try (var clocked = new ClockLab()) {
            clocked.client().speaks(VPNV4);
            Pe upstream = clocked.nonClient().speaks(VPNV6, RTC);
            clocked.start();
            assertThat(upstream.told()).isEmpty();
        }
    }

    @Test
    void aStaticListFiltersAPeWithoutRtcAndIsAdvertisedOnItsBehalf() {
        Pe legacy = lab.client("static-membership = ['target:65000:1', 'vpnv4 xtarget:as:65000:1']")
                .speaks(VPNV4);
        Pe empty = lab.client("static-membership = []").speaks(VPNV4);
        Pe upstream = lab.nonClient().speaks(VPNV4, RTC, EXTRA_RTC);
        lab.start();
        upstream.announce(vpnv4(1), extended(A));
        upstream.announce(vpnv4(2), extended(B));
        upstream.announce(vpnv4(3), xxcs(xtarget(0, 1)));
        assertThat(legacy.news()).containsExactlyInAnyOrder(vpnv4(1).announced(), vpnv4(3).announced());
        assertThat(empty.news()).isEmpty();
        assertThat(upstream.told()).containsExactlyInAnyOrder(member(A), EXTRA);
        legacy.vanish();
        assertThat(upstream.told()).isEmpty();
    }

    @Test
    void siblingsMergeAndTheirAggregateComesBeforeTheyGo() {
        Pe first = lab.client();
        Pe second = lab.client();
        Pe upstream = lab.nonClient("aggregate = true");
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
        assertThat(upstream.told()).containsExactly(rtc(64, 65_000, A));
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
        Pe asker = lab.client().speaks(VPNV4, EXTRA_RTC);
        Pe upstream = lab.nonClient("aggregate = true").speaks(VPNV4, EXTRA_RTC);
        lab.start();
        Nlri[] pair = {
            new Nlri(EXTRA_RTC, u8(bits) + VPNV4.code + one), new Nlri(EXTRA_RTC, u8(bits) + VPNV4.code + sibling)
        };
        asker.ask(pair);
        assertThat(upstream.told()).containsExactlyInAnyOrder(pair);
    }

    @Test
    void anAggregateTakesNothingBeyondItsScope() {
        Pe asker = lab.client();
        Pe outside = lab.external(64_500, "aggregate = true");
        lab.start();
        asker.ask(member(target(2)));
        asker.announce(member(target(3)), standard("ffffff01"));
        assertThat(outside.told()).containsExactly(member(target(2)));
    }

    @ParameterizedTest
    @EnumSource(names = {"RTC", "EXTRA_RTC"})
    void underAddPathAMembershipStaysUntilItsLastPathGoes(Af form) {
        Pe source = lab.client();
        Pe lower = lab.client().speaks(VPNV4, form).offers(offer -> offer.addPath = true);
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
        Pe first = lab.client();
        Pe second = lab.client();
        Pe upstream = lab.nonClient().offers(offer -> offer.addPath = true);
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
        Pe source = lab.nonClient();
        Pe legacy = lab.client("static-membership = ['target:65000:1']").speaks(VPNV4);
        legacy.range = "127.0.2.0/24";
        legacy.address = "127.0.2.77";
        lab.start();
        source.announce(vpnv4(1), extended(A));
        source.announce(vpnv4(2), extended(B));
        assertThat(legacy.routes()).containsExactly(vpnv4(1));
        assertThat(source.told()).containsExactly(member(A));
    }

    /** RFC 4684 section 5. */
    @Test
    void aStaticDefaultLetsAPeerExchangeMembershipsAndStayUnfiltered() {
        Pe pe = lab.client("static-membership = ['rtc default']");
        Pe upstream = lab.nonClient();
        lab.start();
        pe.ask(member(A));
        upstream.announce(vpnv4(2), extended(B));
        assertThat(pe.routes()).containsExactly(vpnv4(2));
        assertThat(upstream.told()).containsExactlyInAnyOrder(member(A), RTC_DEFAULT);
    }

    /** 4360-bis, section 6: so an aggregate has the communities of all its parts. */
    @Test
    void onlyMembershipsWithTheSameCommunitiesMerge() {
        Pe asker = lab.client();
        Pe upstream = lab.nonClient("aggregate = true");
        lab.start();
        asker.announce(member(target(2)), extended(A));
        asker.announce(member(target(3)), extended(B));
        assertThat(upstream.told()).containsExactlyInAnyOrder(member(target(2)), member(target(3)));
        asker.announce(member(target(3)), extended(A));
        assertThat(upstream.told()).containsExactly(rtc(95, 65_000, target(2)));
        assertThat(upstream.attributeOf(rtc(95, 65_000, target(2)), 16)).isEqualTo(extended(A));
    }

    @Test
    void aggregationKeepsTheDemandBesideADefaultThatWeMadeForOthers() {
        Pe asker = lab.client();
        lab.client().speaks(VPNV4);
        Pe upstream = lab.nonClient("aggregate = true");
        lab.start();
        asker.ask(member(A));
        assertThat(upstream.told()).containsExactlyInAnyOrder(RTC_DEFAULT, member(A));
    }
}

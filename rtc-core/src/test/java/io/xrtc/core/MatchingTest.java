package io.xrtc.core;

import static io.xrtc.core.Form.EXTRA_RTC;
import static io.xrtc.core.Form.RTC;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.community.Boundary;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Ipv6ExtendedCommunity;
import io.xrtc.core.community.Transitivity;
import io.xrtc.core.community.Xxc;
import io.xrtc.core.community.XxcMode;
import io.xrtc.trie.Prefix;
import java.util.HexFormat;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each ruling on what a membership matches, by example. */
class MatchingTest {
    private static final ExtendedCommunity A = new ExtendedCommunity(0x0002_fde8_00000001L);
    private static final ExtendedCommunity B = new ExtendedCommunity(0x0002_fde8_00000002L);
    private static final Xxc X = Xxc.of(0x0202_0000fde8_0000L, 0, 7);
    private static final Community IPV6_TARGET =
            Ipv6ExtendedCommunity.of(HexFormat.of().parseHex("0002" + "20010db8000000000000000000000001" + "0001"));

    private RtcEngine engine = RtcEngine.builder().localAs(65000).build();

    @Test
    void theOriginAsTakesNoPartInRtcMatching() {
        assertThat(gets(asking(Membership.rtc(7, A)), route(A))).isTrue();
        assertThat(gets(asking(Membership.rtc(7, A)), route(B))).isFalse();
    }

    @Test
    void aTargetThatTwoOriginsAnnounceStaysUntilBothWithdrawIt() {
        Peer peer = asking(Membership.rtc(65000, A), Membership.rtc(7, A));
        peer.withdraw(Membership.rtc(65000, A));
        assertThat(gets(peer, route(A))).isTrue();
        assertThat(engine.snapshot().memberships(peer)).containsExactly(Membership.rtc(7, A));
        peer.withdraw(Membership.rtc(7, A));
        assertThat(gets(peer, route(A))).isFalse();
    }

    @Test
    void anEntryStaysUntilAllItsPathsGo() {
        Peer peer = asking(Membership.rtc(65000, A), Membership.rtc(65000, A));
        peer.announce(Membership.rtc(65000, A), 9);
        peer.withdraw(Membership.rtc(65000, A));
        assertThat(gets(peer, route(A))).isTrue();
        peer.withdraw(Membership.rtc(65000, A), 9);
        assertThat(gets(peer, route(A))).isFalse();
    }

    @Test
    void aRouteWithoutATargetPassesOnlyUnderTheDefault() {
        Peer everyTarget = asking(cut(Membership.rtc(65000, A), 32));
        assertThat(gets(everyTarget, route(B))).isTrue();
        assertThat(gets(everyTarget, route())).isFalse();
        assertThat(gets(asking(Membership.defaultOf(RTC)), route())).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "0002,true",
        "0102,true",
        "0202,true",
        "4302,true",
        "0602,true",
        "0a02,true",
        "4a02,true",
        "0003,false",
        "0015,false",
        "060a,false",
        "0302,false",
        "4002,false",
        "8002,false"
    })
    void onlyWhatTheRegistryCallsARouteTargetMatches(String type, boolean matches) {
        var community = new ExtendedCommunity(Long.parseLong(type, 16) << 48 | 5);
        Peer peer = asking(cut(Membership.rtc(65000, A), 32));
        assertThat(gets(peer, route(community))).isEqualTo(matches);
    }

    @Test
    void whatRtcCannotNameGoesToEveryRtcPeer() {
        Peer peer = asking(Membership.rtc(65000, A));
        assertThat(gets(peer, route(Family.MCAST_VPNV4, 65000))).isTrue();
        assertThat(gets(peer, route(Family.MCAST_VPNV6, 65000, B))).isFalse();
        assertThat(gets(peer, route(IPV6_TARGET))).isTrue();
        assertThat(gets(peer, route(IPV6_TARGET, B))).isFalse();
        assertThat(gets(engine.connect("extra only", EXTRA_RTC), route(IPV6_TARGET)))
                .isFalse();
    }

    @Test
    void aSettingBlocksRoutesWhoseOnlyTargetsHaveTwentyOctets() {
        engine = RtcEngine.builder().localAs(65000).blockIpv6Targets(true).build();
        assertThat(gets(asking(Membership.rtc(65000, A)), route(IPV6_TARGET))).isFalse();
        assertThat(gets(asking(Membership.defaultOf(RTC)), route(IPV6_TARGET))).isTrue();
    }

    @Test
    void unicastIsConstrainedOnlyByExtraRtcAndOnlyWhereConfigured() {
        Route unicast = route(Family.IPV4, 65000, A, X);
        assertThat(gets(engine.connect("plain", RTC, EXTRA_RTC), unicast)).isTrue();

        Peer peer =
                engine.connect("pe", new PeerProfile(Set.of(RTC, EXTRA_RTC), Crossing.INTERNAL, Set.of(Family.IPV4)));
        peer.announce(Membership.defaultOf(RTC));
        assertThat(gets(peer, unicast)).isFalse();
        peer.announce(Membership.extraRtc(Family.IPV4, 65000, X));
        assertThat(gets(peer, unicast)).isTrue();
    }

    @Test
    void extraRtcComparesFamilyAndOriginAndMatchesAnyXxc() {
        Xxc noTarget = Xxc.of(0x2199_0000_0000_0000L, 1, 2);
        Peer peer = asking(Membership.extraRtc(Family.VPNV4, 7, noTarget));
        assertThat(gets(peer, route(Family.VPNV4, 7, noTarget))).isTrue();
        assertThat(gets(peer, route(Family.VPNV6, 7, noTarget))).isFalse();
        assertThat(gets(peer, route(Family.VPNV4, 8, noTarget))).isFalse();
    }

    @Test
    void fiftySixBitsMatchWithOrWithoutAnXxcAndFiftySevenOnlyWith() {
        Membership whole = Membership.extraRtc(Family.VPNV4, 65000, X);
        assertThat(gets(asking(cut(whole, 56)), route())).isTrue();
        assertThat(gets(asking(cut(whole, 57)), route())).isFalse();
        assertThat(gets(asking(cut(whole, 57)), route(X.withTransitivity(Transitivity.values()[3]))))
                .isTrue();
    }

    @Test
    void aPathWithNoOriginMatchesOnlyTheDefault() {
        Route aggregate = route(Family.VPNV4, Route.NO_ORIGIN, X);
        assertThat(gets(asking(Membership.extraRtc(Family.VPNV4, 0, X)), aggregate))
                .isFalse();
        assertThat(gets(asking(Membership.defaultOf(EXTRA_RTC)), aggregate)).isTrue();
    }

    @Test
    void aSettingMakesTheOriginIgnored() {
        engine = RtcEngine.builder().localAs(65000).ignoreOrigin(true).build();
        Peer peer = asking(Membership.extraRtc(Family.VPNV4, 7, X));
        assertThat(gets(peer, route(Family.VPNV4, 8, X))).isTrue();
        assertThat(gets(peer, route(Family.VPNV4, Route.NO_ORIGIN, X))).isTrue();
        assertThat(gets(peer, route(Family.VPNV6, 7, X))).isFalse();
    }

    @Test
    void transitivityAndIgnoredFieldsAreIdentityButDoNotMatch() {
        Xxc esImport = Xxc.of(0x0604_0000fde8_0102L, 0x030405060708090aL, 0);
        Membership noisy = Membership.extraRtc(Family.EVPN, 65000, Xxc.of(0x4604_0000fde8_0102L, esImport.word(1), 99));
        Peer peer = asking(noisy);
        peer.withdraw(Membership.extraRtc(Family.EVPN, 65000, esImport));
        assertThat(gets(peer, route(Family.EVPN, 65000, Xxc.of(0x8604_0000fde8_0102L, esImport.word(1), 5))))
                .isTrue();
        assertThat(engine.snapshot().memberships(peer)).containsExactly(noisy);
    }

    @Test
    void aPeerGetsTheUnionOfBothFormsAndWithNeitherEverything() {
        Peer both = asking(Membership.rtc(65000, A), Membership.extraRtc(Family.VPNV4, 65000, X));
        assertThat(gets(both, route(A))).isTrue();
        assertThat(gets(both, route(X))).isTrue();
        assertThat(gets(both, route(B))).isFalse();
        assertThat(gets(engine.connect("legacy"), route(B))).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "INTERNAL,true,STRIP,1111",
        "SAME_ADMINISTRATION,true,STRIP,1011",
        "OTHER_ADMINISTRATION,true,STRIP,1001",
        "INTERNAL,false,STRIP,1000",
        "OTHER_ADMINISTRATION,false,PASS,1001"
    })
    void anXxcThatWouldBeStrippedDrawsNothing(Boundary boundary, boolean capable, XxcMode mode, String byT) {
        var crossing = new Crossing(boundary, capable, mode, false, false);
        Peer peer = engine.connect("pe", new PeerProfile(Set.of(EXTRA_RTC), crossing, Set.of()));
        peer.announce(Membership.extraRtc(Family.VPNV4, 65000, X));
        for (int t = 0; t < 4; t++) {
            assertThat(gets(peer, route(X.withTransitivity(Transitivity.values()[t]))))
                    .isEqualTo(byT.charAt(t) == '1');
        }
    }

    @Test
    void aNonTransitiveTargetDrawsNothingForAnotherAs() {
        var target = new ExtendedCommunity(0x4302_0000_00000005L);
        var external = new PeerProfile(Set.of(RTC), Crossing.of(Boundary.SAME_ADMINISTRATION, true), Set.of());
        Peer peer = engine.connect("asbr", external);
        peer.announce(Membership.rtc(7, target));
        peer.announce(cut(Membership.rtc(7, target), 32));
        assertThat(gets(peer, route(target))).isFalse();
        assertThat(gets(asking(Membership.rtc(7, target)), route(target))).isTrue();
    }

    private Peer asking(Membership... memberships) {
        Peer peer = engine.connect("pe", RTC, EXTRA_RTC);
        for (Membership membership : memberships) {
            peer.announce(membership);
        }
        return peer;
    }

    /** Asks both ways, which must agree. */
    private boolean gets(Peer peer, Route route) {
        Snapshot snapshot = engine.publish().after();
        assertThat(snapshot.audience(route).contains(peer)).isEqualTo(snapshot.permits(peer, route));
        return snapshot.permits(peer, route);
    }

    private static Membership cut(Membership membership, int length) {
        Prefix nlri = membership.nlri().truncate(length);
        return Membership.of(membership.form(), nlri);
    }

    private static Route route(Community... communities) {
        return route(Family.VPNV4, 65000, communities);
    }

    private static Route route(Family family, long origin, Community... communities) {
        return Route.of(family, origin, Communities.of(communities));
    }
}

package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV6;
import static io.xrtc.bgp.testpeer.AfiSafi.MCAST_VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPLS;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.typed;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each family is reflected, keyed and filtered by its own rules. */
class FamiliesTest {
    private static final String ESI = "00112233445566778899";
    private static final String GROUP = " 20 c6336402 20 e8000001 20 c6336401 ";

    @AutoClose
    private final SocketLab lab = new SocketLab();

    /** In the fields after the RD, a K stands for a digit of the key, and a P for one that is no part of it. */
    static Stream<Arguments> routeTypes() {
        return Stream.of(
                arguments(EVPN, 1, "0K1122334455667788 9K 0000000K 0001P1"),
                arguments(EVPN, 2, "0P1122334455667788 9P 0000000K 30 02000000000K 00 0001P1"),
                arguments(EVPN, 2, ESI + "00000000 30 020000000001 20 0a00000K 0001P1 0002P1"),
                arguments(EVPN, 3, "0000000K 20 c633640K"),
                arguments(EVPN, 4, "001122334455667788 9K 80 20010db800000000000000000000000K"),
                arguments(EVPN, 5, "001122334455667788 9P 0000000K 1K 0K000000 0000000P 0001P1"),
                arguments(
                        EVPN,
                        5,
                        ESI + "00000000 3K 20010db8000K00000000000000000000" + "0P".repeat(2) + "00".repeat(14)
                                + "0001P1"),
                arguments(EVPN, 6, "0000000K 00 20 e800000K 20 c633640K 0P"),
                arguments(EVPN, 7, "001122334455667788 9K 0000000K 20 c633640K 20 e8000001 20 c6336401 0P"),
                arguments(EVPN, 8, "001122334455667788 9K 0000000K" + GROUP + "0000000P 0P 0P"),
                arguments(VPLS, 0, "000K 000K 000P 0001P1"),
                arguments(VPLS, 0, "c633640K"),
                arguments(MCAST_VPNV4, 1, "c633640K"),
                arguments(MCAST_VPNV4, 2, "0000fdeK"),
                arguments(MCAST_VPNV4, 3, "00 20 e800000K c633640K"),
                arguments(MCAST_VPNV4, 5, "20 0a00000K 20 e800000K"),
                arguments(MCAST_VPNV4, 6, "0000fdeK 20 0a00000K 20 e800000K"),
                arguments(MCAST_VPNV4, 7, "0000fdeK 20 0a00000K 20 e800000K"));
    }

    @ParameterizedTest
    @MethodSource("routeTypes")
    void aRouteIsKnownByItsKeyAlone(AfiSafi family, int type, String fields) {
        LabPeer source = lab.client().speaks(family);
        LabPeer pe = lab.client().speaks(family, RTC);
        LabPeer other = lab.client().speaks(family, RTC);
        lab.start();
        pe.ask(member(A));
        other.ask(member(B));
        String plain = fields.replaceAll("[KP]", "0");
        Nlri route = typed(family, type, RD + plain);
        for (MatchResult digit :
                Pattern.compile("[KP]").matcher(fields).results().toList()) {
            Nlri variant =
                    typed(family, type, RD + plain.substring(0, digit.start()) + "1" + plain.substring(digit.end()));
            source.announce(route, extended(A));
            assertThat(pe.news()).containsExactly(route.announced());
            source.withdraw(variant);
            assertThat(pe.news()).as(variant.octets()).hasSize(digit.group().equals("P") ? 1 : 0);
            source.withdraw(route);
            assertThat(pe.routes()).isEmpty();
            pe.news();
        }
        assertThat(other.news()).isEmpty();
    }

    @Test
    void anEthernetSegmentRouteIsDrawnByItsEsImportTarget() {
        LabPeer source = lab.client().speaks(EVPN);
        LabPeer pe = lab.client().speaks(EVPN, RTC);
        lab.start();
        Nlri segment = typed(EVPN, 4, RD + ESI + "20 c6336401");
        source.announce(segment, extended("0602112233445566"));
        assertThat(pe.routes()).isEmpty();
        pe.ask(member("0602112233445566"));
        assertThat(pe.routes()).containsExactly(segment);
    }

    @Test
    void aMulticastRouteWithoutATargetGoesToEveryRtcPeer() {
        LabPeer source = lab.client().speaks(MCAST_VPNV4);
        LabPeer pe = lab.client().speaks(MCAST_VPNV4, RTC);
        lab.start();
        Nlri leaf = typed(MCAST_VPNV4, 4, typed(MCAST_VPNV4, 2, RD + "0000fde8").octets() + "c6336401");
        source.announce(leaf);
        assertThat(pe.routes()).containsExactly(leaf);
    }

    @ParameterizedTest
    @CsvSource({"IPV4, 180a0102", "IPV4, 00", "IPV6, 2020010db8"})
    void unicastIsConstrainedOnlyByExtraRtcAndOnlyWhereTheConfigSaysSo(AfiSafi family, String prefix) {
        LabPeer source = lab.client().speaks(family);
        LabPeer free = lab.client().speaks(family, RTC, EXTRA_RTC);
        LabPeer bound = lab.client("extra-rtc-families = ['ipv4', 'ipv6']").speaks(family, RTC, EXTRA_RTC);
        lab.start();
        var route = new Nlri(family, prefix);
        source.announce(route, extended(A), xxcs(xtarget(0, 1)));
        bound.ask(RTC_DEFAULT);
        assertThat(free.routes()).containsExactly(route);
        assertThat(free.nextHopOf(route)).isEqualTo(family.nextHop);
        assertThat(bound.routes()).isEmpty();
        bound.ask(extraRtc(248, family, 65_000, xtarget(0, 1)));
        assertThat(bound.routes()).containsExactly(route);
        source.withdraw(route);
        assertThat(free.routes()).isEmpty();
        assertThat(bound.routes()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"IPV4", "VPNV4"})
    void anIpv6NextHopGoesOnlyToANeighborThatOffersToTakeIt(AfiSafi family) {
        LabPeer source = lab.client().speaks(family).offers(offer -> offer.extendedNextHop = true);
        LabPeer able = lab.client().speaks(family).offers(offer -> offer.extendedNextHop = true);
        LabPeer unable = lab.client().speaks(family);
        lab.start();
        Nlri route = family == IPV4 ? new Nlri(IPV4, "080a") : vpnv4(1);
        String nextHop = family == IPV4 ? IPV6.nextHop : VPNV6.nextHop;
        source.announce(route);
        lab.forgetNews();
        source.announce(route, reach(family, nextHop, route.octets()));
        assertThat(able.nextHopOf(route)).isEqualTo(nextHop);
        assertThat(unable.news()).containsExactly(route.withdrawn());
    }

    @ParameterizedTest
    @CsvSource({
        "EVPN, 0311" + RD + "0000000020c6336401",
        "VPLS, 0011" + RD + "000200010008000101",
        "MCAST_VPNV4, 010c" + RD + "c6336401"
    })
    void extraRtcConstrainsEachVpnFamilyByItsOwnEntries(AfiSafi family, String octets) {
        LabPeer source = lab.client().speaks(family);
        LabPeer pe = lab.client().speaks(family, EXTRA_RTC);
        lab.start();
        var route = new Nlri(family, octets);
        source.announce(route, xxcs(xtarget(0, 1)));
        pe.ask(extraRtc(248, VPNV6, 65_000, xtarget(0, 1)), extraRtc(248, family, 65_000, xtarget(0, 2)));
        assertThat(pe.routes()).isEmpty();
        pe.ask(extraRtc(248, family, 65_000, xtarget(0, 1)));
        assertThat(pe.routes()).containsExactly(route);
    }
}

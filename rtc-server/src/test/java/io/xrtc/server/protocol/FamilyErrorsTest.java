package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.unreach;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** RFC 7606 sections 5.3 and 7.11, for every family. */
class FamilyErrorsTest {
    /** A sound NLRI, and one that is whole but that its family does not allow. */
    private record Row(String sound, String illegal) {}

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer source = lab.client();
    private final LabPeer pe = lab.nonClient().offers(offer -> offer.extendedNextHop = true);

    private static Row row(AfiSafi family) {
        return switch (family) {
            case IPV4 -> new Row("18 0a0102", "21 0a01020300");
            case IPV6 -> new Row("20 20010db8", "81" + "20".repeat(17));
            case VPNV4 -> new Row("60" + LABEL + RD + "0a", "50" + LABEL + "00".repeat(7));
            case VPNV6 -> new Row("60" + LABEL + RD + "20", "d9" + LABEL + RD + "20".repeat(17));
            case EVPN -> new Row("03 11" + RD + "00000000 20 c6336401", "03 10" + RD + "00000000 18 c63364");
            case VPLS -> new Row("0011" + RD + "0002 0001 0008" + LABEL, "000e" + RD + "0003 0001 0008");
            case MCAST_VPNV4, MCAST_VPNV6 -> new Row("01 0c" + RD + "c6336401", "01 0b" + RD + "c63364");
            case RTC -> new Row("60 0000fde8 0002fde800000001", "18 0000fd");
            case EXTRA_RTC -> new Row("38 000180 0000fde8", "30 000180 0000fd");
        };
    }

    @ParameterizedTest
    @EnumSource
    void aBadAttributeWithdrawsAndTheSessionStays(AfiSafi family) {
        Nlri sound = startWithOneOf(family);
        source.announce(sound, origin(3));
        assertThat(pe.news()).containsExactly(sound.withdrawn());
        source.announce(sound);
        assertThat(pe.news()).containsExactly(sound.announced());
    }

    @ParameterizedTest
    @EnumSource
    void theSessionEndsWhereTheNextNlriCannotBeFound(AfiSafi family) {
        Nlri sound = startWithOneOf(family);
        String cut = sound.octets().substring(0, sound.octets().length() - 2);
        boolean dropsAlone = family.isTyped() || family == VPNV4 || family == VPNV6;
        for (String bad : dropsAlone ? List.of(cut) : List.of(hex(row(family).illegal), cut)) {
            for (String attribute : List.of(reach(family, family.nextHop, bad), unreach(family, bad))) {
                source.send(update(attribute + origin(0) + asPath()));
                assertThat(source.notification()).isEqualTo("0309" + attribute);
                assertThat(pe.news()).containsExactly(sound.withdrawn());
                source.join(sound);
                lab.forgetNews();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void noNextHopEndsTheSessionAndEachGoesOnInTheStandardForm(AfiSafi family) {
        Nlri sound = startWithOneOf(family);
        String v4 = "c6336407";
        String v6 = "20010db8000000000000000000000007";
        String local = "fe800000000000000000000000000007";
        String zeroRd = family == VPNV4 || family == VPNV6 ? "00".repeat(8) : "";
        for (int length = 0; length <= 255; length++) {
            String sent = switch (length) {
                case 4 -> v4;
                case 12 -> RD + v4;
                case 16 -> v6;
                case 24 -> RD + v6;
                case 32 -> v6 + local;
                case 48 -> RD + v6 + RD + local;
                default -> "01".repeat(length);
            };
            source.announce(sound, reach(family, sent, sound.octets()));
            if (sent.contains(v6)) {
                assertThat(pe.nextHopOf(sound)).isEqualTo(zeroRd + v6);
            } else if (sent.contains(v4) && family != AfiSafi.IPV6) {
                assertThat(pe.nextHopOf(sound))
                        .isEqualTo(zeroRd + (family == VPNV6 ? "00".repeat(10) + "ffff" : "") + v4);
            } else if (family.isMembership()) {
                assertThat(pe.nextHopOf(sound)).isEqualTo(Lab.ADDRESS);
            } else {
                assertThat(pe.routes()).as("a next hop of %d octets", length).isEmpty();
            }
        }
        assertThat(source.notification()).isNull();
    }

    /** RFC 2545 section 3. A PE on an unnumbered link sends these, and FRR ends its session over the first two. */
    @ParameterizedTest
    @EnumSource
    void aNextHopWithNoGlobalAddressIsNotSentOn(AfiSafi family) {
        Nlri sound = startWithOneOf(family);
        String rd = family == VPNV4 || family == VPNV6 ? "00".repeat(8) : "";
        String local = rd + "febf0000000000000000000000000007";
        for (String nextHop : List.of(local, local + local, rd + "00".repeat(16) + local)) {
            source.announce(sound);
            source.announce(sound, reach(family, nextHop, sound.octets()));
            if (family.isMembership()) {
                assertThat(pe.nextHopOf(sound)).isEqualTo(Lab.ADDRESS);
            } else {
                assertThat(pe.routes()).isEmpty();
                assertThat(lab.logged("no global address")).hasSize(1);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"VPNV4", "VPNV6", "EVPN", "VPLS", "MCAST_VPNV4", "MCAST_VPNV6"})
    void anIllegalNlriIsDroppedAloneWithACountAndOneLogLine(AfiSafi family) {
        Nlri sound = startWithOneOf(family);
        String illegal = hex(row(family).illegal);
        source.withdraw(sound);
        lab.forgetNews();

        source.announce(new Nlri(family, illegal + sound.octets() + illegal));

        assertThat(pe.news()).containsExactly(sound.announced());
        assertThat(source.notification()).isNull();
        assertThat(lab.state(source).refusedRoutes()).isEqualTo(2);
        assertThat(lab.logged("is dropped")).singleElement().asString().contains(source.address, illegal);
    }

    @ParameterizedTest
    @EnumSource(names = {"EVPN", "MCAST_VPNV4", "MCAST_VPNV6"})
    void aRouteOfAnUnknownTypeIsSkippedAndLoggedOnce(AfiSafi family) {
        Nlri sound = startWithOneOf(family);
        var both = new Nlri(family, hex("63 03 abcdef") + sound.octets());
        source.withdraw(both);
        assertThat(pe.news()).containsExactly(sound.withdrawn());
        source.announce(both);
        assertThat(pe.news()).containsExactly(sound.announced());
        assertThat(lab.logged("unknown type 99")).singleElement().asString().contains(source.address);
    }

    @Test
    void routesOfAFamilyThatWasNotNegotiatedAreIgnored() {
        source.speaks(VPNV4);
        pe.speaks(VPNV4, VPNV6);
        lab.start();
        source.announce(vpnv6(1));
        assertThat(pe.news()).isEmpty();
        assertThat(source.notification()).isNull();
        assertThat(lab.logged("not negotiated")).hasSize(1);
    }

    private Nlri startWithOneOf(AfiSafi family) {
        source.speaks(family);
        pe.speaks(family);
        lab.start();
        var sound = new Nlri(family, hex(row(family).sound));
        source.announce(sound);
        assertThat(pe.news()).containsExactly(sound.announced());
        return sound;
    }
}

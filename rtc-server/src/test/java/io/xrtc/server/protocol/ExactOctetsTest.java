package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV6;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.xrtc.bgp.testpeer.AfiSafi;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole messages, each octet of which is worked out from the RFCs. */
class ExactOctetsTest {
    private static final String MARKER = "ff".repeat(16);

    @AutoClose
    private final SocketLab lab = new SocketLab();

    @ParameterizedTest
    @CsvSource({"RTC, 84", "EXTRA_RTC, f1"})
    void aClientGetsTheDefaultMembershipAndThenEachEndOfRib(AfiSafi form, String safi) {
        LabPeer pe = lab.client().speaks(VPNV4, form).late();
        lab.start();
        pe.join();
        String membership = hex("""
                003a 02                      # 58 octets, UPDATE
                0000 0023                    # nothing withdrawn, 35 octets of attributes
                900e 000a 0001 %s            # MP_REACH_NLRI
                  04 7f000001 00             #   next hop: our end of the session
                  00                         #   a prefix of no bits
                4001 01 00                   # ORIGIN IGP
                4002 00                      # an empty AS_PATH
                4005 04 00000064             # LOCAL_PREF 100
                8009 04 c00002fe             # ORIGINATOR_ID: ourselves
                """.formatted(safi));
        assertThat(pe.updates())
                .containsExactly(
                        MARKER + membership,
                        MARKER + hex("001e 02 0000 0007 900f 0003 0001") + safi,
                        MARKER + hex("001e 02 0000 0007 900f 0003 0001 80"));
    }

    @Test
    void aReflectedRouteGainsItsOriginatorAndOurClusterAndNothingElse() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client();
        lab.start();
        pe.ask(member(A));
        source.send(MARKER + hex("""
                0053 02 0000 003c
                4001 01 00  4002 00  4005 04 000000c8
                c010 08 0002fde800000001     # target:65000:1
                800e 20 0001 80
                  0c 0000000000000000 c6336401 00
                  70 000101 0000fde800000001 0a0102
                """));
        assertThat(pe.updates()).containsExactly(MARKER + hex("""
                0062 02 0000 004b
                900e 0020 0001 80                      # MP_REACH_NLRI comes first (RFC 7606 5.1)
                  0c 0000000000000000 c6336401 00      #   the PE's own next hop
                  70 000101 0000fde800000001 0a0102    #   label 16, 65000:1:10.1.2.0/24
                4001 01 00  4002 00  4005 04 000000c8
                8009 04 0a000001                       # ORIGINATOR_ID
                800a 04 c00002fe                       # CLUSTER_LIST
                c010 08 0002fde800000001
                """));
        pe.withdraw(member(A));
        assertThat(pe.updates())
                .containsExactly(
                        MARKER + hex("002d 02 0000 0016 900f 0012 0001 80  70 800000 0000fde800000001 0a0102"));
    }

    @Test
    void underAddPathAMembershipFollowsItsPathIdentifier() {
        LabPeer pe = lab.client();
        LabPeer upstream = lab.nonClient().offers(offer -> offer.addPath = true);
        lab.start();
        pe.ask(member(A));
        assertThat(upstream.updates()).containsExactly(MARKER + hex("""
                0051 02 0000 003a
                900e 001a 0001 84  04 c6336401 00
                  00000001                             # the path identifier
                  60 0000fde8 0002fde800000001         # origin 65000 target:65000:1
                4001 01 00  4002 00  4005 04 00000064  8009 04 0a000001  800a 04 c00002fe
                """));
        pe.withdraw(member(A));
        assertThat(upstream.updates())
                .containsExactly(
                        MARKER + hex("002f 02 0000 0018 900f 0014 0001 84  00000001 60 0000fde8 0002fde800000001"));
    }

    @Test
    void ourOpenOffersBothFormsAndXxcs() {
        lab.client();
        lab.start();
        assertThat(lab.open).contains(hex("01 04 0001 00 84"), hex("01 04 0001 00 f1"), hex("ef 00"));
    }

    @Test
    void overIpv6TheNextHopOfAMembershipHasSixteenOctets() {
        assumeTrue(hasIpv6Loopback(), "skipped: this machine has no ::1");
        LabPeer pe = lab.client();
        pe.address = "::1";
        lab.listen = "[::1]:0";
        lab.start();
        assertThat(pe.nextHopOf(RTC_DEFAULT)).isEqualTo("00".repeat(15) + "01");
        pe.announce(member(A), reach(RTC, IPV6.nextHop, member(A).octets()));
        pe.announce(vpnv4(1), extended(A));
        assertThat(lab.state(pe).entries()).isEqualTo(1);
        assertThat(lab.state(pe).received()).isEqualTo(1);
    }

    @Test
    void anExtraRtcMembershipIsItsFamilyItsOriginAndAPrefixOfAnXxc() {
        LabPeer pe = lab.client().speaks(VPNV4, EXTRA_RTC);
        LabPeer outside = lab.external(64_500).speaks(VPNV4, EXTRA_RTC);
        lab.start();
        pe.send(MARKER + hex("""
                0051 02 0000 003a
                800e 29 0001 f1  04 c6336401 00
                  f7 0001 80 0000fde8                  # 247 bits: VPNv4 from AS 65000
                  0202 0000fde8                        # an AS-specific Route Target of AS 65000,
                  0000000000000000 0000000000000000 0007   # whose last bit is spare
                4001 01 00  4002 00  4005 04 00000064
                """));
        assertThat(outside.updates()).containsExactly(MARKER + hex("""
                0051 02 0000 003a
                900e 0029 0001 f1  04 7f000001 00
                  f7 0001 80 0000fde8  0202 0000fde8  0000000000000000 0000000000000000 0006
                4001 01 00  4002 06 02 01 0000fde8
                """));
    }

    @Test
    void theCodePointsAreSettings() {
        LabPeer source = lab.client();
        LabPeer outside = lab.external(64_500).speaks(VPNV4);
        lab.start(
                "[code-points]",
                "extra-rtc-afi = 2",
                "extra-rtc-safi = 250",
                "xxc-attribute = 254",
                "xxc-capability = 240");
        assertThat(lab.open).contains(hex("01 04 0002 00 fa"), hex("f0 00")).doesNotContain(hex("01 04 0001 00 f1"));
        // Its capability 239 now means nothing, and attribute 255 is unknown.
        source.announce(vpnv4(1), attribute(0xC0, 254, xtarget(0, 1)), attribute(0xC0, 255, xtarget(1, 2)));
        source.announce(vpnv4(2), attribute(0xC0, 254, xtarget(3, 1)));
        assertThat(outside.routes()).containsExactly(vpnv4(1));
        assertThat(outside.attributesOf(vpnv4(1)))
                .endsWith(attribute(0xC0, 254, xtarget(0, 1)), attribute(0xE0, 255, xtarget(1, 2)));
    }

    private static boolean hasIpv6Loopback() {
        try (var probe = new Socket()) {
            probe.bind(new InetSocketAddress("::1", 0));
            return true;
        } catch (IOException none) {
            return false;
        }
    }
}

package io.xrtc.bgp.wire;

import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardingTest {
    private static final String RD = "0000fde800000001";
    private static final String VPN = "70 003e81" + RD + "0a0102";
    private static final String MAC_IP =
            "02" + sized(1, RD + "00112233445566778899 00000000 30 00005e005301 20 0a010105 002774 00c350");
    private static final String MULTICAST = "03" + sized(1, RD + "00000000 20 c0000201");
    private static final PathAttributes VXLAN = with(PathAttributes.NONE, 16, "0002fde800000001 030c000000000008");

    @Test
    void theEncapsulationTellsALabelFromAVni() {
        Forwarding mpls = read(Family.EVPN, MAC_IP, PathAttributes.NONE);
        assertThat(mpls.labels()).containsExactly(631, 3125);
        assertThat(mpls.vnis()).isEmpty();
        assertThat(mpls.esi()).isEqualTo("00:11:22:33:44:55:66:77:88:99");

        PathAttributes tunnel = with(PathAttributes.NONE, 23, "0008 000c 060a 00000000 0001 c0000201");
        for (PathAttributes path : List.of(VXLAN, tunnel)) {
            assertThat(read(Family.EVPN, MAC_IP, path).vnis()).containsExactly(10100, 50000);
            assertThat(read(Family.EVPN, MAC_IP, path).labels()).isEmpty();
        }
    }

    @Test
    void eachFamilyHasItsLabelInItsOwnPlace() {
        assertThat(read(Family.VPNV4, VPN, VXLAN).labels()).containsExactly(1000);
        assertThat(read(Family.VPLS, "0011" + RD + "0002 0001 0008 003e81", VXLAN)
                        .labels())
                .containsExactly(1000);
        assertThat(read(Family.IPV4, "08 0a", VXLAN).labels()).isEmpty();
    }

    @Test
    void aPrefixRouteHasAGatewayAndAZeroEsiIsNone() {
        String nlri = "05" + sized(1, RD + "00".repeat(14) + "18 0a020200 0a000001 00c350");
        assertThat(read(Family.EVPN, nlri, VXLAN))
                .isEqualTo(new Forwarding(List.of(), List.of(50000), null, "10.0.0.1", null, List.of(), null));
    }

    @Test
    void aMulticastRouteHasItsVniInTheTunnel() {
        Forwarding route = read(Family.EVPN, MULTICAST, with(VXLAN, 22, "00 06 002774 c0000201"));
        assertThat(route.pmsiTunnel()).hasToString("ingress-replication 192.0.2.1, vni 10100");
        assertThat(route.hasVni(10100)).isTrue();
        assertThat(route.hasVni(631)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            01 00 000000                             | no-tunnel, leaf information required
            00 01 000000 c0000201 0000 0007 c0000202 | rsvp-te-p2mp p2mp-id 192.0.2.1 tunnel-id 7 extended-tunnel-id 192.0.2.2
            00 02 000000 06 0001 04 c0000201 0002 abcd | mldp-p2mp root 192.0.2.1 opaque 0xabcd
            00 03 000000 c0000201 e8010101           | pim-ssm sender 192.0.2.1 group 232.1.1.1
            00 06 003e80 c0000201                    | ingress-replication 192.0.2.1, label 1000
            00 c8 000000 abcd                        | type-200 0xabcd
            """)
    void eachTunnelTypeHasItsIdentifier(String value, String text) {
        assertThat(PmsiTunnel.read(bytes(value), false)).hasToString(text);
    }

    @Test
    void aTransposedSidIsMadeWholeFromTheLabelField() {
        String attribute = service(5, "0013", "20 10 10 00 10 30");
        assertThat(PrefixSid.read(bytes(attribute)).sids().get(0))
                .hasToString("2001:db8:1:: End.DT4, L3 service, structure 32/16/16/0, 16 bits at 48 in the label");

        Forwarding route = read(Family.VPNV4, VPN, with(PathAttributes.NONE, 40, attribute));
        assertThat(route.sids()).extracting(ServiceSid::sid).containsExactly("2001:db8:1:3e::");
        assertThat(route.labels()).isEmpty();
    }

    @Test
    void eachEvpnSidTakesItsOwnLabelField() {
        String layer2 = service(6, "0017", "20 10 18 00 18 30");
        PathAttributes both = with(PathAttributes.NONE, 40, service(5, "0040", "20 10 18 00 18 30") + layer2);
        assertThat(read(Family.EVPN, MAC_IP, both).sids())
                .extracting(sid -> sid.sid() + " " + sid.behavior())
                .containsExactly("2001:db8:1:c3:5000:: End.DT46 with NEXT-CSID", "2001:db8:1:27:7400:: End.DT2U");

        PathAttributes flooding = with(with(PathAttributes.NONE, 40, layer2), 22, "00 06 abcd00 c0000201");
        assertThat(read(Family.EVPN, MULTICAST, flooding).sids().get(0).sid()).isEqualTo("2001:db8:1:abcd::");
    }

    @Test
    void aLabelIndexComesWithItsRanges() {
        assertThat(PrefixSid.read(bytes("01 0007 00 0000 00000065 03 0008 0000 003e80 001f40")))
                .isEqualTo(new PrefixSid(101L, List.of("16000-23999"), List.of()));
    }

    @Test
    void aMalformedAttributeIsRefusedAloneAndAbsentFromARoute() {
        assertThatIllegalArgumentException().isThrownBy(() -> PmsiTunnel.read(bytes("0006"), false));
        assertThatIllegalArgumentException().isThrownBy(() -> PrefixSid.read(bytes("01 0007 00")));
        PathAttributes path = with(with(PathAttributes.NONE, 22, "0006"), 40, "01 0007 00");
        assertThat(read(Family.VPNV4, VPN, path)).isEqualTo(read(Family.VPNV4, VPN, PathAttributes.NONE));
    }

    private static String service(int type, String behavior, String structure) {
        String information = "00 20010db8000100000000000000000000 00" + behavior + "00 01" + sized(2, structure);
        return "%02x".formatted(type) + sized(2, "00 01" + sized(2, information));
    }

    private static PathAttributes with(PathAttributes path, int type, String value) {
        return path.with(0xC0, type, bytes(value));
    }

    private static Forwarding read(Family family, String nlri, PathAttributes path) {
        return Forwarding.of(family, bytes("ff" + nlri), 1, path);
    }
}

package io.xrtc.core.community;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.xrtc.core.community.TypedXxc.EsiEvi;
import io.xrtc.core.community.TypedXxc.Overlay;
import java.math.BigInteger;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedFormsTest {
    private static final String ESI_TEXT = "00:11:22:33:44:55:66:77:88:99";
    private static final Esi ESI = Esi.parse(ESI_TEXT);

    private final Inet4Address ipv4 = (Inet4Address) InetAddress.getByName("192.0.2.1");
    private final Inet6Address ipv6 = (Inet6Address) InetAddress.getByName("2001:db8::1");

    TypedFormsTest() throws UnknownHostException {}

    @Test
    void eachXxcTypeIsBuiltFromItsFieldsAndTakenApartAgain() {
        Map.of(
                        "xtarget:ipv6:[2001:db8::1]:7",
                        new TypedXxc.Ipv6Specific(TypedXxc.ROUTE_TARGET, ipv6, 7),
                        "xtarget:ipv4:192.0.2.1:10",
                        new TypedXxc.Ipv4Specific(2, ipv4, BigInteger.TEN),
                        "xxc:as:0xff:4294967295:1",
                        new TypedXxc.AsSpecific(255, 4294967295L, BigInteger.ONE),
                        "xtarget:evpn-as:65000:4294967295",
                        new TypedXxc.EvpnAs(65000, 4294967295L),
                        "xtarget:evpn-ipv4:192.0.2.1:100",
                        new TypedXxc.EvpnIpv4(ipv4, 100),
                        "xtarget:evpn-ipv6:[2001:db8::1]:100",
                        new TypedXxc.EvpnIpv6(ipv6, 100),
                        "xtarget:es-import:65000:" + ESI_TEXT,
                        new TypedXxc.EsImport(65000, ESI),
                        "xtarget:esi-evi:65000:" + ESI_TEXT + ":9",
                        new EsiEvi(65000, ESI, 9),
                        "xtarget:overlay:65000:manual:evi:3:10",
                        new Overlay(65000, true, 4, 3, BigInteger.TEN))
                .forEach((text, typed) -> {
                    assertThat(typed.toXxc()).hasToString(text);
                    assertThat(TypedXxc.of(Xxc.parse(text + "@one-time"))).contains(typed);
                });
    }

    @Test
    void eachExtendedTypeIsBuiltFromItsFieldsAndTakenApartAgain() {
        Map.of(
                        "target:65535:4294967295",
                                new TypedExtended.TwoOctetAs(true, TypedExtended.ROUTE_TARGET, 65535, 4294967295L),
                        "0x4004000100000002", new TypedExtended.TwoOctetAs(false, 4, 1, 2),
                        "origin:192.0.2.1:7", new TypedExtended.Ipv4Specific(true, TypedExtended.ROUTE_ORIGIN, ipv4, 7),
                        "0x4202ffffffffffff", new TypedExtended.FourOctetAs(false, 2, 4294967295L, 65535),
                        "0x4302000000000005", new TypedExtended.Opaque(false, 2, 5),
                        "0x400220010db80000000000000000000000010007", new TypedExtended.Ipv6Specific(false, 2, ipv6, 7))
                .forEach((text, typed) -> {
                    assertThat(typed.toCommunity()).isEqualTo(Community.parse(text));
                    assertThat(TypedExtended.of(Community.parse(text))).contains(typed);
                });
    }

    @Test
    void anUnknownTypeHasNoTypedForm() {
        assertThat(TypedXxc.of(Xxc.parse("xxc:40:2:1"))).isEmpty();
        assertThat(TypedXxc.of(Xxc.parse("xxc:evpn:7:1"))).isEmpty();
        assertThat(TypedExtended.of(Community.parse("ext:0x80:2:1"))).isEmpty();
        assertThat(TypedExtended.of(Community.parse("xtarget:as:1:1"))).isEmpty();
    }

    @Test
    void aMappedAddressStaysAnIpv6Address() {
        var xxc = Xxc.parse("xtarget:ipv6:[::ffff:192.0.2.1]:1");
        assertThat(TypedXxc.of(xxc).orElseThrow().toXxc()).isEqualTo(xxc);
    }

    @Test
    void zeroFieldsAreIgnoredOnReceiptYetKept() {
        var esImport = Xxc.parse("0x06040000fde800112233445566778899ffffffffffffffff");
        var esiEvi = Xxc.parse("0x06050000fde80011223344556677889900000009ffffffff");
        assertThat(TypedXxc.of(esImport)).contains(new TypedXxc.EsImport(65000, ESI));
        assertThat(esiEvi.matchKey())
                .isEqualTo(new EsiEvi(65000, ESI, 9).toXxc())
                .isNotEqualTo(esiEvi);
        assertThat(CommunityPrefix.of(esImport.matchKey()).matches(esImport)).isTrue();
    }

    @Test
    void asZeroIsValid() {
        assertThat(new TypedXxc.AsSpecific(2, 0, BigInteger.ONE).toXxc()).hasToString("xtarget:as:0:1");
    }

    @Test
    void aFieldThatDoesNotFitIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new TypedXxc.EvpnAs(1, 1L << 32))
                .withMessage("the Ethernet Tag is 0 to 4294967295, not 4294967296");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new TypedXxc.AsSpecific(2, 1, BigInteger.TWO.pow(144)))
                .withMessageContaining("0 to 2^144-1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new TypedExtended.TwoOctetAs(true, 2, 65536, 1))
                .withMessage("the two-octet AS number is 0 to 65535, not 65536");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Esi(BigInteger.valueOf(-1)))
                .withMessageContaining("ESI");
    }

    @ParameterizedTest
    @CsvSource({
        "VID,0,4095",
        "VXLAN,1,16777215",
        "NVGRE,2,16777215",
        "I_SID,3,16777215",
        "EVI,4,4294967295",
        "DUAL_VID,5,4294967295"
    })
    void anOverlayTargetIsDerivedFromAnIdentifierOfItsSpace(OverlaySpace space, long code, long greatest) {
        assertThat(Overlay.derive(65000, space, 0, greatest).toXxc())
                .isEqualTo(Xxc.of(0x0606_0000fde8_0000L | (code << 8), 0, greatest));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Overlay.derive(65000, space, 0, greatest + 1))
                .withMessageContaining("0 to " + greatest);
    }

    @ParameterizedTest
    @CsvSource({
        "65000:4294967295,4294967295",
        "192.0.2.1:7,7",
        "100000:7,7",
        "xtarget:as:1:0x1200000034,52",
        "xtarget:evpn-as:1:9,9"
    })
    void anEsiEviTargetTakesTheLastFourOctetsOfTheLocalAdministrator(String eviTarget, long eviRt) {
        assertThat(EsiEvi.derive(1, ESI, Community.parse(eviTarget))).isEqualTo(new EsiEvi(1, ESI, eviRt));
    }

    @ParameterizedTest
    @CsvSource({"origin:1:1", "es-import:00:11:22:33:44:55"})
    void anEsiEviTargetNeedsATargetWithALocalAdministrator(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> EsiEvi.derive(1, ESI, Community.parse(text)));
    }

    @Test
    void theRegistriesHaveTheirRanges() {
        var free = Allocation.FIRST_COME_FIRST_SERVED;
        var experimental = Allocation.EXPERIMENTAL;
        var standards = Allocation.STANDARDS_ACTION;
        Map.of(31, free, 32, experimental, 47, experimental, 48, standards)
                .forEach(
                        (type, policy) -> assertThat(Allocation.ofXxcType(type)).isEqualTo(policy));
        Map.of(
                        0x82,
                        free,
                        0x83,
                        experimental,
                        0x8f,
                        experimental,
                        0x90,
                        standards,
                        0xbf,
                        standards,
                        0xc0,
                        experimental,
                        0xd0,
                        standards)
                .forEach((type, policy) ->
                        assertThat(Allocation.ofExtendedType(type)).isEqualTo(policy));
        assertThat(Allocation.ofSubType(191)).isEqualTo(free);
        assertThat(Allocation.ofSubType(192)).isEqualTo(Allocation.IETF_REVIEW);
        assertThat(Community.parse("xtarget:evpn-as:1:1").typeName()).isEqualTo("EVPN AS-Specific Route Target");
    }

    @ParameterizedTest
    @CsvSource({"0x00,false,true", "0x40,false,false", "0x80,true,true", "0xc0,true,false"})
    void theTypeOctetHoldsTheAuthorityAndTransitiveBits(long type, boolean authority, boolean transitive) {
        var community = new ExtendedCommunity(type << 56);
        assertThat(community.hasAuthorityBit()).isEqualTo(authority);
        assertThat(community.isTransitive()).isEqualTo(transitive);
    }
}

package io.xrtc.core.community;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.xrtc.core.Membership;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DerivationTest {
    private static final Community VPN = Community.parse("target:65000:1");

    @ParameterizedTest
    @ValueSource(strings = {"00", "01", "02", "43", "06", "0a", "4a"})
    void derivingChangesTheSubTypeAlone(String type) {
        assertDerives("0x" + type + "02010203040506", "0x" + type + "15010203040506");
    }

    @Test
    void anIpv6TargetGetsTheType0x0015() {
        assertDerives("0x000220010db80000000000000000000000010007", "0x001520010db80000000000000000000000010007");
    }

    @Test
    void theRegistrySaysWhatIsATargetNotTheSubType() {
        assertThat(IntStream.range(0, 0x10000).filter(type -> new ExtendedCommunity((long) type << 48).isRouteTarget()))
                .containsExactly(0x0002, 0x0102, 0x0202, 0x0602, 0x0a02, 0x4302, 0x4a02);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            origin:65000:1     | no Route Target; its type is Two-Octet AS-Specific Route Origin
            0x4002fde800000001 | no Route Target
            derived:65000:1    | derived already, from target:65000:1
            target:uuid:0x1:1  | UUID-based Route Target, for which no derived type is assigned
            xtarget:as:65000:1 | XXC Route Target, for which no derived type is assigned
            """)
    void whatHasNoDerivationIsRefused(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Derivation.derive(Community.parse(text)))
                .withMessageContaining(cause);
    }

    @Test
    void subType0x15OfAnotherTypeIsNotDerived() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Derivation.reverse(Community.parse("0x0315000000000001")))
                .withMessageContaining("not RT-derived");
    }

    // Section 5.1: a type 7 route goes to the PEs of one segment, and names its EVI in either way.
    @ParameterizedTest
    @CsvSource({"65000:1,0x060afde800000001", "192.0.2.1:7,0x060bc00002010007", "100000:7,0x060c000186a00007"})
    void anEvpnRouteNamesItsEviByEviRtOrByDerivation(String eviTarget, String eviRt) {
        Community evi = Community.parse(eviTarget);
        Community segment = Community.parse("es-import:00:11:22:33:44:55");
        assertThat(Derivation.eviRt(evi)).contains(Community.parse(eviRt));
        for (Community name : List.of(Community.parse(eviRt), Derivation.derive(evi))) {
            var route = Communities.of(segment, name);
            assertThat(namedVpns(route)).containsExactly(evi);
            assertThat(draws(segment.toString(), route)).isTrue();
            assertThat(draws(eviTarget, route)).isFalse();
        }
    }

    // Section 5.2.
    @Test
    void aLeafRouteReachesOnlyTheControllerYetNamesItsVpn() {
        var leaf = Communities.of(Community.parse("target:192.0.2.100:0"), Derivation.derive(VPN));
        assertThat(draws("target:192.0.2.100:0", leaf)).isTrue();
        assertThat(draws("target:65000:1", leaf)).isFalse();
        assertThat(namedVpns(leaf)).containsExactly(VPN);
    }

    // Section 5.3: a PE without RTC lists its imports, translated, on a route that no VRF may import.
    @Test
    void translatedTargetsOfALegacyPeBecomeItsMembershipsAndDrawNothing() {
        List<Community> imports = List.of(VPN, Community.parse("192.0.2.1:7"));
        var filterRoute =
                Communities.of(imports.stream().map(Derivation::derive).toList());
        assertThat(draws("*", filterRoute)).isFalse();
        assertThat(namedVpns(filterRoute).stream()
                        .map(target -> Membership.rtc(65000, (ExtendedCommunity) target)
                                .toString()))
                .containsExactly("origin 65000 target:65000:1", "origin 65000 target:192.0.2.1:7");
    }

    private static void assertDerives(String targetText, String derivedText) {
        Community target = Community.parse(targetText);
        Community derived = Community.parse(derivedText);
        assertThat(Derivation.derive(target)).isEqualTo(derived);
        assertThat(Derivation.reverse(derived)).isEqualTo(target);
        assertThat(Derivation.isDerived(target)).isFalse();
        assertThat(derived.isRouteTarget()).isFalse();
    }

    private static List<Community> namedVpns(Communities route) {
        return route.all().stream()
                .map(Derivation::namedTarget)
                .flatMap(Optional::stream)
                .toList();
    }

    private static boolean draws(String membership, Communities route) {
        return route.all().stream()
                .filter(Community::isRouteTarget)
                .anyMatch(Membership.parse(membership).community()::matches);
    }
}

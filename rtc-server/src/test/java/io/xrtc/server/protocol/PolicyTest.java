package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.IPV6;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.xrtc.bgp.testpeer.Nlri;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Route policy on sessions, and RT-derived communities. */
class PolicyTest {
    private static final Nlri ROUTE = vpnv4(1);
    private static final String DERIVED_A = "0015fde800000001";
    private static final String IN = "[[neighbor.policy-in]]";
    private static final String OUT = "[[neighbor.policy-out]]";

    @AutoClose
    private final SocketLab lab = new SocketLab();

    static Stream<Arguments> patterns() {
        return Stream.of(
                arguments("target:65000:*", extended(B)),
                arguments("target:[2001:db8::1]:7", attribute(0xC0, 25, "0002" + IPV6.nextHop + "0007")),
                arguments("xtarget:as:65000:*", xxcs(xtarget(2, 9))),
                arguments("non-transitive", extended("4300000000000002")),
                arguments("community:65000:1", standard("fde80001")),
                arguments("large:65000:1:*", attribute(0xC0, 32, hex("0000fde8 00000001 00000002"))));
    }

    @ParameterizedTest
    @MethodSource("patterns")
    void aRouteThatComesToMatchARejectingRuleIsWithdrawn(String pattern, String attribute) {
        String rule = "name = 'unwanted'\nmatch = ['" + pattern + "']\naction = 'reject'";
        LabPeer guarded = lab.client(IN, rule, OUT, rule).speaks(VPNV4);
        LabPeer plain = lab.client().speaks(VPNV4);
        lab.start();
        guarded.announce(vpnv4(1));
        plain.announce(vpnv4(2));
        lab.forgetNews();
        guarded.announce(vpnv4(1), attribute);
        plain.announce(vpnv4(2), attribute);
        assertThat(plain.news()).containsExactly(vpnv4(1).withdrawn());
        assertThat(guarded.news()).containsExactly(vpnv4(2).withdrawn());
        assertThat(lab.state(guarded).refusedRoutes()).isEqualTo(1);
        assertThat(lab.logged("unwanted")).singleElement().asString().contains(guarded.address);
    }

    @Test
    void filtersSeeTheRouteAsInboundPolicyLeftIt() {
        LabPeer source = lab.client(IN, "remove = ['target:65000:1']", "add = ['target:65000:2']");
        LabPeer ofA = lab.client();
        LabPeer ofB = lab.client();
        lab.start();
        ofA.ask(member(A));
        ofB.ask(member(B));
        source.announce(ROUTE, extended(A));
        assertThat(ofA.news()).isEmpty();
        assertThat(ofB.attributeOf(ROUTE, 16)).isEqualTo(extended(B));
    }

    @Test
    void outboundPolicyActsAfterTheFilterAndForItsNeighborAlone() {
        LabPeer source = lab.client();
        LabPeer edited = lab.client(OUT, "remove = ['target:*']", "add = ['target:65000:2', 'no-export']");
        LabPeer plain = lab.client();
        lab.start();
        Stream.of(edited, plain).forEach(pe -> pe.ask(member(A)));
        source.announce(ROUTE, extended(A));
        assertThat(edited.attributesOf(ROUTE)).contains(extended(B), standard("ffffff01"));
        assertThat(plain.attributesOf(ROUTE)).contains(extended(A)).doesNotContain(standard("ffffff01"));
    }

    @Test
    void policyMayGiveARouteItsFirstExtendedCommunity() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client(OUT, "add = ['origin:65000:9']").speaks(VPNV4);
        lab.start();
        source.announce(ROUTE);
        assertThat(pe.attributeOf(ROUTE, 16)).isEqualTo(extended("0003fde800000009"));
    }

    @Test
    void policyMaySetTheTransitivityBeforeTheBoundaryActs() {
        LabPeer source = lab.client();
        LabPeer outside = lab.external(64_500, OUT, "match = ['xtarget:as:65000:1']", "set-transitivity = 'one-time'")
                .speaks(VPNV4);
        lab.start();
        source.announce(ROUTE, xxcs(xtarget(1, 1), xtarget(1, 2)));
        assertThat(outside.attributeOf(ROUTE, 255)).isEqualTo(xxcs(xtarget(3, 1)));
    }

    @Test
    void aDerivedCommunityNamesItsVpnAndDrawsNothing() {
        LabPeer leaf = lab.client(
                IN, "match = ['target:65000:1']", "attach-derived = true", IN, "remove = ['target:65000:1']");
        LabPeer controller = lab.client();
        LabPeer pe = lab.client();
        lab.start();
        controller.ask(member(B));
        pe.ask(member(A), member(DERIVED_A), rtc(48, 65_000, DERIVED_A));
        leaf.announce(ROUTE, extended(A, B));
        assertThat(controller.attributeOf(ROUTE, 16)).isEqualTo(extended(B, DERIVED_A));
        assertThat(pe.news()).isEmpty();
    }

    @Test
    void oneLineStripsDerivedCommunitiesFromAnExternalNeighbor() {
        LabPeer outside = lab.external(64_500, "strip-derived = true");
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        outside.announce(ROUTE, extended(DERIVED_A, B), attribute(0xC0, 25, "0015" + IPV6.nextHop + "0007"));
        assertThat(pe.attributeOf(ROUTE, 16)).isEqualTo(extended(B));
        assertThat(pe.attributeOf(ROUTE, 25)).isNull();
    }
}

package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV6;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which communities cross which session: sections 3, 4 and 15 of the XXC draft, and section 6 of 4360-bis. */
class TransitivityTest {
    private static final Nlri ROUTE = vpnv4(1);

    /** Link bandwidth, whose type has the non-transitive bit. */
    private static final String LOCAL = "4004fde847c35000";

    @AutoClose
    private final SocketLab lab = new SocketLab();

    /** The last two columns are T as the neighbor is sent it, and as we keep it from the neighbor; -1 is not at all. */
    @ParameterizedTest
    @CsvSource({
        "internal, 0, 0, 0", "internal, 1, 1, 1", "internal, 2, 2, 2", "internal, 3, 3, 3",
        "member, 0, 0, 0", "member, 1, 1, 1", "member, 2, 2, 2", "member, 3, 3, 3",
        "same administration, 0, 0, 0", "same administration, 1, -1, -1", "same administration, 2, 2, 2",
                "same administration, 3, 3, 3",
        "other, 0, 0, 0", "other, 1, -1, -1", "other, 2, -1, -1", "other, 3, 3, 2",
        "route server, 0, 0, 0", "route server, 1, -1, -1", "route server, 2, -1, -1", "route server, 3, 3, 3"
    })
    void eachTransitivityCrossesItsBoundaries(String kind, int transitivity, int out, int in) {
        LabPeer inside = lab.client().speaks(VPNV4);
        LabPeer neighbor = neighbor(kind).speaks(VPNV4);
        lab.start(Lab.CONFEDERATION);
        assertCrosses(inside, neighbor, transitivity, out, in);
    }

    /** As above; -2 is that the whole route stays behind. */
    @ParameterizedTest
    @CsvSource({
        "strip, 0, 0, 0",
        "strip, 1, -1, -1",
        "strip, 2, -1, -1",
        "strip, 3, -1, -1",
        "strict, 0, -2, -1",
        "strict, 1, -2, -1",
        "pass, 0, 0, 0",
        "pass, 1, 1, 1",
        "pass, 3, 3, 3"
    })
    void theModeRulesANeighborWithoutTheCapability(String mode, int transitivity, int out, int in) {
        LabPeer inside = lab.client().speaks(VPNV4);
        LabPeer neighbor = lab.client("xxc-mode = '" + mode + "'").speaks(VPNV4).offers(offer -> offer.xxc = false);
        lab.start();
        assertCrosses(inside, neighbor, transitivity, out, in);
    }

    @Test
    void aOneTimeXxcEntersOneAdministrationAndNoFurther() {
        LabPeer first = lab.external(64_500);
        LabPeer ours = lab.external(64_501, "same-administration = true").speaks(VPNV4);
        LabPeer further = lab.external(64_502).speaks(VPNV4);
        lab.start();
        first.announce(ROUTE, xxcs(xtarget(3, 1), xtarget(0, 2)));
        assertThat(ours.attributeOf(ROUTE, 255)).isEqualTo(xxcs(xtarget(2, 1), xtarget(0, 2)));
        assertThat(further.attributeOf(ROUTE, 255)).isEqualTo(xxcs(xtarget(0, 2)));
    }

    @Test
    void whatANeighborMayNotSeeDrawsNothingForIt() {
        String opaqueTarget = "4302000000000001";
        LabPeer source = lab.client();
        LabPeer inside = lab.client().speaks(VPNV4, RTC, EXTRA_RTC);
        LabPeer outside = lab.external(64_500).speaks(VPNV4, RTC, EXTRA_RTC);
        lab.start();
        source.announce(vpnv4(1), xxcs(xtarget(2, 1)));
        source.announce(vpnv4(2), extended(opaqueTarget));
        Stream.of(inside, outside)
                .forEach(pe -> pe.ask(extraRtc(248, VPNV4, 65_000, xtarget(0, 1)), member(opaqueTarget)));
        assertThat(inside.routes()).hasSize(2);
        assertThat(outside.routes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "1, 2, 2", "3, 2, 3", "3, 0, 0"})
    void ofDuplicateXxcsTheFurthestGoesOnAndNothingIsLogged(int first, int second, int kept) {
        LabPeer source = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(ROUTE, xxcs(xtarget(first, 1), xtarget(second, 1)));
        assertThat(pe.attributeOf(ROUTE, 255)).isEqualTo(xxcs(xtarget(kept, 1)));
        assertThat(lab.logged("WARN")).isEmpty();
    }

    @Test
    void theOrderOfXxcsHasNoMeaningAndAsZeroIsValid() {
        String asZero = xtarget(0, 1).replace("fde8", "0000");
        LabPeer source = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start();
        source.announce(vpnv4(1), xxcs(asZero, xtarget(0, 2)));
        source.announce(vpnv4(2), xxcs(xtarget(0, 2), asZero));
        pe.ask(extraRtc(248, VPNV4, 65_000, asZero));
        assertThat(pe.routes()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"internal, true", "member, true", "same administration, false", "other, false"})
    void nonTransitiveExtendedCommunitiesAreStrippedOnLeavingAndKeptOnReceipt(String kind, boolean sent) {
        String localIpv6 = attribute(0xC0, 25, "4099" + IPV6.nextHop + "0001");
        LabPeer inside = lab.client().speaks(VPNV4);
        LabPeer neighbor = neighbor(kind).speaks(VPNV4);
        lab.start(Lab.CONFEDERATION);
        inside.announce(ROUTE, extended(A, LOCAL), localIpv6);
        neighbor.announce(vpnv4(2), extended(A, LOCAL));
        assertThat(neighbor.attributeOf(ROUTE, 16)).isEqualTo(sent ? extended(A, LOCAL) : extended(A));
        assertThat(neighbor.attributeOf(ROUTE, 25)).isEqualTo(sent ? localIpv6 : null);
        assertThat(inside.attributeOf(vpnv4(2), 16)).isEqualTo(extended(A, LOCAL));
    }

    @ParameterizedTest
    @ValueSource(strings = {"strip-non-transitive = true", "[[neighbor.policy-in]]\nremove = ['non-transitive']"})
    void aSettingOrAPolicyStripsThemOnReceipt(String setting) {
        LabPeer inside = lab.client().speaks(VPNV4);
        LabPeer outside = lab.external(64_500, setting);
        lab.start();
        outside.announce(ROUTE, extended(A, LOCAL));
        assertThat(inside.attributeOf(ROUTE, 16)).isEqualTo(extended(A));
    }

    @Test
    void policyMayAttachOneTowardAnotherAs() {
        LabPeer inside = lab.client();
        LabPeer outside = lab.external(
                        64_500,
                        "[[neighbor.policy-out]]",
                        "add = ['0x4300000000000002', 'xtarget:as:65000:1@non-transitive']")
                .speaks(VPNV4);
        lab.start();
        inside.announce(ROUTE, extended(LOCAL));
        assertThat(outside.attributeOf(ROUTE, 16)).isEqualTo(extended("4300000000000002"));
        assertThat(outside.attributeOf(ROUTE, 255)).isNull();
    }

    @Test
    void theRulesHoldForTheCommunitiesOfAMembershipToo() {
        LabPeer inside = lab.client("advertise = 'learned'");
        LabPeer outside = lab.external(64_500);
        lab.start();
        inside.announce(member(A), extended(LOCAL), xxcs(xtarget(1, 1)));
        outside.announce(member(B), xxcs(xtarget(1, 1)));
        assertThat(outside.attributesOf(member(A))).containsExactly(origin(0), through(65_000));
        assertThat(inside.memberships()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 0", "0, 2", "2, 3"})
    void aTwinThatMayCrossExcusesNoXxcThatMayNot(int first, int second) {
        LabPeer inside = lab.client("advertise = 'learned'");
        LabPeer outside = lab.external(64_500);
        lab.start();
        inside.ask(member(A));
        String twins = xxcs(xtarget(first, 1), xtarget(second, 1));
        outside.announce(ROUTE, extended(A), twins);
        outside.announce(member(B), twins);
        assertThat(inside.routes()).isEmpty();
        assertThat(inside.memberships()).isEmpty();
        assertThat(lab.state(outside).refusedRoutes()).isEqualTo(1);
        assertThat(lab.state(outside).refusedMemberships()).isEqualTo(1);
    }

    @Test
    void aOneTimeXxcOnAMembershipIsSpentOnce() {
        LabPeer inside = lab.client("advertise = 'learned'");
        LabPeer outside = lab.external(64_500);
        lab.start();
        outside.announce(member(B), xxcs(xtarget(3, 1)));
        assertThat(inside.attributeOf(member(B), 255)).isEqualTo(xxcs(xtarget(2, 1)));
    }

    @Test
    void policyThatAddsAnXxcAgainSendsNoDuplicate() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client("[[neighbor.policy-out]]", "add = ['xtarget:as:65000:1']")
                .speaks(VPNV4);
        lab.start();
        source.announce(ROUTE, xxcs(xtarget(2, 1)));
        assertThat(pe.attributeOf(ROUTE, 255)).isEqualTo(xxcs(xtarget(0, 1)));
    }

    @Test
    void anAttributeWhoseCommunitiesAreAllStrippedIsLeftOut() {
        LabPeer source = lab.client();
        LabPeer outside = lab.external(64_500).speaks(VPNV4);
        lab.start();
        source.announce(ROUTE, extended(LOCAL), xxcs(xtarget(1, 1)));
        assertThat(outside.attributesOf(ROUTE)).containsExactly(origin(0), through(65_000));
    }

    private LabPeer neighbor(String kind) {
        return switch (kind) {
            case "internal" -> lab.nonClient();
            case "member" -> lab.memberAs(65_001);
            case "same administration" -> lab.external(64_500, "same-administration = true");
            case "route server" -> lab.external(64_500, "keep-one-time-xxc = true");
            default -> lab.external(64_500);
        };
    }

    private void assertCrosses(LabPeer inside, LabPeer neighbor, int transitivity, int out, int in) {
        inside.announce(ROUTE);
        neighbor.announce(vpnv4(2));
        lab.forgetNews();
        inside.announce(ROUTE, xxcs(xtarget(transitivity, 1)));
        neighbor.announce(vpnv4(2), xxcs(xtarget(transitivity, 1)));
        if (out == -2) {
            assertThat(neighbor.news()).containsExactly(ROUTE.withdrawn());
        } else {
            assertThat(neighbor.attributeOf(ROUTE, 255)).isEqualTo(out < 0 ? null : xxcs(xtarget(out, 1)));
        }
        if (in < 0) {
            assertThat(inside.news()).containsExactly(vpnv4(2).withdrawn());
            assertThat(lab.logged("treated as withdrawn"))
                    .singleElement()
                    .asString()
                    .contains(neighbor.address, "xtarget:as:65000:1");
        } else {
            assertThat(inside.attributeOf(vpnv4(2), 255)).isEqualTo(xxcs(xtarget(in, 1)));
        }
        assertThat(neighbor.notification()).isNull();
    }
}

package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.AS_CONFED_SEQUENCE;
import static io.xrtc.bgp.testpeer.Attributes.AS_SEQUENCE;
import static io.xrtc.bgp.testpeer.Attributes.AS_SET;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.clusters;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.segment;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Where a route goes, and with which attributes: RFC 4456, RFC 4271, RFC 5065, RFC 1997 and RFC 6793. */
class ReflectionTest {
    private static final Nlri ROUTE = vpnv4(1);

    @AutoClose
    private final SocketLab lab = new SocketLab();

    @Test
    void aRouteGoesEverywhereButBackAndBetweenNonClients() {
        List<LabPeer> pes = Stream.of(
                        lab.client(), lab.client(), lab.nonClient(), lab.nonClient(), lab.external(64_500))
                .map(pe -> pe.speaks(VPNV4))
                .toList();
        lab.start();
        IntStream.range(0, 5).forEach(i -> pes.get(i).announce(vpnv4(i)));
        assertThat(pes.get(0).routes()).containsExactlyInAnyOrder(vpnv4(1), vpnv4(2), vpnv4(3), vpnv4(4));
        assertThat(pes.get(2).routes()).containsExactlyInAnyOrder(vpnv4(0), vpnv4(1), vpnv4(4));
        assertThat(pes.get(4).routes()).containsExactlyInAnyOrder(vpnv4(0), vpnv4(1), vpnv4(2), vpnv4(3));
    }

    @Test
    void theOriginatorStaysAndOurClusterGoesFirst() {
        LabPeer source = lab.nonClient();
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start("cluster-id = '1.1.1.1'");
        source.announce(ROUTE, med(5), originator("09090909"), clusters("02020202"));
        assertThat(pe.attributesOf(ROUTE))
                .containsExactly(
                        origin(0),
                        asPath(),
                        med(5),
                        localPref(100),
                        originator("09090909"),
                        clusters("01010101", "02020202"));
    }

    static Stream<String> loops() {
        return Stream.of(
                originator(Lab.ROUTER_ID),
                clusters("02020202", Lab.ROUTER_ID),
                through(64_500, 65_000),
                asPath(segment(AS_SET, 65_000)));
    }

    @ParameterizedTest
    @MethodSource("loops")
    void aPathThatHasBeenHereWithdrawsTheOneItReplaces(String loop) {
        LabPeer source = lab.client();
        LabPeer pe = lab.nonClient();
        lab.start();
        pe.ask(RTC_DEFAULT);
        source.announce(ROUTE);
        source.ask(member(A));
        lab.forgetNews();
        source.announce(ROUTE, loop);
        source.announce(member(A), loop);
        assertThat(pe.news())
                .containsExactlyInAnyOrder(ROUTE.withdrawn(), member(A).withdrawn());
    }

    @Test
    void towardAnotherAsOursIsPrependedAndTheNextHopStays() {
        LabPeer source = lab.client();
        LabPeer outside = lab.external(64_500).speaks(VPNV4);
        lab.start();
        source.announce(ROUTE, through(64_501), med(5), originator("09090909"), clusters("02020202"), extended(A));
        assertThat(outside.attributesOf(ROUTE)).containsExactly(origin(0), through(65_000, 64_501), extended(A));
        assertThat(outside.nextHopOf(ROUTE)).isEqualTo(VPNV4.nextHop);
        assertThat(outside.routes()).containsExactly(ROUTE);
    }

    @Test
    void fromAnotherAsTheInternalAttributesAreDiscarded() {
        LabPeer outside = lab.external(64_500);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        outside.announce(ROUTE, med(5), localPref(900), originator(Lab.ROUTER_ID), clusters(Lab.ROUTER_ID));
        assertThat(pe.attributesOf(ROUTE)).containsExactly(origin(0), through(64_500), med(5), localPref(100));
    }

    static Stream<String> pathsThatNoExternalNeighborHas() {
        return Stream.of(asPath(), asPath(segment(AS_CONFED_SEQUENCE, 65_001), segment(AS_SEQUENCE, 64_500)));
    }

    /** With an empty path, its route would pass for one of our own AS in an Extra RTC filter. */
    @ParameterizedTest
    @MethodSource("pathsThatNoExternalNeighborHas")
    void anExternalRouteCannotPassForAnInternalOne(String path) {
        LabPeer outside = lab.external(64_500);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        outside.announce(ROUTE, path);
        assertThat(pe.routes()).isEmpty();
        assertThat(lab.logged("AS_PATH is malformed")).hasSize(1);
    }

    @Test
    void memberAsesAreOnThePathOnlyInsideTheConfederation() {
        LabPeer source = lab.memberAs(65_001);
        LabPeer member = lab.memberAs(65_002).speaks(VPNV4);
        LabPeer outside = lab.external(64_500).speaks(VPNV4);
        LabPeer pe = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start(Lab.CONFEDERATION);
        source.announce(ROUTE, med(5), localPref(300));
        source.announce(vpnv4(2), asPath(segment(AS_CONFED_SEQUENCE, 65_001, 65_000)));
        outside.announce(vpnv4(3), through(64_500, 64_999));
        assertThat(member.routes()).containsExactly(ROUTE);
        assertThat(member.attributesOf(ROUTE))
                .containsExactly(
                        origin(0), asPath(segment(AS_CONFED_SEQUENCE, 65_000, 65_001)), med(5), localPref(300));
        assertThat(outside.attributesOf(ROUTE)).containsExactly(origin(0), through(64_999));

        pe.ask(extraRtc(56, VPNV4, 65_001, ""), extraRtc(56, VPNV4, 65_000, ""));
        assertThat(pe.routes()).isEmpty();
        pe.ask(extraRtc(56, VPNV4, 64_999, ""));
        assertThat(pe.routes()).containsExactly(ROUTE);
    }

    @ParameterizedTest
    @CsvSource({"fde80001, 1, 1, 1", "ffffff01, 1, 1, 0", "ffffff03, 1, 0, 0", "ffffff02, 0, 0, 0"})
    void wellKnownCommunitiesHoldForRoutesAndMemberships(String community, int inAs, int inMember, int outside) {
        LabPeer source = lab.client();
        Map<LabPeer, Integer> expected =
                Map.of(lab.nonClient(), inAs, lab.memberAs(65_001), inMember, lab.external(64_500), outside);
        lab.start(Lab.CONFEDERATION);
        expected.keySet().forEach(pe -> pe.ask(member(A)));
        source.announce(ROUTE, standard(community), extended(A));
        source.announce(member(B), standard(community));
        expected.forEach((pe, count) -> {
            assertThat(pe.routes()).hasSize(count);
            assertThat(Collections.frequency(pe.memberships(), member(B))).isEqualTo(count);
        });
    }

    @Test
    void anUnknownAttributeGoesOnAsPartialIfItIsTransitive() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(ROUTE, attribute(0xC0, 200, "ab".repeat(300)), attribute(0x80, 201, "cd"));
        assertThat(pe.attributeOf(ROUTE, 200)).isEqualTo("f0c8012c" + "ab".repeat(300));
        assertThat(pe.attributeOf(ROUTE, 201)).isNull();
    }

    @Test
    void aTwoOctetNeighborGetsAsTransAndTheTruePathBesideIt() {
        LabPeer source = lab.client();
        LabPeer old = lab.external(64_500).speaks(VPNV4).offers(offer -> offer.fourOctetAs = false);
        lab.start();
        source.announce(ROUTE, through(100_000), attribute(0xC0, 7, "000186a0" + "09090909"));
        source.announce(vpnv4(2));
        assertThat(old.attributesOf(ROUTE))
                .containsExactly(
                        origin(0),
                        asPath(hex("02 02 fde8 5ba0")),
                        attribute(0xC0, 7, "5ba0" + "09090909"),
                        attribute(0xC0, 17, segment(AS_SEQUENCE, 65_000, 100_000)),
                        attribute(0xC0, 18, "000186a0" + "09090909"));
        assertThat(old.attributesOf(vpnv4(2))).containsExactly(origin(0), asPath(hex("02 01 fde8")));
    }

    @Test
    void theTruePathOfATwoOctetNeighborNamesTheOrigin() {
        LabPeer old = lab.external(64_500).speaks(VPNV4).offers(offer -> offer.fourOctetAs = false);
        LabPeer pe = lab.client().speaks(VPNV4, EXTRA_RTC);
        lab.start();
        old.announce(ROUTE, asPath(hex("02 02 fbf4 5ba0")), attribute(0xC0, 17, segment(AS_SEQUENCE, 100_000)));
        pe.ask(extraRtc(56, VPNV4, 100_000, ""));
        assertThat(pe.attributeOf(ROUTE, 2))
                .isIn(through(64_500, 100_000), asPath(segment(AS_SEQUENCE, 64_500), segment(AS_SEQUENCE, 100_000)));
        assertThat(pe.attributeOf(ROUTE, 17)).isNull();
    }

    @Test
    void anAs4PathThatHoldsAsZeroIsDiscarded() {
        LabPeer old = lab.external(64_500).offers(offer -> offer.fourOctetAs = false);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        old.announce(ROUTE, asPath(hex("02 02 fbf4 5ba0")), attribute(0xC0, 17, segment(AS_SEQUENCE, 0)));
        assertThat(pe.attributeOf(ROUTE, 2)).isEqualTo(through(64_500, 23_456));
    }

    @Test
    void aNewLabelIsNewsAndTheSameRouteIsNot() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(ROUTE);
        lab.forgetNews();
        source.announce(ROUTE);
        assertThat(pe.news()).isEmpty();
        var relabelled = new Nlri(VPNV4, ROUTE.octets().replaceFirst(LABEL, "000111"));
        source.announce(relabelled);
        assertThat(pe.news()).containsExactly(relabelled.announced());
        source.vanish();
        assertThat(pe.news()).containsExactly(ROUTE.withdrawn());
    }

    @Test
    void aRouteThatOutgrowsANeighborsMessagesIsWithdrawnFromItAlone() {
        LabPeer source = lab.client().offers(offer -> offer.extendedMessages = true);
        LabPeer large = lab.client().speaks(VPNV4).offers(offer -> offer.extendedMessages = true);
        LabPeer small = lab.client().speaks(VPNV4);
        lab.start();
        // With no other attribute, the reflected UPDATE has 88 octets; this one's header adds 4.
        source.announce(ROUTE, attribute(0xC0, 200, "ab".repeat(4096 - 92)));
        assertThat(small.updates()).singleElement().asString().hasSize(2 * 4096);
        source.announce(ROUTE, attribute(0xC0, 200, "ab".repeat(4096 - 91)));
        assertThat(small.news()).containsExactly(ROUTE.withdrawn());
        source.announce(ROUTE, attribute(0xC0, 200, "ab".repeat(60_000)));
        assertThat(large.attributeOf(ROUTE, 200)).hasSize(2 * 60_004);
        assertThat(small.routes()).isEmpty();
        assertThat(lab.logged("is withheld")).singleElement().asString().contains(small.address, "65000:1:10.0.0.1/32");
        source.announce(ROUTE);
        assertThat(small.routes()).containsExactly(ROUTE);
    }

    @ParameterizedTest
    @CsvSource({"false, 4", "true, 1"})
    void routesWithEqualAttributesFillTheirMessages(boolean extendedMessages, int updates) {
        LabPeer source = lab.client();
        LabPeer pe = lab.client().offers(offer -> offer.extendedMessages = extendedMessages);
        lab.start();
        IntStream.range(0, 1000).forEach(i -> source.announce(vpnv4(i), extended(A)));
        lab.forgetNews();
        pe.ask(member(A));
        assertThat(pe.updates()).hasSize(updates);
        assertThat(pe.routes()).hasSize(1000);
    }
}

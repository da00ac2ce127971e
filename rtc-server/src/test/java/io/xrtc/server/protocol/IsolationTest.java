package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV6;
import static io.xrtc.bgp.testpeer.AfiSafi.MCAST_VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPLS;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.clusters;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.RTC_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.rtc;
import static io.xrtc.bgp.testpeer.Nlri.typed;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.routing.Reflector;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One neighbor's fault reaches no other. Here the router runs in the test's thread, so whatever it throws is seen. */
class IsolationTest {
    @AutoClose
    private final ClockLab lab = new ClockLab();

    @Test
    void aNeighborThatDoesNotReadDelaysNobodyAndThenHearsOnlyTheOutcome() {
        LabPeer source = lab.client();
        LabPeer slow = lab.nonClient();
        LabPeer quick = lab.client().speaks(VPNV4);
        lab.start();
        slow.ask(RTC_DEFAULT);
        lab.stall(slow, true);
        for (int med = 1; med <= 10; med++) {
            source.announce(vpnv4(1), med(med));
            source.announce(vpnv4(2));
            source.ask(member(A));
            assertThat(quick.news()).contains(vpnv4(1).announced(), vpnv4(2).announced());
            source.withdraw(vpnv4(2));
            source.withdraw(member(A));
            lab.settle();
        }
        lab.stall(slow, false);
        assertThat(slow.news()).containsExactly(vpnv4(1).announced());
        assertThat(slow.attributeOf(vpnv4(1), 4)).isEqualTo(med(10));
    }

    /** Merged, AS_PATH and AS4_PATH would have 65,534 octets: an attribute holds that, but not with our AS before it. */
    @Test
    void noPathIsSoLongThatOurAsCannotBePutBeforeIt() {
        LabPeer old = lab.external(64_500).offers(offer -> {
            offer.fourOctetAs = false;
            offer.extendedMessages = true;
        });
        LabPeer next = lab.external(64_501);
        lab.start();
        String sequences = ("02ff" + "fbf4".repeat(255)).repeat(16) + "0231" + "fbf4".repeat(49);
        String sets = ("01ff" + "000186a0".repeat(255)).repeat(48) + "011f" + "000186a0".repeat(31);
        old.announce(member(A), asPath(sequences), attribute(0xC0, 17, sets));
        assertThat(next.notification()).isNull();
        assertThat(lab.state(old).entries()).isEqualTo(1);
        assertThat(lab.logged("AS4_PATH is malformed")).hasSize(1);
    }

    /** Whatever the others are then sent must also parse, and go when its sender does. */
    @ParameterizedTest
    @ValueSource(strings = {"client", "external", "two-octet"})
    void damagedUpdatesEndAtMostTheirOwnSession(String kind) {
        LabPeer bad = (kind.equals("client") ? lab.client() : lab.external(64_500)).speaks(AfiSafi.values());
        bad.capabilities.fourOctetAs = !kind.equals("two-octet");
        List<LabPeer> others = List.of(
                lab.nonClient("aggregate = true").speaks(AfiSafi.values()),
                lab.external(64_501, "[[neighbor.policy-out]]", "attach-derived = true")
                        .speaks(VPNV4, EVPN, IPV4, RTC)
                        .offers(offer -> offer.fourOctetAs = false));
        lab.start();
        others.forEach(pe -> pe.ask(RTC_DEFAULT));
        List<List<Nlri>> toldBefore = others.stream().map(LabPeer::memberships).toList();
        var random = new Random(7606);
        for (int i = 0; i < 4000; i++) {
            lab.send(bad, damage(soundUpdate(random, bad.capabilities.fourOctetAs), random));
            if (bad.notification() != null) {
                bad.join();
            }
        }
        assertThat(others).allSatisfy(pe -> assertThat(pe.news()).hasSizeGreaterThan(100));
        bad.vanish();
        // A scripted PE does not know the keys of typed routes, so it keeps those that were replaced.
        assertThat(others)
                .allSatisfy(pe ->
                        assertThat(pe.routes()).allMatch(route -> route.family().isTyped()));
        assertThat(others.stream().map(LabPeer::memberships)).isEqualTo(toldBefore);
        assertThat(lab.ask(Reflector::rows)).isZero();
    }

    @Test
    void aBulkyMembershipGoesBareRatherThanHideTheOtherAskers() {
        LabPeer bulky = lab.client().offers(offer -> offer.extendedMessages = true);
        LabPeer modest = lab.client();
        LabPeer upstream = lab.nonClient();
        lab.start();
        modest.ask(member(A));
        String communities = "fde80001".repeat(1100) + "ffffff01";
        bulky.announce(member(A), localPref(200), standard(communities), attribute(0xC0, 200, "ab".repeat(5000)));
        bulky.ask(member(B));
        assertThat(upstream.attributesOf(member(A)))
                .containsExactly(
                        origin(0),
                        asPath(),
                        localPref(200),
                        standard("ffffff01"),
                        originator(bulky.routerId),
                        clusters(Lab.ROUTER_ID));
        assertThat(upstream.attributeOf(member(B), 5)).isEqualTo(localPref(100));
        assertThat(lab.logged("is sent bare")).singleElement().asString().contains(upstream.address, "target:65000:1");
    }

    @Test
    void aMembershipThatDoesNotFitEvenBareIsWithdrawn() {
        LabPeer bulky = lab.client().offers(offer -> offer.extendedMessages = true);
        LabPeer upstream = lab.nonClient();
        lab.start();
        bulky.ask(member(A));
        lab.forgetNews();
        bulky.announce(member(A), clusters("01010101".repeat(1100)));
        assertThat(upstream.news()).containsExactly(member(A).withdrawn());
        assertThat(lab.logged("is withheld")).singleElement().asString().contains(upstream.address, "target:65000:1");
    }

    private static byte[] soundUpdate(Random random, boolean fourOctetAs) {
        List<Nlri> all = List.of(
                vpnv4(1),
                vpnv6(1),
                new Nlri(IPV4, "180a0102"),
                member(A),
                rtc(83, 1, B),
                extraRtc(248, VPNV4, 1, xtarget(0, 1)),
                extraRtc(104, EVPN, 1, xtarget(3, 1)),
                typed(EVPN, 2, RD + "00".repeat(14) + "30 020000000001 20 0a000001" + LABEL),
                typed(VPLS, 0, RD + "0002 0001 0008" + LABEL),
                typed(MCAST_VPNV4, 3, RD + "00 20 e8000001 c6336401"));
        Nlri nlri = all.get(random.nextInt(all.size()));
        String path =
                fourOctetAs ? through(64_500, 100_000) : asPath("0202fbf45ba0") + attribute(0xC0, 17, "0201000186a0");
        return HexFormat.of()
                .parseHex(update(reach(nlri.family(), nlri.family().nextHop, nlri.octets())
                        + origin(0)
                        + path
                        + med(1)
                        + attribute(0xC0, 7, (fourOctetAs ? "0000" : "") + "5ba001010101")
                        + standard("fde80001")
                        + clusters("01010101")
                        + extended(A, "4302000000000001")
                        + attribute(0xC0, 25, "0002" + IPV6.nextHop + "0007")
                        + xxcs(xtarget(3, 1))));
    }

    /** Changes up to three octets after the header. */
    private static byte[] damage(byte[] message, Random random) {
        for (int left = random.nextInt(4); left > 0; left--) {
            int at = 19 + random.nextInt(message.length - 19);
            message[at] = (byte) (random.nextBoolean() ? random.nextInt(256) : message[at] ^ (1 << random.nextInt(8)));
        }
        return message;
    }
}

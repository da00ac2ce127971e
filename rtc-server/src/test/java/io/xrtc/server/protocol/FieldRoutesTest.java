package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.MCAST_VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPLS;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.aigp;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.unreach;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.typed;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Routes as real PEs send them. */
class FieldRoutesTest {
    private static final String ESI = "00112233445566778899";
    private static final String FLOW = "00 20e9fc0001 20c0000201";
    private static final Nlri MAC = typed(EVPN, 2, RD + ESI + "00000000 30 00005e005301 00" + LABEL);

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer source = client();
    private final LabPeer second = client();
    private final LabPeer pe = client();
    private final LabPeer otherVpn = client();
    private final LabPeer basic = lab.client("basic-encodings-only = true").speaks(EVPN, VPLS);
    private final LabPeer external = lab.external(64_500).speaks(VPNV4);

    @BeforeEach
    void start() {
        lab.start();
        pe.ask(member(A));
        otherVpn.ask(member(B));
        lab.forgetNews();
    }

    @ParameterizedTest
    @CsvSource({
        "8, " + ESI + "00000000" + FLOW + "0000000000, 02",
        "7, " + ESI + "00000000" + FLOW + ", 02",
        "6, 00000000" + FLOW + ", 02",
        "1, " + ESI + "00000000, " + LABEL,
        "2, " + ESI + "00000000 30 00005e005301 20 0a010105, " + LABEL + LABEL,
        "5, " + ESI + "00000000 18 0a020200, 00000000" + LABEL,
        "5, " + ESI + "00000000 10 20010000000000000000000000000000 00000000000000000000000000000000, " + LABEL
    })
    void anEvpnWithdrawalNeedsOnlyItsKeyAndGoesOnInFull(int type, String key, String rest) {
        Nlri route = typed(EVPN, type, RD + key + rest);
        source.announce(route, extended(A));
        assertThat(pe.news()).containsExactly(route.announced());

        source.withdraw(typed(EVPN, type, RD + key));

        assertThat(pe.news()).containsExactly(route.withdrawn());
        assertThat(source.notification()).isNull();
        assertThat(lab.state(source).malformedUpdates()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "EVPN, 09 14" + RD + "00000000 0002fde800000000",
        "EVPN, 0a 17" + RD + "00000000" + FLOW,
        "EVPN, 0b 1e 0a17" + RD + "00000000" + FLOW + "20c0000202",
        "VPLS, 0015" + RD + "0001 0001 0008 c35001 01000800",
        "MCAST_VPNV4, 03 0f" + RD + "00 0800 c0000201",
        "MCAST_VPNV4, 04 1a 0000000000000000 04 0a000001 04 e8000001 c0000201 c0000202",
        "MCAST_VPNV4, 04 1a ffffffffffffffff 20 0a000001 20 e8000001 c0000201 c0000202",
        "MCAST_VPNV4, 47 1d" + RD + "0000fde8 06 0001 04 c0000201 0007 01 0004 00000001"
    })
    void aRouteIsReflectedWholeAndFilteredByItsTargets(AfiSafi family, String octets) {
        var route = new Nlri(family, hex(octets));

        source.announce(route, extended(A));

        assertThat(pe.news()).containsExactly(route.announced());
        assertThat(otherVpn.news()).isEmpty();
    }

    @Test
    void aStatusVectorIsNoPartOfAVplsRoutesKey() {
        var up = new Nlri(VPLS, hex("0015" + RD + "0001 0001 0008 c35001 01000800"));
        var down = new Nlri(VPLS, hex("0015" + RD + "0001 0001 0008 c35001 010008ff"));
        source.announce(up, extended(A));
        lab.forgetNews();

        source.announce(down, extended(A));
        assertThat(pe.news()).containsExactly(down.announced());
        source.withdraw(new Nlri(VPLS, hex("0011" + RD + "0001 0001 0000 000000")));
        assertThat(pe.news()).containsExactly(down.withdrawn());
    }

    @Test
    void anAutoDiscoveryRouteWithALengthInBitsGoesOnInTheStandardForm() {
        source.announce(new Nlri(VPLS, "60" + RD + "c0000201"), extended(A));

        assertThat(pe.routes()).containsExactly(new Nlri(VPLS, "000c" + RD + "c0000201"));
    }

    @Test
    void aLabelGoesOutWithItsBottomBitSet() {
        source.announce(new Nlri(VPNV4, "70000640" + RD + "0a0102"), extended(A));

        assertThat(pe.routes()).containsExactly(new Nlri(VPNV4, "70000641" + RD + "0a0102"));
    }

    @ParameterizedTest
    @CsvSource({
        "90 001000 000641" + RD + "0a000009",
        "78 001000 000641" + RD + "0a",
        "78 800000 000641" + RD + "0a",
        "78 000000 000641" + RD + "0a"
    })
    void aLabelStackIsDroppedAndTheRouteBesideItStays(String stack) {
        source.announce(new Nlri(VPNV4, hex(stack) + vpnv4(1).octets()), extended(A));

        assertThat(pe.news()).containsExactly(vpnv4(1).announced());
        assertThat(source.notification()).isNull();
        assertThat(lab.state(source).refusedRoutes()).isEqualTo(1);
        assertThat(lab.logged("label stack")).singleElement().asString().contains(source.address, hex(stack));
    }

    @Test
    void anRdOfAnUnknownTypeIsCarriedAfterTheBottomBit() {
        var route = new Nlri(VPNV4, hex("60 000641 0009010000000001 0a"));
        source.announce(route, extended(A));
        assertThat(pe.news()).containsExactly(route.announced());
        source.send(update(unreach(VPNV4, route.withdrawalOctets())));
        assertThat(pe.news()).containsExactly(route.withdrawn());
    }

    @Test
    void aRouteThatIsDroppedTakesItsEarlierPathAlongAndAStackWithdrawsToo() {
        String stack = hex("90 001000 000641" + RD + "0a000001");
        source.announce(vpnv4(1), extended(A));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
        source.announce(new Nlri(VPNV4, stack), extended(A));
        assertThat(pe.routes()).isEmpty();

        source.announce(vpnv4(1), extended(A));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
        source.send(update(unreach(VPNV4, stack)));
        assertThat(pe.routes()).isEmpty();
    }

    @Test
    void aVpnNextHopOfSixteenOctetsIsSentWithTwentyFour() {
        source.announce(vpnv4(1), reach(VPNV4, AfiSafi.IPV6.nextHop, vpnv4(1).octets()), extended(A));

        assertThat(pe.nextHopOf(vpnv4(1))).isEqualTo(VPNV6.nextHop);
    }

    @Test
    void aLinkLocalNextHopIsNotSentOn() {
        String both = VPNV6.nextHop + "00".repeat(8) + "fe800000000000000000000000000001";
        source.announce(vpnv6(1), reach(VPNV6, both, vpnv6(1).octets()), extended(A));

        assertThat(pe.nextHopOf(vpnv6(1))).isEqualTo(VPNV6.nextHop);
    }

    @Test
    void aLargeCommunityGoesOnOnceAndInItsPlace() {
        String one = "0000fde8 00000001 00000001";
        String two = "0000fde8 00000001 00000002";
        source.announce(vpnv4(1), extended(A), hex("c020 30" + two + one + two + one));
        source.announce(vpnv4(2), extended(A), hex("c020 18" + one + one));
        assertThat(pe.attributeOf(vpnv4(1), 32)).isEqualTo(hex("c020 18" + two + one));
        assertThat(pe.attributeOf(vpnv4(2), 32)).isEqualTo(hex("c020 0c" + one));
        assertThat(lab.state(source).malformedUpdates()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"40, c0 28 04 00000000", "26, c0 1a 0b 01000b0000000000000014"})
    void aBrokenPrefixSidOrATransitiveAigpIsNotPassedOn(int type, String attribute) {
        source.announce(vpnv4(1), extended(A), hex(attribute));

        assertThat(pe.attributeOf(vpnv4(1), type)).isNull();
        assertThat(lab.state(source).malformedUpdates()).isEqualTo(1);
    }

    @Test
    void aSoundAigpIsReflectedAndCrossesNoBorder() {
        source.announce(vpnv4(1), extended(A), aigp(20));
        external.announce(vpnv4(2), extended(A), aigp(20));

        assertThat(pe.attributeOf(vpnv4(1), 26)).isEqualTo(hex("80 1a 0b 01000b0000000000000014"));
        assertThat(external.attributeOf(vpnv4(1), 26)).isNull();
        assertThat(pe.attributeOf(vpnv4(2), 26)).isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "true, c010 10 0002fde800000001 800a130000000000",
        "false, c010 10 0002fde800000001 800b000000000000",
        "false, c010 10 820b000000000000 0002fde800000001",
        "true, c016 09 00 06 000101 c0000201",
        "false, c016 09 00 0a 000101 c0000201",
        "true, c017 0c 0008 0008 0606000000000000",
        "false, c017 10 0008 0008 0606000000000000 0063 0000",
        "true, c028 1c 06 0019 00 01 0015 00 20010db8000000000000000000000000 00 0013 00",
        "false, c028 1f 06 001c 00 01 0015 00 20010db8000000000000000000000000 00 0013 00 630000"
    })
    void aNeighborWithBasicEncodingsOnlyGetsNoOthers(boolean isBasic, String attribute) {
        Nlri smet = typed(EVPN, 6, RD + "00000000" + FLOW + "02");
        source.announce(MAC, extended(A));
        assertThat(basic.routes()).containsExactly(MAC);

        source.announce(new Nlri(EVPN, smet.octets() + MAC.octets()), hex(attribute), extended(A));

        assertThat(pe.routes()).containsExactlyInAnyOrder(MAC, smet);
        assertThat(basic.routes()).hasSize(isBasic ? 1 : 0).doesNotContain(smet);
        assertThat(new Operator(lab)
                        .explain(basic, "smet[65000:1,0,*,233.252.0.1,192.0.2.1]")
                        .paths())
                .extracting("reason")
                .containsExactly("encoding");
    }

    @Test
    void ofVplsSuchANeighborGetsOnlyLabelBlocksWithoutTlvs() {
        var block = new Nlri(VPLS, hex("0011" + RD + "0001 0001 0008 c35001"));
        var withVector = new Nlri(VPLS, hex("0015" + RD + "0001 0001 0008 c35001 01000800"));
        var discovery = new Nlri(VPLS, "000c" + RD + "c0000201");
        source.announce(new Nlri(VPLS, block.octets() + discovery.octets()), extended(A));
        assertThat(basic.news()).containsExactly(block.announced());
        source.announce(withVector, extended(A));
        assertThat(basic.news()).containsExactly(block.withdrawn());
        assertThat(pe.routes()).contains(withVector, discovery);
    }

    @ParameterizedTest
    @CsvSource({"2, 00000000 30 00005e005301 00", "5, 00000000 18 0a020200 00000000"})
    void aRouteThatStopsBeingBasicIsWithdrawnInABasicForm(int type, String afterEsi) {
        Nlri plain = typed(EVPN, type, RD + "00".repeat(10) + afterEsi + LABEL);
        source.announce(plain, extended(A));
        assertThat(basic.news()).containsExactly(plain.announced());
        source.announce(typed(EVPN, type, RD + "01".repeat(10) + afterEsi + LABEL), extended(A));
        assertThat(basic.news()).containsExactly(plain.withdrawn());
    }

    /** The loser has the higher LOCAL_PREF and the lower router ID. */
    @ParameterizedTest
    @CsvSource({
        "0600000000000001, 030c000000000008",
        "0600000080000000, 060000007fffffff",
        "0600010000000000, 06000000ffffffff",
        "0600010000000002, 0600010000000001",
        "0600000000000002, 0600feff00000001"
    })
    void aStickyMacWinsAndThenTheHigherSequenceNumber(String better, String worse) {
        source.announce(MAC, extended(A, worse), localPref(200));
        second.announce(MAC, extended(A, better));
        assertThat(pe.attributeOf(MAC, 9)).endsWith(second.routerId);

        source.withdraw(MAC);
        source.announce(MAC, extended(A, worse), localPref(200));
        assertThat(pe.attributeOf(MAC, 9)).endsWith(second.routerId);

        second.withdraw(MAC);
        assertThat(pe.attributeOf(MAC, 9)).endsWith(source.routerId);
    }

    @Test
    void macMobilityHasNoSayAmongOtherRouteTypes() {
        Nlri prefix = typed(EVPN, 5, RD + ESI + "00000000 18 0a020200 00000000" + LABEL);
        source.announce(prefix, extended(A));
        second.announce(prefix, extended(A, "0600000000000001"));

        assertThat(pe.attributeOf(prefix, 9)).endsWith(source.routerId);
    }

    private LabPeer client() {
        return lab.client()
                .speaks(VPNV4, VPNV6, EVPN, VPLS, MCAST_VPNV4, RTC)
                .offers(offer -> offer.extendedNextHop = true);
    }
}

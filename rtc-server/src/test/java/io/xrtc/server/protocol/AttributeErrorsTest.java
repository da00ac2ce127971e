package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.unreach;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 7606, row by row. */
class AttributeErrorsTest {
    private static final Nlri ROUTE = vpnv4(1);
    private static final String REACH = reach(VPNV4, VPNV4.nextHop, ROUTE.octets());
    private static final String MANDATORY = origin(0) + asPath() + localPref(100);

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private LabPeer source;
    private LabPeer pe;

    @BeforeEach
    void start() {
        source = lab.client();
        pe = lab.client().speaks(VPNV4, IPV4);
        source.speaks(VPNV4, IPV4);
        lab.start();
        source.announce(ROUTE);
        lab.forgetNews();
    }

    @ParameterizedTest(name = "{0}: {1}")
    @CsvSource({
        "ORIGIN, 4001 02 0000",
        "ORIGIN, 4001 01 03",
        "ORIGIN, c001 01 00",
        "AS_PATH, 4002 06 05 01 0000fbf4",
        "AS_PATH, 4002 06 02 02 0000fbf4",
        "AS_PATH, 4002 07 02 01 0000fbf4 02",
        "AS_PATH, 4002 02 02 00",
        "AS_PATH, 4002 06 02 01 00000000",
        "MULTI_EXIT_DISC, 8004 03 000000",
        "MULTI_EXIT_DISC, c004 04 00000000",
        "LOCAL_PREF, 4005 05 0000000064",
        "COMMUNITIES, c008 05 0000000000",
        "COMMUNITIES, c008 00",
        "ORIGINATOR_ID, 8009 03 010101",
        "CLUSTER_LIST, 800a 05 0101010101",
        "CLUSTER_LIST, 800a 00",
        "EXTENDED_COMMUNITIES, c010 07 0002fde8000000",
        "EXTENDED_COMMUNITIES, c010 00",
        "EXTENDED_COMMUNITIES, 8010 08 0002fde800000001",
        "PMSI_TUNNEL, c016 04 00060000",
        "PMSI_TUNNEL, c016 06 00 00 000000 01",
        "PMSI_TUNNEL, c016 09 00 01 000000 c0000201",
        "PMSI_TUNNEL, c016 0f 00 02 000000 06 0001 04 c0000201 0007",
        "PMSI_TUNNEL, c016 09 00 03 000000 c0000201",
        "PMSI_TUNNEL, c016 08 00 06 000101 c00002",
        "TUNNEL_ENCAPSULATION, c017 00",
        "TUNNEL_ENCAPSULATION, c017 06 0008 0009 0600",
        "TUNNEL_ENCAPSULATION, c017 06 0063 0002 0601",
        "TUNNEL_ENCAPSULATION, c017 08 0008 0004 0802 12b5",
        "TUNNEL_ENCAPSULATION, c017 0c 0008 0008 0606 00000000 0001",
        "TUNNEL_ENCAPSULATION has the wrong flags, 8017 0c 0008 0008 0606 00000000 0000",
        "PE_DISTINGUISHER_LABELS, c01b 08 c0000201 000101 00",
        "PE_DISTINGUISHER_LABELS, c01b 07 e8000001 000101",
        "ONLY_TO_CUSTOMER, c023 03 00fde8",
        "ONLY_TO_CUSTOMER, c023 04 00000000",
        "D_PATH, c024 07 01 0000fde8 0001",
        "D_PATH, c024 08 02 0000fde8 0001 46",
        "D_PATH, c024 09 01 0000fde8 0001 46 00",
        "SRv6 Service TLV, c028 03 05 0000",
        "SRv6 Service TLV, c028 04 06 0002 00",
        "SRv6 Service TLV, c028 08 05 0005 00 01 0001 00",
        "SRv6 Service TLV, c028 1f 05 001c 00 01 0018 00 20010db8000000000000000000000000 00 0013 00 01 0006",
        "SRv6 Service TLV, c028 25 05 0022 00 01 001e 00 20010db8000000000000000000000000 00 0013 00 01 0006 404040000000",
        "ATTR_SET, c080 03 00fde8",
        "ATTR_SET, c080 08 0000fde9 400101 03",
        "ATTR_SET, c080 08 0000fde9 400601 00",
        "ATTR_SET, c080 07 0000fde9 400101",
        "ATTR_SET, c080 0a 0000fde9 800f03 000101",
        "ATTR_SET, c080 20 0000fde9 c08019 0000fde9 c08012 0000fde9 c0800b 0000fde9 c08004 0000fde9",
        "IPV6_EXTENDED_COMMUNITIES, c019 08 0002fde800000001",
        "IPV6_EXTENDED_COMMUNITIES, c019 00",
        "LARGE_COMMUNITIES, c020 08 0000000100000002",
        "EXTRA_EXTENDED_COMMUNITIES, c0ff 17 0202 0000fde8 0000000000000000 0000000000000000 00",
        "EXTRA_EXTENDED_COMMUNITIES, c0ff 19 0202 0000fde8 0000000000000000 0000000000000000 000000",
        "EXTRA_EXTENDED_COMMUNITIES, 80ff 18 0202 0000fde8 0000000000000000 0000000000000000 0000",
        "ATOMIC_AGGREGATE has the wrong flags, c006 00",
        "AGGREGATOR has the wrong flags, 4007 08 0000fde8 01010101",
        "AS_PATH has the wrong flags, 8002 00",
        "LOCAL_PREF has the wrong flags, 0005 04 00000064",
        "COMMUNITIES has the wrong flags, 4008 04 fde80001",
        "ORIGINATOR_ID has the wrong flags, c009 04 01010101",
        "CLUSTER_LIST has the wrong flags, c00a 04 01010101",
        "PMSI_TUNNEL has the wrong flags, 8016 05 0000000000",
        "IPV6_EXTENDED_COMMUNITIES has the wrong flags, 8019 14 0002 20010db8000000000000000000000001 0007",
        "LARGE_COMMUNITIES has the wrong flags, 8020 0c 00000001 00000002 00000003",
        "LARGE_COMMUNITIES, c020 00",
        "overruns, d008 00",
        "overruns, c008 08 00000001",
        "overruns, c008"
    })
    void theRouteIsTreatedAsWithdrawn(String cause, String attribute) {
        source.announce(ROUTE, hex(attribute));
        assertTreatedAsWithdrawn(cause);
    }

    @Test
    void soItIsWithoutOrigin() {
        source.send(update(REACH + asPath()));
        assertTreatedAsWithdrawn("ORIGIN is missing");
    }

    @Test
    void soItIsWithoutAsPath() {
        source.send(update(REACH + origin(0)));
        assertTreatedAsWithdrawn("AS_PATH is missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "400305c633640100", "c00304c6336401", "40030400000000", "400304e0000001"})
    void nextHopCountsOnlyForTheRoutesOutsideMpReach(String nextHop) {
        source.announce(ROUTE, nextHop);
        assertThat(pe.news()).isEmpty();
        source.send(update("", MANDATORY + "400304c6336401", "080a"));
        assertThat(pe.news()).containsExactly("+IPV4 080a");
        source.send(update("", MANDATORY + nextHop, "080a"));
        assertThat(pe.news()).containsExactly("-IPV4 080a");
    }

    @ParameterizedTest(name = "{0}: {1}")
    @CsvSource({
        "ATOMIC_AGGREGATE, 4006 01 00",
        "AGGREGATOR, c007 06 fde8 01010101",
        "AGGREGATOR, c007 07 00fde8 01010101",
        "AGGREGATOR, c007 08 00000000 01010101",
        "AS4_PATH, c011 06 02 01 000186a0",
        "AS4_AGGREGATOR, c012 08 000186a0 01010101",
        "EXTRA_EXTENDED_COMMUNITIES, c0ff 00",
        "AIGP, c01a 0b 01000b 0000000000000014",
        "AIGP, 801a 0a 01000a 00000000000014",
        "AIGP, 801a 0b 01000c 0000000000000014",
        "AIGP, 801a 03 020000",
        "AIGP, 801a 0b 01000b ffffffffffffffff",
        "PREFIX_SID, c028 00",
        "PREFIX_SID, c028 04 00000000",
        "PREFIX_SID, c028 09 01 0006 000000000001",
        "PREFIX_SID, c028 0a 01 0007 000000 ffffffff",
        "PREFIX_SID, c028 05 03 0002 0000",
        "PREFIX_SID, c028 04 04 0001 00",
        "BFD_DISCRIMINATOR, c026 05 01 00000001",
        "BFD_DISCRIMINATOR, c026 0b 01 00000001 0105 c0000201",
        "NEXT_HOP_CHARACTERISTICS, c027 06 0001 80 04 c000",
        "NEXT_HOP_CHARACTERISTICS, c027 0c 0001 80 04 c0000201 0001 0001",
        "BIER, c029 04 0001 0004",
        "RESERVED, c000 00",
        "TRAFFIC_ENGINEERING, c018 01 00",
        "ENTROPY_LABEL_CAPABILITY, c01c 00",
        "BGP_LS, c01d 01 00",
        "BGPSEC_PATH, c021 01 00",
        "appears twice, 4001 01 00  4001 01 02"
    })
    void theAttributeIsDiscarded(String cause, String attribute) {
        List<String> before = pe.attributesOf(ROUTE);
        source.announce(vpnv4(2), hex(attribute));
        assertThat(pe.attributesOf(vpnv4(2))).isEqualTo(before);
        assertThat(lab.logged("is discarded")).singleElement().asString().contains(source.address, cause);
    }

    static Stream<Arguments> fatalErrors() {
        return Stream.of(
                arguments("0301", message(2, hex("0009 0000"))),
                arguments("0301", message(2, hex("0000 0009 400101"))),
                arguments("0301", update(REACH + MANDATORY + REACH)),
                arguments("0301", update(unreach(VPNV4, "") + unreach(VPNV4, ""))),
                arguments("0301", update(MANDATORY + REACH.substring(0, 20))),
                arguments("0301", update(origin(3) + asPath())),
                arguments("0301", update(reach(VPNV4, VPNV4.nextHop, "") + origin(3) + asPath())),
                arguments(
                        "0304",
                        update("c0" + unreach(VPNV4, ROUTE.withdrawalOctets()).substring(2))),
                arguments("0302", update(REACH + MANDATORY + attribute(0x40, 200, "00"))),
                arguments("0304", update("c0" + REACH.substring(2) + MANDATORY)),
                arguments("0309", update(attribute(0x80, 14, "00018000") + MANDATORY)),
                arguments("0309", update(attribute(0x80, 15, "0001"))),
                arguments("0309", update(attribute(0x80, 14, "0001800c0000") + MANDATORY)),
                arguments("0309", update(reach(VPNV4, VPNV4.nextHop, "79" + LABEL + RD + "0a000000") + MANDATORY)),
                arguments("0309", update(unreach(VPNV4, "78800000" + RD))),
                arguments("030a", update("", MANDATORY + "400304c6336401", "210a00000000")),
                arguments("030a", update("180a00", "", "")));
    }

    @ParameterizedTest
    @MethodSource("fatalErrors")
    void theSessionEndsWhereTheRoutesCannotBeRead(String codes, String message) {
        source.send(message);
        assertThat(source.notification()).startsWith(codes);
        assertThat(pe.news()).containsExactly(ROUTE.withdrawn());
        assertThat(pe.notification()).isNull();
    }

    @Test
    void aWithdrawalCountsWhateverAttributesComeWithIt() {
        source.send(update(unreach(VPNV4, ROUTE.withdrawalOctets()) + origin(3)));

        assertTreatedAsWithdrawn("ORIGIN");
    }

    @ParameterizedTest
    @CsvSource({
        // A second Label-Index TLV, and a tunnel without an egress endpoint.
        "40, 01000700000000000001 630001ab, 01000700000000000002",
        "23, 0008 0008 0606000000000000 0063 0000, 0002 0000"
    })
    void aTlvThatMayNotGoOnIsTakenOut(int type, String sound, String other) {
        source.announce(ROUTE, attribute(0xC0, type, hex(sound + other)));

        assertThat(pe.attributeOf(ROUTE, type)).isEqualTo(attribute(0xE0, type, hex(sound)));
        assertThat(lab.logged("is repeated or unusable")).hasSize(1);
    }

    @Test
    void ofTwoErrorsTheGraverDecides() {
        source.announce(ROUTE, hex("4006 01 00"), hex("c008 01 00"));
        assertTreatedAsWithdrawn("COMMUNITIES");
    }

    @Test
    void theLogHoldsTheWholeMessage() {
        String message = update(REACH + origin(3) + asPath());
        source.send(message);
        assertThat(lab.logged("treated as withdrawn"))
                .singleElement()
                .asString()
                .endsWith(message.substring(2 * 19));
    }

    /** RFC 7606 5.1: we never send such an UPDATE, but older speakers do. */
    @Test
    void allFourFieldsOfRoutesMayComeInOneUpdate() {
        source.send(update("", MANDATORY + "400304c6336401", "080a"));
        lab.forgetNews();
        String multiprotocol =
                unreach(VPNV4, ROUTE.withdrawalOctets()) + reach(VPNV4, VPNV4.nextHop, vpnv4(2).octets());
        source.send(update("080a", MANDATORY + "400304c6336401" + multiprotocol, "080b"));
        assertThat(pe.news())
                .containsExactlyInAnyOrder("-IPV4 080a", "+IPV4 080b", ROUTE.withdrawn(), vpnv4(2).announced());
    }

    @Test
    void aCommunityOfAnUnknownTypeIsNoError() {
        String[] unknown = {
            attribute(0xC0, 16, "8f" + "ab".repeat(7)),
            attribute(0xC0, 25, "00" + "ab".repeat(19)),
            attribute(0xC0, 255, "3f" + "ab".repeat(23))
        };
        source.announce(ROUTE, unknown);
        assertThat(pe.attributesOf(ROUTE)).contains(unknown);
        assertThat(lab.state(source).malformedUpdates()).isZero();
    }

    @Test
    void aMissingLocalPrefIsTheDefault() {
        source.send(update(reach(VPNV4, VPNV4.nextHop, vpnv4(2).octets()) + origin(0) + asPath()));
        assertThat(pe.attributeOf(vpnv4(2), 5)).isEqualTo(localPref(100));
    }

    private void assertTreatedAsWithdrawn(String cause) {
        assertThat(pe.news()).containsExactly(ROUTE.withdrawn());
        assertThat(source.notification()).isNull();
        assertThat(lab.logged("treated as withdrawn"))
                .singleElement()
                .asString()
                .contains(source.address, cause, "65000:1:10.0.0.1/32");
        assertThat(lab.state(source).malformedUpdates()).isEqualTo(1);
    }
}

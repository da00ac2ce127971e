package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.AS_CONFED_SEQUENCE;
import static io.xrtc.bgp.testpeer.Attributes.AS_SET;
import static io.xrtc.bgp.testpeer.Attributes.aigp;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.clusters;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.segment;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each step of RFC 4271 9.1.2.2 and RFC 4456 section 9. In each case the later steps favor the loser. */
class DecisionTest {
    private static final Nlri ROUTE = vpnv4(1);

    @AutoClose
    private final SocketLab lab = new SocketLab();

    static Stream<Arguments> steps() {
        return Stream.of(
                arguments("higher LOCAL_PREF", List.of(localPref(0x8000_0000L), through(1, 2)), List.of(through(1))),
                arguments("lower AIGP", List.of(aigp(1), through(1, 2)), List.of(aigp(Long.MIN_VALUE), through(1))),
                arguments("any AIGP beats none", List.of(aigp(-2), through(1, 2)), List.of(through(1))),
                arguments("AIGP comes after LOCAL_PREF", List.of(localPref(101)), List.of(aigp(1))),
                arguments(
                        "MAC Mobility has no say outside EVPN",
                        List.of(origin(0)),
                        List.of(origin(1), extended("0600010000000001"))),
                arguments("shorter path", List.of(through(1), origin(2)), List.of(through(1, 2))),
                arguments("a set counts as one", List.of(asPath(segment(AS_SET, 1, 2, 3))), List.of(through(1, 2))),
                arguments(
                        "member ASes count as none",
                        List.of(asPath(segment(AS_CONFED_SEQUENCE, 7, 8))),
                        List.of(through(1))),
                arguments("lower ORIGIN", List.of(origin(1), med(9)), List.of(origin(2))),
                arguments("lower MED", List.of(through(1), med(1)), List.of(through(1), med(0x8000_0000L))),
                arguments("no MED is the lowest", List.of(through(1)), List.of(through(1), med(1))),
                arguments(
                        "MEDs of two ASes do not compare",
                        List.of(through(1), med(9), originator("01010101")),
                        List.of(through(2), med(1))),
                arguments(
                        "lower originator",
                        List.of(originator("01010101"), clusters("02020202")),
                        List.of(originator("81010101"))),
                arguments(
                        "shorter cluster list",
                        List.of(originator("01010101"), clusters("02020202")),
                        List.of(originator("01010101"), clusters("02020202", "03030303"))),
                arguments(
                        "Extended Communities have no say",
                        List.of(origin(0)),
                        List.of(origin(1), extended("4301800000000000"))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("steps")
    void theBetterAttributesWin(String step, List<String> better, List<String> worse) {
        LabPeer loser = lab.client();
        LabPeer winner = lab.client();
        assertWins(winner, better, loser, worse);
    }

    @Test
    void externalBeatsInternal() {
        LabPeer loser = lab.client();
        assertWins(lab.external(64_500), List.of(), loser, List.of(through(64_500)));
    }

    @Test
    void aMemberAsCountsAsInternal() {
        LabPeer winner = lab.client();
        assertWins(winner, List.of(), lab.memberAs(65_001), List.of());
    }

    @Test
    void theLowerRouterIdWins() {
        LabPeer loser = lab.client();
        loser.routerId = "f0000001";
        assertWins(lab.client(), List.of(), loser, List.of());
    }

    @Test
    void atLastTheLowerAddressWins() {
        LabPeer loser = lab.client();
        loser.address = "127.0.1.200";
        assertWins(lab.client(), List.of(originator("01010101")), loser, List.of(originator("01010101")));
    }

    /** The winner wins whether it comes first or last, and the loser takes over when it goes. */
    private void assertWins(LabPeer winner, List<String> better, LabPeer loser, List<String> worse) {
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start(Lab.CONFEDERATION);
        announce(winner, better, "00000001");
        lab.forgetNews();
        announce(loser, worse, "00000002");
        assertThat(pe.news()).isEmpty();
        winner.withdraw(ROUTE);
        assertThat(pe.news()).containsExactly(ROUTE.announced());
        assertThat(pe.attributeOf(ROUTE, 8)).isEqualTo(standard("00000002"));
        announce(winner, better, "00000001");
        assertThat(pe.attributeOf(ROUTE, 8)).isEqualTo(standard("00000001"));
    }

    private static void announce(LabPeer pe, List<String> attributes, String mark) {
        pe.announce(
                ROUTE,
                Stream.concat(attributes.stream(), Stream.of(standard(mark))).toArray(String[]::new));
    }
}

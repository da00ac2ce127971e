package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.AfiSafi.MCAST_VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.typed;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.query.Explanation;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each reason, in the case that calls for it. */
class ExplainTest {
    private static final Nlri ROUTE = vpnv4(1);

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final Operator operator = new Operator(lab);
    private final LabPeer source = lab.client().speaks(VPNV4, VPNV6, EVPN, IPV4, MCAST_VPNV4);

    private Explanation.PathVerdict verdict(LabPeer pe, String reason) {
        Explanation.PathVerdict verdict = operator.verdict(pe, ROUTE);
        assertThat(verdict.reason()).as(verdict.detail()).isEqualTo(reason);
        assertThat(verdict.passes()).isEqualTo(pe.routes().contains(ROUTE));
        return verdict;
    }

    @Test
    void theNearestMissSharesTheMostBitsWithATarget() {
        LabPeer pe = lab.client();
        lab.start();
        source.announce(ROUTE, extended(target(100)));
        assertThat(verdict(pe, "no-entry").detail()).contains("its filter is empty");

        pe.ask(member(target(1)), member(target(101)), member(target(4000)));
        assertThat(verdict(pe, "no-entry").nearest()).containsExactly("origin 65000 target:65000:101");
    }

    @Test
    void aRouteOriginIsNoTarget() {
        LabPeer pe = lab.client();
        lab.start();
        source.announce(ROUTE, extended("0003fde800000001"));
        pe.ask(member("0003fde800000001"));
        assertThat(verdict(pe, "no-entry").detail()).contains("no Route Target");
    }

    @ParameterizedTest
    @CsvSource({"VPNV4, 64999, 0, origin-as", "VPNV6, 65000, 0, entry-family", "VPNV4, 65000, 1, transitivity"})
    void anEntryThatMissesByOneConditionIsNamedWithIt(AfiSafi family, long origin, int transitivity, String reason) {
        LabPeer pe = lab.external(64_500).speaks(VPNV4, VPNV6, EXTRA_RTC);
        lab.start();
        source.announce(ROUTE, xxcs(xtarget(transitivity, 1)));
        pe.ask(extraRtc(248, family, origin, xtarget(0, 1)), extraRtc(248, VPNV4, 65_000, xtarget(0, 2)));

        assertThat(verdict(pe, reason).nearest()).singleElement().asString().endsWith("xtarget:as:65000:1");
    }

    @Test
    void aPolicyIsNamedByItsRule() {
        LabPeer pe = lab.client("[[neighbor.policy-out]]", "name = 'embargo'", "action = 'reject'");
        lab.start();
        source.announce(ROUTE, extended(A));
        pe.ask(member(A));

        assertThat(verdict(pe, "policy").detail()).endsWith("by embargo");
        assertThat(verdict(pe, "policy").entries()).containsExactly("origin 65000 target:65000:1");
    }

    @Test
    void aPathThatIsAskedForButNotBestSaysWhichOneBeatIt() {
        LabPeer rival = lab.client();
        LabPeer pe = lab.client();
        lab.start();
        source.announce(ROUTE, extended(A));
        rival.announce(ROUTE, extended(B), localPref(200));
        pe.ask(member(A));

        verdict(pe, "no-entry");
        Explanation.PathVerdict beaten =
                operator.explain(pe, Operator.name(ROUTE)).paths().get(1);
        assertThat(beaten.reason()).isEqualTo("not-best");
        assertThat(beaten.detail()).contains(rival.address, "it would be sent");
    }

    @Test
    void whatTheSessionCannotCarryIsToldFromWhatTheFilterBlocks() {
        LabPeer absent = lab.client().late();
        LabPeer evpnOnly = lab.client().speaks(EVPN);
        LabPeer plain = lab.client().speaks(VPNV4);
        source.offers(offer -> {
            offer.extendedMessages = true;
            offer.extendedNextHop = true;
        });
        lab.start();
        source.announce(ROUTE, extended(A));
        verdict(absent, "no-session");
        verdict(evpnOnly, "family");
        verdict(plain, "unfiltered");

        source.announce(ROUTE, reach(VPNV4, VPNV6.nextHop, ROUTE.octets()));
        verdict(plain, "next-hop");
        source.announce(ROUTE, attribute(0xC0, 200, "00".repeat(5000)));
        verdict(plain, "too-long");
    }

    @Test
    void aRouteThatWaitsForEndOfRibOrForTheSocketIsPending() {
        LabPeer pe = lab.client().late();
        lab.start("[rtc]", "routes-wait-for-end-of-rib = true");
        source.announce(ROUTE, extended(A));
        pe.connect();
        pe.ask(member(A));
        verdict(pe, "waiting");

        lab.stall(pe, true);
        pe.endOfRib(RTC);
        assertThat(operator.explain(pe, Operator.name(ROUTE)))
                .returns(false, Explanation::sent)
                .returns(true, Explanation::pending);
        lab.stall(pe, false);
        verdict(pe, "entry");
    }

    @Test
    void aRouteOfAnyFamilyIsNamedAsItIsPrinted() {
        LabPeer pe = lab.client().speaks(MCAST_VPNV4, IPV4, RTC);
        lab.start();
        source.announce(typed(MCAST_VPNV4, 1, RD + "c6336401"));
        source.announce(new Nlri(IPV4, "180a0000"));

        assertThat(operator.explain(pe, "Intra-AS[65000:1,198.51.100.1]")
                        .paths()
                        .get(0)
                        .reason())
                .isEqualTo("unnamed");
        assertThat(operator.explain(pe, "10.0.0.0/24").paths().get(0).reason()).isEqualTo("unfiltered");
        assertThat(pe.routes()).hasSize(2);
    }

    /** RFC 4364 4.2. */
    @ParameterizedTest
    @CsvSource({
        "0000fde8ffffffff, 65000:4294967295",
        "0001c00002010007, 192.0.2.1:7",
        "00020000fde80007, 65000L:7",
        "0002fa56ea000007, 4200000000:7",
        "0009000000000001, 0x0009000000000001"
    })
    void everyKindOfDistinguisherIsReadAsItIsPrinted(String octets, String text) {
        lab.start();
        source.announce(new Nlri(VPNV6, "78" + LABEL + octets + "20010db8"));

        assertThat(operator.explain(source, text + ":2001:DB8:0::/32").route()).isEqualTo(text + ":2001:db8::/32");
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.0.0.0/25", "65000:2:10.0.0.0/24", "65000:1:10.0.0.7/32", "65000:1:10.0.1.0/24"})
    void anUnknownRouteGetsTheNearestAsAHint(String typed) {
        lab.start();
        source.announce(new Nlri(VPNV4, "70" + LABEL + RD + "0a0000"));
        source.announce(new Nlri(VPNV4, "70" + LABEL + RD + "c0a864"));

        assertThatThrownBy(() -> operator.explain(source, typed))
                .hasMessageEndingWith("did you mean \"65000:1:10.0.0.0/24\"?");
    }
}

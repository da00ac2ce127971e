package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.MCAST_VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPLS;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.bgp.testpeer.Nlri.typed;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.control.Reloader;
import io.xrtc.server.query.RouteDelta;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules on the NLRI, the next hop and the AS path, and the metrics that they set. */
class PolicyConditionsTest {
    private static final String IN = "[[neighbor.policy-in]]";
    private static final String OUT = "[[neighbor.policy-out]]";
    private static final String REJECT = "action = 'reject'";
    private static final String FIRST_FOUR = "prefixes = '10.0.0.0/30 le 32'";

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);

    @Test
    void anUpdateIsSplitAndOnlyItsRejectedRoutesAreCounted() {
        LabPeer source = lab.client(IN, "name = 'low'", FIRST_FOUR, REJECT).speaks(VPNV4);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(routes(1, 7));
        assertThat(pe.routes()).containsExactlyInAnyOrderElementsOf(routes(4, 7));
        assertThat(lab.state(source).refusedRoutes()).isEqualTo(3);
        assertThat(lab.logged("rejected by low")).singleElement().asString().contains("65000:1:10.0.0.1/32");
    }

    @Test
    void aSplitUpdateThatPassesMaxRoutesLeavesNothingBehind() {
        LabPeer source =
                lab.client("max-routes = 2", IN, FIRST_FOUR, "set-med = 1").speaks(VPNV4);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(routes(1, 6));
        assertThat(source.notification()).startsWith("0601");
        assertThat(pe.routes()).isEmpty();
    }

    @Test
    void localPreferenceOnReceiptDecidesTheBestPath() {
        LabPeer inside = lab.client().speaks(VPNV4);
        LabPeer outside =
                lab.external(64_500, IN, FIRST_FOUR, "set-local-pref = 200").speaks(VPNV4);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        Stream.of(inside, outside).forEach(source -> source.announce(routes(3, 5)));
        assertThat(pe.attributesOf(vpnv4(3))).contains(localPref(200), through(64_500));
        assertThat(pe.attributesOf(vpnv4(4))).contains(localPref(100)).doesNotContain(through(64_500));
    }

    @Test
    void anExternalNeighborGetsOurMedAndNoLocalPreference() {
        LabPeer source = lab.client().speaks(VPNV4);
        LabPeer outside = lab.external(64_500, OUT, FIRST_FOUR, "as-paths = ''", "set-med = 7", "set-local-pref = 9")
                .speaks(VPNV4);
        lab.start();
        source.announce(routes(3, 5), med(1));
        assertThat(outside.attributeOf(vpnv4(3), 4)).isEqualTo(med(7));
        assertThat(outside.attributeOf(vpnv4(3), 5)).isNull();
        assertThat(outside.attributeOf(vpnv4(4), 4)).isNull();
    }

    @Test
    void theRoutesOfOneSetArePackedByWhatPolicyMakesOfThem() {
        LabPeer source = lab.client().speaks(VPNV4);
        LabPeer pe = lab.client(OUT, "prefixes = ['10.0.0.1', '10.0.0.3']", "set-med = 7")
                .speaks(VPNV4);
        lab.start();
        source.announce(routes(0, 5));
        assertThat(pe.updates()).hasSize(2);
    }

    @Test
    void pathsKeepTheirIdsThroughRulesInAndOut() {
        LabPeer source = lab.client("add-path-receive = true", IN, "prefixes = '10.0.0.3'", REJECT);
        LabPeer pe = lab.client("add-path-send = 'all'", OUT, "prefixes = '10.0.0.4'", REJECT);
        Stream.of(source, pe).forEach(each -> each.speaks(VPNV4).offers(offer -> offer.addPathForRoutes = true));
        lab.start();
        source.announce(routes(3, 6).stream()
                .flatMap(route -> Stream.of(route.withPathId(1), route.withPathId(2)))
                .toList());
        assertThat(pe.routes()).map(Nlri::withoutPathId).containsExactly(vpnv4(5), vpnv4(5));
        source.withdraw(vpnv4(5).withPathId(2));
        assertThat(pe.routes()).hasSize(1);
    }

    @Test
    void aPeWithBestPerFilterGetsTheBestPathThatItsPolicyAccepts() {
        LabPeer source = lab.client().speaks(VPNV4);
        LabPeer backup = lab.client().speaks(VPNV4);
        LabPeer pe = lab.client("best-per-filter = true", OUT, FIRST_FOUR, "as-paths = '7'", REJECT)
                .speaks(VPNV4);
        lab.start();
        source.announce(routes(3, 5), through(7));
        backup.announce(routes(3, 5), through(8, 9));
        assertThat(pe.attributesOf(vpnv4(3))).contains(through(8, 9));
        assertThat(pe.attributesOf(vpnv4(4))).contains(through(7));
    }

    @Test
    void onlyTheRoutesThatPolicyGivesAcceptOwnGoBack() {
        LabPeer pe = lab.client("accept-own = true", OUT, FIRST_FOUR, "add = 'accept-own'")
                .speaks(VPNV4);
        lab.start();
        pe.announce(routes(3, 5));
        assertThat(pe.routes()).containsExactly(vpnv4(3));
    }

    @Test
    void anRdIsFoundInEveryVpnFamilyAndInTheRouteThatALeafAnswers() {
        LabPeer source = lab.client().speaks(VPLS, EVPN, MCAST_VPNV4);
        LabPeer pe = lab.client(OUT, "rds = '65000:1'", REJECT).speaks(VPLS, EVPN, MCAST_VPNV4);
        lab.start();
        List<Nlri> others = withRd("0000fde800000002");
        Stream.concat(withRd(RD).stream(), others.stream()).forEach(source::announce);
        assertThat(pe.routes()).containsExactlyInAnyOrderElementsOf(others);
    }

    private static List<Nlri> withRd(String rd) {
        Nlri interAs = typed(MCAST_VPNV4, 2, rd + "0000fde8");
        return List.of(
                new Nlri(VPLS, "000c" + rd + "c0000201"),
                typed(EVPN, 2, rd + "00".repeat(14) + "30001122334455" + "00" + LABEL),
                interAs,
                typed(MCAST_VPNV4, 4, interAs.octets() + "c0000201"));
    }

    @Test
    void aMappedNextHopMatchesAsIpv4() {
        LabPeer source = lab.client(IN, "next-hops = '192.0.2.0/24'", REJECT).speaks(VPNV6);
        LabPeer pe = lab.client().speaks(VPNV6);
        lab.start();
        source.announce(vpnv6(1), reach(VPNV6, "00".repeat(18) + "ffffc0000201", vpnv6(1).octets()));
        source.announce(vpnv6(2));
        assertThat(pe.routes()).containsExactly(vpnv6(2));
        assertThat(lab.logged("rejected by policy-in rule 1")).hasSize(1);
    }

    @Test
    void explainNamesTheRuleOrTheMetricsOfEachRoute() {
        LabPeer source = lab.client().speaks(VPNV4);
        LabPeer pe = lab.client(OUT, "name = 'low'", FIRST_FOUR, REJECT, OUT, "prefixes = '10.0.0.4'", "set-med = 7")
                .speaks(VPNV4);
        lab.start();
        source.announce(routes(3, 6));
        assertThat(operator.verdict(pe, vpnv4(3)).detail()).endsWith("rejects it, by low");
        assertThat(operator.verdict(pe, vpnv4(4)).detail()).endsWith("; policy-out sets its MED to 7");
        assertThat(operator.verdict(pe, vpnv4(5)).detail()).endsWith("not filtered in vpnv4");
    }

    @Test
    void aPreviewCountsTheRoutesThatTheReloadThenMoves(@TempDir Path directory) throws IOException {
        LabPeer source = lab.client().speaks(VPNV4);
        LabPeer pe = lab.client(OUT, FIRST_FOUR, REJECT).speaks(VPNV4);
        lab.start();
        source.announce(routes(1, 20));
        List<Nlri> before = pe.routes();
        assertThat(operator.preview(pe, "target:65000:1", "").withdrawn()).isEqualTo(16);

        pe.settings = pe.settings.replace("10.0.0.0/30", "10.0.0.8/29");
        Reloader reloader = operator.edit(directory);
        var expected = new RouteDelta(pe.address, 3, 8);
        assertThat(reloader.preview(Optional.empty()).moves()).containsExactly(expected);
        reloader.reload();
        lab.stir();
        assertThat(Operator.moved(pe, before)).isEqualTo(expected);
    }

    @Test
    void aPreviewCountsTheRoutesThatANewPolicyInRejects(@TempDir Path directory) throws IOException {
        LabPeer source = lab.client(IN, FIRST_FOUR, "set-med = 0").speaks(VPNV4);
        LabPeer second = lab.client().speaks(VPNV4);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(routes(1, 20));
        second.announce(vpnv4(2));
        List<Nlri> before = pe.routes();

        source.settings = source.settings.replace("set-med = 0", REJECT);
        Reloader reloader = operator.edit(directory);
        var expected = new RouteDelta(pe.address, 0, 2);
        assertThat(reloader.preview(Optional.empty()).moves())
                .containsExactly(new RouteDelta(source.address, 1, 0), new RouteDelta(second.address, 0, 3), expected);
        reloader.reload();
        lab.stir();
        source.announce(routes(1, 20));
        assertThat(Operator.moved(pe, before)).isEqualTo(expected);
    }

    /** The PE imports A. Route 1 has A, route 2 has B, and so has the worse path of route 3, whose best has A. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            policy-in = [{add = 'target:65000:1'}]                        | 1 | 0
            policy-in = [{remove = 'target:65000:1'}]                     | 0 | 1
            policy-in = [{add = 'no-advertise', prefixes = '10.0.0.1/32'}]| 0 | 1
            policy-in = [{set-local-pref = 300}]                          | 0 | 1
            policy-in = [{set-local-pref = 300, add = 'target:65000:1'}]  | 1 | 0
            """)
    void aPreviewCountsWhatTheEditsOfANewPolicyInMove(String setting, int gained, int lost, @TempDir Path directory)
            throws IOException {
        LabPeer source = lab.client().speaks(VPNV4);
        LabPeer second = lab.client().speaks(VPNV4);
        LabPeer pe = lab.client();
        lab.start();
        Runnable exports = () -> {
            source.announce(vpnv4(1), extended(A));
            source.announce(routes(2, 4), extended(B));
        };
        exports.run();
        second.announce(vpnv4(3), extended(A), localPref(200));
        pe.ask(member(A));
        List<Nlri> before = pe.routes();

        source.settings += "\n" + setting;
        Reloader reloader = operator.edit(directory);
        var expected = new RouteDelta(pe.address, gained, lost);
        assertThat(reloader.preview(Optional.empty()).moves()).contains(expected);
        reloader.reload();
        lab.stir();
        exports.run();
        assertThat(Operator.moved(pe, before)).isEqualTo(expected);
    }

    @Test
    void aPreviewCountsWhatHonoringADrainMoves(@TempDir Path directory) throws IOException {
        LabPeer drained = lab.client();
        LabPeer second = lab.client();
        LabPeer pe = lab.client();
        lab.start();
        drained.announce(vpnv4(1), extended(B), standard("ffff0000"));
        second.announce(vpnv4(1), extended(A));
        pe.ask(member(A));

        drained.settings += "\naccept-graceful-shutdown = true";
        assertThat(operator.edit(directory).preview(Optional.empty()).moves())
                .containsExactly(new RouteDelta(pe.address, 1, 0));
    }

    @Test
    void explainNamesTheRuleOfPolicyInForAsLongAsTheRouteIsAnnounced() {
        LabPeer source = lab.client(IN, "name = 'low'", FIRST_FOUR, REJECT).speaks(VPNV4);
        LabPeer second = lab.client().speaks(VPNV4);
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();
        source.announce(routes(1, 7));
        second.announce(vpnv4(2));

        assertThat(operator.rtc("explain", pe.address, Operator.name(vpnv4(1))).err())
                .contains(source.address + " sent it, and its policy-in rejected it, by low");
        assertThat(operator.rtc("explain", pe.address, Operator.name(vpnv4(2))).lines())
                .endsWith("Rejected path, from " + source.address, "policy-in low");
        assertThat(operator.explain(pe, Operator.name(vpnv4(5))).rejected()).isEmpty();

        source.withdraw(vpnv4(2));
        assertThat(operator.explain(pe, Operator.name(vpnv4(2))).rejected()).isEmpty();
    }
}

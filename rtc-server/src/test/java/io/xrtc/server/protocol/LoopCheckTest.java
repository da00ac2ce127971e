package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.clusters;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.originator;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.typed;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The loop checks, what an operator is told of them, and their two exceptions: allow-own-as and RFC 7611. */
class LoopCheckTest {
    private static final String ACCEPT_OWN = "ffff0001";
    private static final String ROUTE = Operator.name(vpnv4(1));

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);

    @Test
    void aHubsRouteIsDroppedWithACountAndAReason() {
        LabPeer hub = lab.client();
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();

        hub.announce(vpnv4(1), through(64_512, 65_000));

        assertThat(pe.routes()).isEmpty();
        assertThat(lab.state(hub).refusedRoutes()).isEqualTo(1);
        assertThat(lab.logged("routes are dropped")).singleElement().asString().contains(hub.address, ROUTE);
        assertThat(operator.rtc("explain", pe.address, ROUTE).err()).contains(hub.address, "loop", "allow-own-as");
        assertThat(operator.rtc("audit").out()).containsPattern(hub.address + " +1 +the AS path .* allow-own-as");

        hub.withdraw(vpnv4(1));
        assertThat(operator.rtc("explain", pe.address, ROUTE).err()).doesNotContain("loop");
        assertThat(operator.rtc("audit").out()).doesNotContain("loop");
    }

    @Test
    void explainNamesEachCheckForAnyKindOfRouteAndBesideAPathThatWeHold() {
        LabPeer one = lab.nonClient().speaks(VPNV4, EVPN);
        LabPeer pe = lab.client().speaks(VPNV4, EVPN);
        lab.start();

        one.announce(typed(EVPN, 3, RD + "00000000 20c0000201"), originator(Lab.ROUTER_ID));
        one.announce(vpnv4(1), clusters(Lab.ROUTER_ID));
        pe.announce(vpnv4(1));

        assertThat(operator.rtc("explain", pe.address, "multicast[65000:1,0,192.0.2.1]")
                        .err())
                .contains("ORIGINATOR_ID is our router ID");
        assertThat(operator.rtc("explain", one.address, ROUTE).out())
                .contains("Dropped path, from " + one.address, "CLUSTER_LIST holds our cluster ID");

        one.announce(vpnv4(1));
        assertThat(operator.explain(one, ROUTE).looped()).isEmpty();
    }

    @Test
    void underAddPathEachLoopedPathIsRememberedByItself() {
        LabPeer one = lab.client("add-path-receive = true").offers(offer -> offer.addPathForRoutes = true);
        lab.start();

        one.announce(vpnv4(1).withPathId(1), clusters(Lab.ROUTER_ID));
        one.announce(vpnv4(1).withPathId(2), originator(Lab.ROUTER_ID));
        one.announce(vpnv4(1).withPathId(3));
        assertThat(operator.explain(one, ROUTE).looped()).hasSize(2);

        one.withdraw(vpnv4(1).withPathId(2));
        assertThat(operator.explain(one, ROUTE).looped())
                .map(path -> path.check())
                .containsExactly("cluster-list");
    }

    @Test
    void allowOwnAsAcceptsOurAsThatManyTimesAndExcusesNoOtherLoop() {
        LabPeer hub = lab.client("allow-own-as = 1");
        LabPeer pe = lab.client().speaks(VPNV4);
        lab.start();

        hub.announce(vpnv4(1), through(64_512, 65_000));
        hub.announce(vpnv4(2), through(65_000, 64_512, 65_000));
        hub.announce(vpnv4(3), through(64_512, 65_000), clusters(Lab.ROUTER_ID));

        assertThat(pe.routes()).containsExactly(vpnv4(1));
        assertThat(lab.state(hub).refusedRoutes()).isEqualTo(2);
    }

    @Test
    void aReloadThatChangesAllowOwnAsAsksForTheRoutesAgain(@TempDir Path directory) throws IOException {
        LabPeer hub = lab.client();
        lab.start();

        hub.settings += "\nallow-own-as = 1";
        operator.edit(directory).reload();
        lab.stir();

        assertThat(hub.news()).contains("Refresh VPNV4").doesNotContain("Refresh RTC");
    }

    @ParameterizedTest
    @ValueSource(strings = {"policy-in", "policy-out"})
    void aRouteWithAcceptOwnGoesBackToItsSenderUnderItsFilter(String policy) {
        LabPeer pe = lab.client("accept-own = true", policy + " = [{match = 'target:65000:2', add = 'accept-own'}]");
        lab.start();
        pe.announce(vpnv4(1), extended(A, B));
        pe.announce(vpnv4(2), extended(A));
        assertThat(pe.routes()).isEmpty();

        pe.ask(member(A));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
        assertThat(pe.attributesOf(vpnv4(1))).contains(standard(ACCEPT_OWN), originator(pe.routerId));
        assertThat(operator.verdict(pe, vpnv4(1)).reason()).isEqualTo("entry");

        pe.withdraw(vpnv4(1));
        assertThat(pe.routes()).isEmpty();
    }

    @Test
    void acceptOwnCountsOnlyWhereItIsEnabledAndThenWinsAfterLocalPref() {
        LabPeer plain = lab.client().speaks(VPNV4);
        LabPeer enabled = lab.client("accept-own = true").speaks(VPNV4);
        lab.start();

        plain.announce(vpnv4(1), standard(ACCEPT_OWN));
        assertThat(plain.routes()).isEmpty();
        enabled.announce(vpnv4(1), standard(ACCEPT_OWN), through(1, 2));
        assertThat(plain.attributesOf(vpnv4(1))).contains(originator(enabled.routerId));
    }

    @Test
    void acceptOwnIsTakenOffAUnicastRoute() {
        LabPeer source = lab.client("accept-own = true").speaks(IPV4);
        LabPeer pe = lab.client().speaks(IPV4);
        lab.start();
        var route = new Nlri(IPV4, "080a");

        source.announce(route, standard(ACCEPT_OWN + "fde80001"));

        assertThat(pe.attributeOf(route, 8)).isEqualTo(standard("fde80001"));
        assertThat(source.routes()).isEmpty();
    }
}

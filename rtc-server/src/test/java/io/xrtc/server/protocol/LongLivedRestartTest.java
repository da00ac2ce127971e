package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.standard;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.config.ConfigSummary;
import io.xrtc.server.routing.Reflector;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 9494 as the receiving speaker. The restart time is 120 s, and our stale time 1000 s. */
class LongLivedRestartTest {
    private static final String ON = "long-lived-stale-time = 1000";
    private static final String LLGR_STALE = "ffff0006";
    private static final String NO_LLGR = "ffff0007";
    private static final int COMMUNITIES = 8;
    private static final Nlri ROUTE = vpnv4(1);

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer pe = longLived(lab.client(ON));
    private final LabPeer capable = longLived(lab.client(ON));
    private final LabPeer upstream = lab.nonClient(ON);

    @Test
    void afterTheRestartTimeARouteGetsLlgrStaleAndLeavesPeersWithoutTheCapability() {
        start();
        pe.announce(vpnv4(2), extended(A), standard("fde80001"));
        lab.forgetNews();
        pe.vanish();
        pass(119);
        assertThat(capable.news()).isEmpty();
        assertThat(upstream.news()).isEmpty();
        pass(1);
        assertThat(capable.attributeOf(ROUTE, COMMUNITIES)).isEqualTo(standard(LLGR_STALE));
        assertThat(capable.attributeOf(vpnv4(2), COMMUNITIES)).isEqualTo(standard("fde80001" + LLGR_STALE));
        assertThat(upstream.news()).containsExactlyInAnyOrder(ROUTE.withdrawn(), vpnv4(2).withdrawn());
    }

    @ParameterizedTest
    @CsvSource({"500, 500", "5000, 1000"})
    void allGoesAtTheSmallerStaleTime(int theirs, int counts) {
        pe.capabilities.longLivedStaleTime = theirs;
        start();
        pe.vanish();
        pass(120);
        pass(counts - 1);
        assertThat(capable.routes()).containsExactly(ROUTE);
        assertThat(upstream.memberships()).contains(member(B));
        pass(1);
        assertThat(capable.routes()).isEmpty();
        assertThat(upstream.memberships()).doesNotContain(member(B));
        assertThat(lab.ask(Reflector::neighbors)).doesNotContain(pe.inetAddress());
        assertThat(lab.ask(Reflector::rows)).isZero();
    }

    @Test
    void aStaleRouteLosesToAnyFreshPath() {
        LabPeer backup = lab.client();
        start();
        backup.announce(ROUTE, extended(A), localPref(1));
        pe.vanish();
        pass(120);
        assertThat(capable.attributeOf(ROUTE, 5)).isEqualTo(localPref(1));
        assertThat(upstream.attributeOf(ROUTE, 5)).isEqualTo(localPref(1));
        backup.withdraw(ROUTE);
        assertThat(capable.attributeOf(ROUTE, COMMUNITIES)).isEqualTo(standard(LLGR_STALE));
        assertThat(upstream.routes()).isEmpty();
    }

    @Test
    void aPathThatArrivesWithLlgrStaleIsTreatedAlikeAndMarkedOnce() {
        LabPeer backup = lab.client();
        start();
        pe.announce(ROUTE, extended(A), standard(LLGR_STALE));
        assertThat(upstream.routes()).isEmpty();
        backup.announce(ROUTE, extended(A), localPref(1));
        assertThat(capable.attributeOf(ROUTE, 5)).isEqualTo(localPref(1));
        backup.withdraw(ROUTE);
        pe.vanish();
        pass(120);
        assertThat(capable.attributeOf(ROUTE, COMMUNITIES)).isEqualTo(standard(LLGR_STALE));
    }

    @Test
    void withoutTheKeyLlgrStaleIsLikeAnyOtherCommunity() {
        LabPeer plain = lab.client();
        start();
        plain.announce(vpnv4(2), extended(A), standard(LLGR_STALE));
        assertThat(upstream.routes()).contains(vpnv4(2));
    }

    @Test
    void whatHasNoLlgrGoesWithTheRestartTime() {
        start();
        pe.announce(vpnv4(2), extended(A), standard(NO_LLGR));
        pe.announce(member(B), standard(NO_LLGR));
        pe.vanish();
        pass(119);
        assertThat(capable.routes()).contains(vpnv4(2));
        assertThat(upstream.memberships()).contains(member(B));
        pass(1);
        assertThat(capable.routes()).containsExactly(ROUTE);
        assertThat(upstream.memberships()).doesNotContain(member(B));
    }

    @Test
    void aStaleMembershipStaysAdvertisedAndDrawsRoutesUntilItsEndOfRib() {
        start();
        pe.vanish();
        pass(120);
        assertThat(upstream.news()).containsExactly(ROUTE.withdrawn());
        upstream.announce(vpnv4(9), extended(B));
        pe.connect();
        assertThat(pe.routes()).containsExactly(vpnv4(9));
        pe.endOfRib(RTC);
        assertThat(pe.routes()).isEmpty();
        assertThat(upstream.news()).containsExactly(member(B).withdrawn());
    }

    @Test
    void whatIsSentAgainIsFreshAndTheRestGoesAtEndOfRib() {
        start();
        pe.announce(vpnv4(2), extended(A));
        pe.vanish();
        pass(120);
        pe.join(member(B));
        pe.announce(ROUTE, extended(A));
        assertThat(capable.attributeOf(ROUTE, COMMUNITIES)).isNull();
        assertThat(capable.routes()).contains(vpnv4(2));
        assertThat(upstream.routes()).containsExactly(ROUTE);
        pe.endOfRib(VPNV4);
        pass(2000);
        assertThat(capable.routes()).containsExactly(ROUTE);
    }

    @Test
    void neitherAReturnNorAnotherLossPutsOffTheStaleTime() {
        start();
        pe.vanish();
        pass(120);
        pe.connect();
        pass(500);
        pe.vanish();
        pass(499);
        assertThat(capable.routes()).containsExactly(ROUTE);
        pass(1);
        assertThat(capable.routes()).isEmpty();
    }

    @Test
    void allGoesIfItReturnsWithoutTheCapability() {
        start();
        pe.vanish();
        pass(120);
        pe.capabilities.longLivedStaleTime = 0;
        pe.connect();
        assertThat(capable.routes()).isEmpty();
        assertThat(upstream.memberships()).doesNotContain(member(B));
    }

    @Test
    void underAddPathEveryPathIsMarkedAndKeepsItsIdentifier() {
        LabPeer source = longLived(lab.client(ON, "add-path-receive = true"));
        LabPeer all = longLived(lab.client(ON, "add-path-send = 'all'"));
        source.capabilities.addPathForRoutes = true;
        all.capabilities.addPathForRoutes = true;
        lab.start();
        all.ask(member(A));
        source.announce(List.of(ROUTE.withPathId(1), ROUTE.withPathId(2)), extended(A));
        source.vanish();
        pass(120);
        assertThat(all.routes())
                .hasSize(2)
                .allMatch(path -> standard(LLGR_STALE).equals(all.attributeOf(path, COMMUNITIES)));
        source.join();
        source.announce(ROUTE.withPathId(2), extended(A));
        assertThat(all.routes())
                .map(path -> all.attributeOf(path, COMMUNITIES))
                .containsExactlyInAnyOrder(standard(LLGR_STALE), null);
    }

    @Test
    void checkShowsTheKeys() {
        pe.settings += "\nrestart-time = 90\ngraceful-notification = true";
        assertThat(ConfigSummary.of(lab.config()).neighbors().get(0))
                .containsEntry("restart-time", 90L)
                .containsEntry("long-lived-stale-time", 1000L)
                .containsEntry("graceful-notification", true);
    }

    @Test
    void explainNamesTheStaleRoute() {
        start();
        pe.vanish();
        pass(120);
        var operator = new Operator(lab);
        assertThat(operator.verdict(upstream, ROUTE).reason()).isEqualTo("long-lived-stale");
        assertThat(operator.verdict(capable, ROUTE).passes()).isTrue();
        assertThat(operator.verdict(capable, ROUTE).detail()).contains("long-lived stale");
    }

    @Test
    void aLargeTableIsMarkedOverSeveralRounds() {
        start();
        for (int first = 0; first < 20_000; first += 200) {
            pe.announce(
                    IntStream.range(first, first + 200).mapToObj(Nlri::vpnv4).toList(), extended(A));
        }
        pe.vanish();
        lab.settle();
        lab.skip(Duration.ofSeconds(120));
        lab.oneRound();
        assertThat(upstream.adjRibIn.held(VPNV4).size()).isBetween(15_000, 19_999);
        assertThat(upstream.routes()).isEmpty();
        assertThat(capable.routes()).hasSize(20_000);
        assertThat(capable.attributeOf(vpnv4(19_999), COMMUNITIES)).isEqualTo(standard(LLGR_STALE));
    }

    private static LabPeer longLived(LabPeer peer) {
        peer.capabilities.restartTime = 120;
        peer.capabilities.longLivedStaleTime = 5000;
        return peer;
    }

    private void pass(int seconds) {
        lab.pass(Duration.ofSeconds(seconds));
    }

    private void start() {
        lab.start();
        capable.ask(member(A));
        upstream.ask(member(A));
        pe.ask(member(B));
        pe.announce(ROUTE, extended(A));
        lab.forgetNews();
    }
}

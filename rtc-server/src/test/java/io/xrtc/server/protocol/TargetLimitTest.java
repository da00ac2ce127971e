package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV6;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Nlri.vpnv6;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A target's limit refuses routes, ends no session, and has them sent again once there is room. */
class TargetLimitTest {
    private static final String REFRESH = "Refresh " + VPNV4;
    private static final Duration HOUR = Duration.ofHours(1);

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer source = lab.client("max-routes = 400").speaks(IPV4, VPNV4, VPNV6);
    private final LabPeer pe = lab.client().speaks(IPV4, VPNV4, VPNV6);

    static String limit(String targets, int maxRoutes) {
        return "[[target-limit]]\ntargets = '" + targets + "'\nmax-routes = " + maxRoutes;
    }

    @Test
    void aLeakFillsOnlyItsOwnVpnAndCountsNothingTowardMaxRoutes() {
        lab.start(limit("target:65000:1", 3));
        IntStream.range(0, 10).forEach(i -> source.announce(routes(100 * i, 100 * i + 100), extended(A)));
        source.announce(routes(1000, 1005), extended(B));
        assertThat(pe.routes()).hasSize(8).containsAll(routes(0, 3)).containsAll(routes(1000, 1005));
        assertThat(source.notification()).isNull();
        assertThat(lab.state(source).refusedRoutes()).isEqualTo(997);
        assertThat(lab.logged("is at its limit"))
                .singleElement()
                .asString()
                .contains("target:65000:1", "65000:1:10.0.0.3/32 from " + source.address);
    }

    @Test
    void allPeersAndVpnFamiliesShareALimitAndUnicastHasNone() {
        lab.start(limit("target:65000:1", 2));
        pe.announce(routes(0, 2), extended(A));
        Nlri unicast = new Nlri(IPV4, "080a");
        Stream.of(vpnv6(1), unicast).forEach(route -> source.announce(route, extended(A)));
        assertThat(pe.routes()).containsExactly(unicast);
    }

    @Test
    void eachTargetOfARangeHasTheLimitUnlessOneNamesItAlone() {
        lab.start(
                limit("target:65000:1-3", 1), limit("target:*", 2), limit("target:65000:2", 3), limit("xtarget:*", 4));
        IntStream.rangeClosed(1, 4)
                .forEach(vpn -> source.announce(routes(10 * vpn, 10 * vpn + 9), extended(target(vpn))));
        source.announce(routes(50, 52), xxcs(xtarget(0, 1)));
        source.announce(routes(52, 59), xxcs(xtarget(2, 1)));
        assertThat(pe.routes())
                .containsExactlyInAnyOrderElementsOf(IntStream.of(10, 20, 21, 22, 30, 40, 41, 50, 51, 52, 53)
                        .mapToObj(Nlri::vpnv4)
                        .toList());
    }

    @Test
    void aReplacementPassesUnlessItJoinsAFullTarget() {
        lab.start(limit("target:65000:1", 1));
        source.announce(vpnv4(1), extended(A));
        source.announce(vpnv4(2), extended(B));
        source.announce(routes(1, 3), extended(A, B), med(5));
        assertThat(pe.routes()).containsExactly(vpnv4(1));
        assertThat(pe.attributesOf(vpnv4(1))).contains(med(5));
    }

    /** RFC 7911 section 2: a speaker that has restarted may give its paths other IDs. */
    @Test
    void afterARestartOnePathWithANewIdPassesForEachStaleRoute() {
        source.offers(offer -> offer.addPathForRoutes = true).offers(offer -> offer.restartTime = 120);
        lab.start(limit("target:65000:1", 2));
        source.announce(List.of(vpnv4(1).withPathId(1), vpnv4(2).withPathId(2)), extended(A));
        lab.forgetNews();
        source.vanish();
        source.join();
        source.announce(List.of(vpnv4(1).withPathId(3), vpnv4(1).withPathId(4), vpnv4(2).withPathId(5)), extended(A));
        source.announce(List.of(vpnv4(2).withPathId(6), vpnv4(3).withPathId(7)), extended(A));
        source.endOfRib(VPNV4);
        assertThat(pe.news()).isEmpty();
        assertThat(lab.state(source).received()).isEqualTo(2);
        assertThat(lab.state(source).refusedRoutes()).isEqualTo(3);
    }

    @Test
    void theWarningComesAtItsLevelAndAtALimitedRate() {
        lab.start(limit("target:65000:1", 10), "limit-warning = 50");
        source.announce(routes(0, 4), extended(A));
        assertThat(lab.logged("its limit is")).isEmpty();
        for (int flap = 0; flap < 20; flap++) {
            source.withdraw(vpnv4(4));
            source.announce(vpnv4(4), extended(A));
            lab.pass(Duration.ofSeconds(20));
        }
        assertThat(lab.logged("target:65000:1 has 5 routes, and its limit is 10"))
                .hasSize(2);
    }

    @Test
    void manyFullTargetsCannotFloodTheLog() {
        lab.start(limit("target:*", 1));
        IntStream.range(0, 300).forEach(vpn -> source.announce(vpnv4(vpn), extended(target(vpn))));
        assertThat(lab.logged("its limit is")).hasSize(100);
        assertThat(lab.logged("are not logged for now")).hasSize(1);
    }

    @Test
    void roomBringsOneRefreshAndAFullTargetNone() {
        lab.start(limit("target:65000:1", 3));
        source.announce(routes(0, 6), extended(A));
        lab.pass(HOUR);
        assertThat(source.news()).isEmpty();

        source.withdraw(vpnv4(0));
        lab.pass(Duration.ofSeconds(2));
        assertThat(source.news()).containsExactly(REFRESH);
        source.announce(routes(1, 6), extended(A));
        assertThat(pe.routes()).containsExactlyInAnyOrderElementsOf(routes(1, 4));
        lab.pass(HOUR);
        assertThat(source.news()).isEmpty();
    }

    @Test
    void aPeerThatDoesNotAnswerIsNotAskedAgain() {
        lab.start(limit("target:65000:1", 1));
        source.announce(routes(0, 2), extended(A));
        source.withdraw(vpnv4(0));
        IntStream.range(0, 5).forEach(any -> lab.pass(HOUR));
        assertThat(source.news()).containsExactly(REFRESH);
    }

    @Test
    void refusedRoutesThatWereWithdrawnOrLostTheirSessionBringNoRefresh() {
        lab.start(limit("target:65000:1", 1));
        source.announce(routes(0, 3), extended(A));
        pe.announce(vpnv4(9), extended(A));
        pe.vanish();
        pe.connect();
        source.withdraw(routes(0, 3));
        lab.pass(HOUR);
        assertThat(source.news()).isEmpty();
        assertThat(pe.news()).doesNotContain(REFRESH);
    }

    @Test
    void aFlappingRouteBringsTwoRefreshesAMinute() {
        lab.start(limit("target:65000:1", 1));
        for (int second = 0; second < 60; second++) {
            source.announce(routes(0, 2), extended(A));
            source.withdraw(vpnv4(0));
            lab.pass(Duration.ofSeconds(1));
        }
        assertThat(source.news()).containsExactly(REFRESH, REFRESH);
    }

    @Test
    void afterAnyChangesNoTargetIsOverItsLimitAndEveryMissingRouteHasAFullOne() {
        var random = new Random(Long.getLong("seed", 1));
        lab.start(limit("target:65000:1-3", 5));
        Map<Nlri, List<String>> exported = new HashMap<>();
        for (int step = 0; step < 400; step++) {
            List<Nlri> some = random.ints(3, 0, 25).mapToObj(Nlri::vpnv4).toList();
            List<String> targets =
                    random.ints(2, 1, 5).distinct().mapToObj(vpn -> target(vpn)).toList();
            if (random.nextInt(3) == 0) {
                source.withdraw(some);
                some.forEach(exported::remove);
            } else {
                source.announce(some, extended(targets.toArray(String[]::new)));
                some.forEach(route -> exported.put(route, targets));
            }
            answerRefreshes(exported);
            checkLimits(exported);
        }
    }

    private void answerRefreshes(Map<Nlri, List<String>> exported) {
        lab.pass(HOUR);
        for (int refreshes = 0; source.news().contains(REFRESH); refreshes++) {
            assertThat(refreshes).as("refreshes after one change").isLessThan(2);
            exported.forEach((route, targets) -> source.announce(route, extended(targets.toArray(String[]::new))));
            lab.pass(HOUR);
        }
    }

    private void checkLimits(Map<Nlri, List<String>> exported) {
        List<Nlri> held = pe.routes();
        Map<String, Integer> counts = new HashMap<>();
        held.forEach(route -> exported.get(route).forEach(target -> counts.merge(target, 1, Integer::sum)));
        counts.remove(target(4));
        assertThat(counts.values()).allMatch(count -> count <= 5);
        exported.forEach((route, targets) -> assertThat(held.contains(route)
                        || targets.stream().anyMatch(target -> counts.getOrDefault(target, 0) == 5))
                .as("%s is held, or has a full target", route)
                .isTrue());
    }
}

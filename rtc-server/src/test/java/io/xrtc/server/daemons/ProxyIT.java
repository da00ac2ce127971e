package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Attributes.xxcs;
import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.bgp.testpeer.Nlri.extraRtc;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.server.daemons.GoBgp.Neighbor.dialed;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import java.net.InetSocketAddress;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * BIRD and FRR, each behind examples/proxy. GoBGP takes up to 15 seconds to dial again, so the same two PEs use both
 * reflectors at once, and what they have from each is checked apart.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ProxyIT {
    @RegisterExtension
    static final InteropLab LAB = new InteropLab();

    private static ProxiedReflector bird;
    private static ProxiedReflector frr;
    private static GoBgp pe1;
    private static GoBgp pe2;

    @BeforeAll
    static void start() throws Exception {
        Stream.of("bird", "bgpd", "gobgpd").forEach(InteropLab::program);
        ProxiedReflector.compile(LAB);
        bird = ProxiedReflector.bird(LAB);
        frr = ProxiedReflector.frr(LAB);
        GoBgp.Neighbor[] both = reflectors()
                .map(each -> dialed(each.address).gracefully().withoutEvpnRestart())
                .toArray(GoBgp.Neighbor[]::new);
        pe1 = new GoBgp(LAB, "127.0.1.1", both);
        pe2 = new GoBgp(LAB, "127.0.1.2", both);
        enable(pe1);
        enable(pe2);
    }

    static Stream<ProxiedReflector> reflectors() {
        return Stream.of(bird, frr);
    }

    @Order(1)
    @ParameterizedTest
    @MethodSource("reflectors")
    void extraRtcDrawsTheRoutesOfAnXxcOrARange(ProxiedReflector reflector) {
        try (TcpPeer source = scripted(reflector, 4).join();
                TcpPeer pe = scripted(reflector, 5).join()) {
            source.announce(vpnv4(1), xxcs(xtarget(0, 1)));
            source.announce(vpnv4(2), xxcs(xtarget(1, 2)));
            source.announce(vpnv4(3), extended(target(90)));
            Nlri first = extraRtc(248, VPNV4, 65000, xtarget(0, 1));
            Nlri all = extraRtc(56 + 48, VPNV4, 65000, xtarget(0, 0));
            pe.ask(first);
            awaitExactly(pe, vpnv4(1));
            pe.ask(all, member(target(90)));
            awaitExactly(pe, vpnv4(1), vpnv4(2), vpnv4(3));
            assertThat(pe.adjRibIn.path(vpnv4(2)).value(255)).isEqualTo(xtarget(1, 2));
            pe.withdraw(all);
            awaitExactly(pe, vpnv4(1), vpnv4(3));
            source.withdraw(vpnv4(1));
            awaitExactly(pe, vpnv4(3));
        }
    }

    @Order(2)
    @Test
    void gobgpPesHoldExactlyTheirVpnsAsTheyJoinAndLeave() throws Exception {
        pe1.add(new Vrf(1, 1), new Vrf(1, 2));
        pe2.add(new Vrf(2, 1), new Vrf(2, 3));
        awaitFromBoth(pe1, new Vrf(2, 1));
        awaitFromBoth(pe2, new Vrf(1, 1));

        pe2.add(new Vrf(2, 2));
        awaitFromBoth(pe1, new Vrf(2, 1), new Vrf(2, 2));
        awaitFromBoth(pe2, new Vrf(1, 1), new Vrf(1, 2));

        pe1.delete(new Vrf(1, 1));
        awaitFromBoth(pe1, new Vrf(2, 2));
        awaitFromBoth(pe2, new Vrf(1, 2));
        assertThat(bird.log() + frr.log())
                .doesNotContain("WARNING /" + pe1.address, "WARNING /" + pe2.address, "SEVERE");
    }

    @Order(3)
    @Test
    void aPeRestartsGracefullyIntoOtherVpns() throws Exception {
        pe1.kill();
        pe1.restartGracefully();
        pe1.add(new Vrf(1, 1), new Vrf(1, 3));
        var stale = new Vrf(1, 2);
        assertThat(pe2.routesFrom(bird.address)).contains(stale.vpnv4(), stale.vpnv6());
        assertThat(pe2.routesFrom(frr.address)).contains(stale.vpnv4(), stale.vpnv6());
        enable(pe1);
        awaitFromBoth(pe1, new Vrf(2, 1), new Vrf(2, 3));
        awaitFromBoth(pe2, new Vrf(1, 1), new Vrf(1, 3));
    }

    @Order(4)
    @Test
    void thePesCatchUpAfterARestartOfTheDaemonOrTheProxy() throws Exception {
        bird.killDaemon();
        frr.killProxy();
        pe1.delete(new Vrf(1, 3));
        pe1.add(new Vrf(1, 2));
        // Of the two configs, BIRD's asks the PEs to keep its routes.
        assertThat(pe2.table()).contains(new Vrf(1, 1).vpnv4(), new Vrf(1, 3).vpnv4());
        bird.startDaemon();
        frr.startProxy();
        awaitFromBoth(pe1, new Vrf(2, 1), new Vrf(2, 2));
        awaitFromBoth(pe2, new Vrf(1, 1), new Vrf(1, 2));
    }

    /** The restarts are the other way round here. */
    @Order(5)
    @ParameterizedTest
    @MethodSource("reflectors")
    void eachPathIsFilteredAndSurvivesARefresh(ProxiedReflector reflector) throws Exception {
        if (reflector == bird) {
            bird.killProxy();
            bird.startProxy();
        } else {
            frr.killDaemon();
            frr.startDaemon();
        }
        try (TcpPeer source = scripted(reflector, 4).join();
                TcpPeer second = scripted(reflector, 3).join();
                TcpPeer pe = scripted(reflector, 5)) {
            source.announce(vpnv4(1), extended(target(91)));
            second.announce(vpnv4(1), extended(target(92)));
            // FRR sends End-of-RIB only to a neighbor with graceful restart.
            pe.capabilities.restartTime = 1;
            pe.capabilities.addPath = true;
            pe.capabilities.addPathForRoutes = true;
            Nlri leaving = member(target(92)).withPathId(2);
            pe.join(member(target(91)).withPathId(1), leaving).endOfRib(EXTRA_RTC);
            pe.readUntil("both paths", () -> pe.adjRibIn.held(VPNV4).size() == 2);
            pe.withdraw(leaving);
            pe.readUntil("one path", () -> pe.adjRibIn.held(VPNV4).size() == 1);
            Nlri kept = pe.adjRibIn.held(VPNV4).get(0);
            assertThat(pe.adjRibIn.path(kept).value(16)).isEqualTo(target(91));

            pe.awaitEndOfRib(VPNV4);
            List<String> news = pe.adjRibIn.news;
            news.clear();
            pe.send(routeRefresh(VPNV4, 0));
            pe.readUntil("the EoRR", () -> news.contains(VPNV4.refreshEnds()));
            assertThat(news).containsExactly(VPNV4.refreshBegins(), kept.announced(), VPNV4.refreshEnds());
        }
    }

    @Order(6)
    @Test
    void aPeInNoRangeIsRefused() throws Exception {
        try (TcpPeer stranger = scripted(bird, 9).connect()) {
            assertThat(stranger.isAnswered()).isFalse();
        }
        eventually(() -> assertThat(bird.log()).contains("127.0.1.9: refused"));
    }

    private static TcpPeer scripted(ProxiedReflector reflector, int host) {
        var peer = new TcpPeer("127.0.1." + host, 65000, new InetSocketAddress(reflector.address, LAB.bgpPort));
        peer.capabilities.families = EnumSet.of(VPNV4, RTC, EXTRA_RTC);
        peer.routerId = "c00002%02x".formatted(host);
        return peer;
    }

    private static void awaitExactly(TcpPeer pe, Nlri... routes) {
        pe.readUntil(
                "exactly " + List.of(routes),
                () -> pe.adjRibIn.held(VPNV4).size() == routes.length
                        && Stream.of(routes).allMatch(pe::holds));
    }

    private static void enable(GoBgp pe) throws Exception {
        pe.enable(bird.address);
        pe.enable(frr.address);
    }

    /** FRR also sends a PE its own routes, which the PE drops by their ORIGINATOR_ID. */
    private static List<String> routesOfOthers(GoBgp pe, ProxiedReflector reflector) throws Exception {
        String ownRds = pe == pe1 ? "65000:10" : "65000:20";
        return pe.routesFrom(reflector.address).stream()
                .filter(route -> reflector == bird || !route.contains(ownRds))
                .toList();
    }

    private static void awaitFromBoth(GoBgp pe, Vrf... vrfs) {
        reflectors().forEach(reflector -> {
            List<String> expected = Vrf.routesOf(vrfs).stream()
                    .filter(route -> reflector.hasEvpn() || !route.startsWith("[type:"))
                    .toList();
            eventually(() -> assertThat(routesOfOthers(pe, reflector))
                    .as("what %s has from %s", pe.address, reflector)
                    .containsExactlyInAnyOrderElementsOf(expected));
        });
    }
}

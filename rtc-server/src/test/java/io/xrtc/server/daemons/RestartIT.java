package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.server.daemons.GoBgp.Neighbor.awaited;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.TcpPeer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Graceful restart with BIRD, FRR and GoBGP as the PEs of one VPN, and a scripted PE whose timing the test sets. */
class RestartIT {
    private static final String US = "127.0.0.1";
    private static final String GOBGP = "127.0.1.1";
    private static final String BIRD = "127.0.2.1";
    private static final String FRR = "127.0.3.1";
    private static final String SCRIPTED = "127.0.4.1";
    private static final String GOBGPS_ROUTE = new Vrf(1, 1).vpnv4();
    private static final String BIRDS_ROUTE = "65000:2101:10.1.21.0/24";
    private static final String FRRS_ROUTE = "65000:3101:10.1.31.0/24";
    private static final String SCRIPTED_ROUTE = "65000:1:10.0.0.1/32";

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    private Xrtc reflector;
    private GoBgp gobgp;
    private Bird bird;
    private Frr frr;

    @BeforeEach
    void findDaemons() {
        Stream.of("bird", "bgpd", "gobgpd").forEach(InteropLab::program);
    }

    /** The scripted PE is the last to return, each time with one route less, whose going shows our End-of-RIB. */
    @Test
    void noPeLosesARouteWhenTheReflectorIsKilledOrStopped() throws Exception {
        gobgp = new GoBgp(lab, GOBGP, awaited(US).gracefully());
        start("restart-time = 120", "", "");
        announce(3, "");
        eventually(() -> assertThat(tables()).allMatch(table -> table.size() == 6));

        reflector.kill();
        startAgainAndSweep(2);
        reflector.stop();
        startAgainAndSweep(1);
    }

    @Test
    void longLivedStaleRoutesPassBothWays() throws Exception {
        gobgp = GoBgp.longLived(lab, GOBGP, awaited(US));
        start(
                "long-lived-stale-time = 600",
                "graceful restart time 1; long lived graceful restart on;",
                " bgp graceful-restart restart-time 1\n bgp long-lived-graceful-restart stale-time 600\n");
        TcpPeer scripted = announce(1, "4006 0001 00018080  4707 00018080 000258");
        eventually(() -> assertThat(tables()).allMatch(table -> table.size() == 4));

        scripted.close();
        eventually(() -> assertThat(bird.details()).contains("(65535,6)"));
        eventually(() -> assertThat(frr.show("ipv4 vpn 10.0.0.1/32")).contains("llgr-stale"));
        eventually(() ->
                assertThat(gobgp.attribute(US, SCRIPTED_ROUTE, 8).toString()).contains(Long.toString(0xFFFF0006L)));

        gobgp.kill();
        bird.kill();
        frr.kill();
        eventually(() -> assertThat(reflector.get("routes"))
                .hasSize(Vrf.ROUTES + 3)
                .allMatch(route -> route.get("communities").toString().contains("community:65535:6")));
        assertThat(reflector.filter(GOBGP, "source")).containsExactly("stale");
    }

    private void startAgainAndSweep(int scriptedRoutes) throws Exception {
        List<String> kept = List.of(GOBGPS_ROUTE, BIRDS_ROUTE, FRRS_ROUTE, SCRIPTED_ROUTE);
        reflector.start();
        holdUntil(kept, any -> heldByReflector() == Vrf.ROUTES + 2);
        assertThat(tables()).allMatch(table -> table.size() == 4 + scriptedRoutes);
        announce(scriptedRoutes, "");
        holdUntil(kept, tables -> tables.stream().allMatch(table -> table.size() == 3 + scriptedRoutes));
        assertThat(reflector.log()).contains("every neighbor has sent its routes");
    }

    /** Waits until the tables meet a condition, and fails as soon as a PE lacks one of the routes. */
    private void holdUntil(List<String> routes, Predicate<List<List<String>>> condition) {
        Callable<List<List<String>>> checked = () -> {
            List<List<String>> tables = tables();
            assertThat(tables).allSatisfy(table -> assertThat(table).containsAll(routes));
            return tables;
        };
        await().atMost(InteropLab.PATIENCE).pollInSameThread().until(checked, condition);
    }

    private int heldByReflector() {
        try {
            return reflector.held();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the VPNv4 routes of each real PE, its own among them. */
    private List<List<String>> tables() throws Exception {
        List<String> birds = new ArrayList<>(bird.routes());
        birds.add(BIRDS_ROUTE);
        List<String> gobgps = new ArrayList<>();
        InteropLab.json(gobgp.gobgp("global rib -a vpnv4 -j")).fieldNames().forEachRemaining(gobgps::add);
        return List.of(birds, gobgps, frr.routesBut(""));
    }

    private TcpPeer announce(int routes, String capabilities) {
        TcpPeer scripted = reflector.connect(SCRIPTED, 65000, capabilities);
        for (int route = 1; route <= routes; route++) {
            scripted.announce(vpnv4(route), extended(A));
        }
        scripted.endOfRib(VPNV4);
        return scripted;
    }

    private void start(String key, String birdLines, String frrLines) throws Exception {
        gobgp.add(new Vrf(1, 1));
        gobgp.enable(US);
        bird = new Bird(
                lab,
                InteropLab.example("static-membership/bird.conf")
                        .replace("strict bind;", "strict bind; passive on; graceful restart on; " + birdLines));
        frr = new Frr(
                lab,
                InteropLab.example("static-membership/frr.conf")
                        .replace(" no bgp default", " bgp graceful-restart\n" + frrLines + " no bgp default")
                        .replace("timers connect 1", "passive"),
                FRR,
                lab.bgpPort);
        // While it keeps our routes FRR does not dial, so we dial all three.
        String dialed = "port = 1790\nlocal-address = '" + US + "'\nconnect-retry = 1\n";
        String plain = "families = ['vpnv4']\n";
        reflector = Xrtc.serve(
                lab,
                client(GOBGP, dialed + "families = ['vpnv4', 'vpnv6', 'evpn', 'rtc']\nadvertise = 'targets'\n" + key)
                        + client(BIRD, dialed + plain + key)
                        + client(FRR, dialed + plain + key)
                        + client(SCRIPTED, "passive = true\n" + plain + key));
    }

    private static String client(String address, String keys) {
        return "[[neighbor]]\naddress = '%s'\nasn = 65000\nroute-reflector-client = true\n%s\n"
                .formatted(address, keys);
    }
}

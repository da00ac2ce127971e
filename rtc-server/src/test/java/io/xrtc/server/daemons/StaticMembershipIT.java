package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.GoBgp.Neighbor.dialed;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** BIRD and FRR, which have no RTC, as the PEs of examples/static-membership. Neither filters what it is sent. */
class StaticMembershipIT {
    private static final String US = "127.0.0.1";
    private static final String EXABGP = "127.0.1.9";
    private static final String BIRDS_ROUTE = "65000:2101:10.1.21.0/24";
    private static final String FRRS_ROUTE = "65000:3101:10.1.31.0/24";

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    @Test
    void birdAndFrrEachHoldExactlyTheVpnsOfTheirLists() throws Exception {
        Stream.of("bird", "bgpd", "exabgp", "gobgpd").forEach(InteropLab::program);
        Xrtc reflector = Xrtc.example(lab, "static-membership/rtc.toml");
        var gobgp = new GoBgp(lab, "127.0.1.1", dialed(US));
        var bird = new Bird(lab, InteropLab.example("static-membership/bird.conf"));
        var frr = new Frr(lab, InteropLab.example("static-membership/frr.conf"));
        var exabgp = new ExaBgp(lab, List.of(new ExaBgp.Session(EXABGP, 65000, 65000)));
        var red = new Vrf(1, 1);
        var blue = new Vrf(1, 2);
        gobgp.add(red, blue, new Vrf(1, 4));
        for (int vpn : List.of(1, 2, 3, 15, 16, 31, 32)) {
            announce(exabgp, vpn, vpn);
        }
        reflector.awaitPeer(EXABGP, "received", 14);
        reflector.awaitPeer(gobgp.address, "received", 3 * Vrf.ROUTES);

        List<String> forBird = List.of(red.vpnv4(), red.vpnv6(), blue.vpnv4(), blue.vpnv6(), FRRS_ROUTE);
        List<String> forFrr = List.of(red.vpnv4(), red.vpnv6(), BIRDS_ROUTE);
        eventually(() -> assertThat(bird.routes()).hasSameElementsAs(withExabgps(forBird, 1, 2)));
        eventually(() -> assertThat(frr.routesBut(FRRS_ROUTE)).hasSameElementsAs(withExabgps(forFrr, 1, 16, 31)));
        eventually(
                () -> assertThat(frr.table("l2vpn evpn").findValuesAsText("rd")).containsExactly(red.rd()));
        eventually(() -> assertThat(frr.table("l2vpn evpn").findValuesAsText("routeType"))
                .containsExactlyInAnyOrder("2", "5"));
        eventually(() -> assertThat(gobgp.routesFrom(US))
                .hasSameElementsAs(withExabgps(List.of(BIRDS_ROUTE, FRRS_ROUTE), 1, 2)));

        // A site moves from one VPN to another.
        announce(exabgp, 2, 17);
        eventually(() -> assertThat(bird.routes()).hasSameElementsAs(withExabgps(forBird, 1)));
        eventually(() -> assertThat(frr.routesBut(FRRS_ROUTE)).hasSameElementsAs(withExabgps(forFrr, 1, 2, 16, 31)));
        assertThat(reflector.log()).doesNotContain("WARN", "ERROR");
    }

    private static List<String> prefixes(int site) {
        return List.of("10.%d.9.0/24".formatted(site), "2001:db8:%d:9::/64".formatted(site));
    }

    private static void announce(ExaBgp exabgp, int site, int vpn) throws Exception {
        for (String prefix : prefixes(site)) {
            exabgp.announce(EXABGP, prefix, "extended-community target:65000:" + vpn);
        }
    }

    private static List<String> withExabgps(List<String> others, int... sites) {
        Stream<String> prefixes = IntStream.of(sites).boxed().flatMap(site -> prefixes(site).stream());
        return Stream.concat(others.stream(), prefixes.map(prefix -> "65000:1:" + prefix))
                .toList();
    }
}

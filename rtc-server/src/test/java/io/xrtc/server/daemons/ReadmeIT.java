package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.GoBgp.Neighbor.dialed;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The README's config, with GoBGP PEs beside a BIRD and an FRR that have no RTC and export 65000:1. */
class ReadmeIT {
    private static final String US = "127.0.0.1";
    private static final String BIRD = "127.0.1.21";
    private static final String FRR = "127.0.1.31";
    private static final String BIRDS_ROUTE = "65000:2101:10.1.21.0/24";
    private static final String FRRS_ROUTE = "65000:3101:10.1.31.0/24";

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    private Bird bird;
    private Frr frr;

    @Test
    void everyDaemonHoldsExactlyItsRoutesAsVrfsComeAndGo() throws Exception {
        Stream.of("bird", "bgpd", "gobgpd").forEach(InteropLab::program);
        Xrtc reflector = Xrtc.readme(lab);
        var one = new GoBgp(lab, "127.0.1.1", dialed(US));
        var two = new GoBgp(lab, "127.0.1.2", dialed(US));
        bird = new Bird(lab, InteropLab.example("static-membership/bird.conf").replace("127.0.2.1", BIRD));
        frr = new Frr(lab, InteropLab.example("static-membership/frr.conf").replace("127.0.3.1", FRR));

        one.add(new Vrf(1, 1), new Vrf(1, 2));
        two.add(new Vrf(2, 1), new Vrf(2, 3));
        awaitUnfiltered(new Vrf(1, 1), new Vrf(1, 2), new Vrf(2, 1), new Vrf(2, 3));
        awaitWithVpn1(one, new Vrf(2, 1));
        awaitWithVpn1(two, new Vrf(1, 1));

        two.add(new Vrf(2, 2));
        one.delete(new Vrf(1, 1));
        awaitUnfiltered(new Vrf(1, 2), new Vrf(2, 1), new Vrf(2, 2), new Vrf(2, 3));
        one.awaitFrom(US, new Vrf(2, 2));
        awaitWithVpn1(two, new Vrf(1, 2));

        two.delete(new Vrf(2, 1));
        two.delete(new Vrf(2, 2));
        two.delete(new Vrf(2, 3));
        one.add(new Vrf(1, 1));
        awaitUnfiltered(new Vrf(1, 1), new Vrf(1, 2));
        awaitWithVpn1(one);
        two.awaitFrom(US);
        eventually(
                () -> assertThat(two.membershipsFrom(US)).containsExactlyInAnyOrder("65000:65000:1", "65000:65000:2"));

        assertThat(reflector.log().lines().filter(line -> line.contains("WARN") || line.contains("ERROR")))
                .hasSize(2)
                .allMatch(line -> line.contains("may lack routes") && line.contains("static-membership"));
        assertThat(reflector.log().lines().filter(line -> line.contains("session up")))
                .hasSize(4);
        assertThat(reflector.ask("audit")).contains("Peers that may lack routes: 2", "static-membership");
    }

    private static void awaitWithVpn1(GoBgp pe, Vrf... vrfs) {
        List<String> routes = new ArrayList<>(Vrf.routesOf(vrfs));
        routes.addAll(List.of(BIRDS_ROUTE, FRRS_ROUTE));
        eventually(() -> assertThat(pe.routesFrom(US)).containsExactlyInAnyOrderElementsOf(routes));
    }

    private void awaitUnfiltered(Vrf... vrfs) {
        eventually(() -> assertThat(bird.routes()).hasSameElementsAs(ipRoutes(FRRS_ROUTE, vrfs)));
        eventually(() -> assertThat(frr.routesBut(FRRS_ROUTE)).hasSameElementsAs(ipRoutes(BIRDS_ROUTE, vrfs)));
        eventually(() -> assertThat(frr.table("l2vpn evpn").findValuesAsText("rd"))
                .hasSameElementsAs(Stream.of(vrfs).map(Vrf::rd).toList()));
    }

    private static List<String> ipRoutes(String another, Vrf... vrfs) {
        return Stream.concat(Stream.of(another), Stream.of(vrfs).flatMap(vrf -> Stream.of(vrf.vpnv4(), vrf.vpnv6())))
                .toList();
    }
}

package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.server.daemons.GoBgp.Neighbor.dialed;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.protocol.RandomRoutes;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Real daemons are sent all that we pass on of seeded routes, legal and damaged. */
class RandomRoutesIT {
    private static final long SEED = Long.getLong("seed", 7606);
    private static final int ROUTES = Integer.getInteger("routes", 6000);
    private static final String SOURCE = "127.0.1.9";
    private static final String GOBGP = "127.0.1.1";
    private static final String BIRD = "127.0.2.1";
    private static final String FRR = "127.0.3.1";

    /** Beside VPNv4: IPv4, IPv6, VPNv6, EVPN, VPLS and both MCAST-VPNs. */
    private static final String FAMILIES =
            "010400010001 010400020001 010400020080 010400190046 010400190041 010400010005 010400020005";

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    @Test
    void birdFrrAndGoBgpKeepTheirSessions() throws Exception {
        Stream.of("bird", "bgpd", "gobgpd").forEach(InteropLab::program);
        Xrtc reflector =
                Xrtc.serve(lab, client(SOURCE, false) + client(BIRD, false) + client(FRR, true) + client(GOBGP, true));
        var gobgp = GoBgp.withEveryFamily(lab, GOBGP, dialed("127.0.0.1"));
        var bird = new Bird(lab, birdWithUnicast());
        var frr = new Frr(lab, frrWithUnicast());
        var source = reflector.connect(SOURCE, 65000, FAMILIES);
        for (String client : List.of(GOBGP, BIRD, FRR)) {
            reflector.awaitPeer(client, "state", "Established");
        }

        var random = new RandomRoutes(SEED);
        for (int i = 0; i < ROUTES; i++) {
            source.send(String.join("", random.updates()));
        }
        // The second marker goes once every family's routes are on their way, so it is read after all of them.
        for (String marker : List.of("198.51.100.0/24", "203.0.113.0/24")) {
            source.announce(Nlri.vpnv4(marker), extended(target(1)));
            eventually(() -> assertThat(bird.routes()).contains("65000:1:" + marker));
            eventually(() -> assertThat(frr.holds(marker)).isTrue());
            eventually(() -> assertThat(gobgp.attribute("127.0.0.1", "65000:1:" + marker, 1))
                    .isNotEmpty());
        }

        assertThat(reflector.log().lines()).noneMatch(line -> line.contains("session down"));
        assertThat(lab.log(GOBGP).lines()).noneMatch(line -> line.contains("Capability was disabled"));
        assertThat(reflector.log().lines().filter(line -> line.contains("session up")))
                .hasSize(4);
        for (String client : List.of(GOBGP, BIRD, FRR)) {
            assertThat(reflector.peer(client).get("sent").asInt()).isGreaterThan(ROUTES / 20);
        }
    }

    private static String client(String address, boolean basicEncodingsOnly) {
        return """
                [[neighbor]]
                address = "%s"
                asn = 65000
                passive = true
                route-reflector-client = true
                families = ["ipv4", "ipv6", "vpnv4", "vpnv6", "evpn", "vpls", "mcast-vpnv4", "mcast-vpnv6"]
                basic-encodings-only = %s
                """.formatted(address, basicEncodingsOnly);
    }

    private static String birdWithUnicast() throws Exception {
        return InteropLab.example("static-membership/bird.conf")
                .replace("strict bind;", "strict bind; ipv4 { extended next hop; }; ipv6;")
                .replace("igp table master4;", "igp table master4; igp table master6; extended next hop;");
    }

    private static String frrWithUnicast() throws Exception {
        return InteropLab.example("static-membership/frr.conf") + """
                 neighbor 127.0.0.1 capability extended-nexthop
                 address-family ipv4 unicast
                  neighbor 127.0.0.1 activate
                 exit-address-family
                 address-family ipv6 unicast
                  neighbor 127.0.0.1 activate
                 exit-address-family
                """;
    }
}

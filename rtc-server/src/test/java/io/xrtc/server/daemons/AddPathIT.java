package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.GoBgp.Neighbor.dialed;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** BIRD, FRR and GoBGP announce one destination under one RD, each with path IDs, and get each other's paths. */
class AddPathIT {
    private static final String US = "127.0.0.1";
    private static final String GOBGP = "127.0.1.1";
    private static final String BIRD = "127.0.2.1";
    private static final String FRR = "127.0.3.1";
    private static final String PREFIX = "10.9.9.0/24";
    private static final String ROUTE = "65000:9:" + PREFIX;

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    @Test
    void realPesExchangeSeveralPathsBothWays() throws Exception {
        Stream.of("bird", "bgpd", "gobgpd").forEach(InteropLab::program);
        Xrtc reflector = Xrtc.serve(lab, client(GOBGP) + client(BIRD) + client(FRR));
        var gobgp = new GoBgp(lab, GOBGP, dialed(US).withAddPath());
        new Bird(lab, birdWithTwoPaths());
        var frr = new Frr(lab, frrWithOnePath());
        gobgp.gobgp("global rib add -a vpnv4 %s label 16 rd 65000:9 nexthop 192.0.2.1", PREFIX);

        reflector.awaitPeer(GOBGP, "received", 1);
        reflector.awaitPeer(BIRD, "received", 2);
        reflector.awaitPeer(FRR, "received", 1);
        awaitPaths(gobgp, frr, List.of(3, 2, 4));

        gobgp.gobgp("global rib del -a vpnv4 %s label 16 rd 65000:9", PREFIX);
        awaitPaths(gobgp, frr, List.of(3, 1, 3));
        assertThat(reflector.log()).doesNotContain("WARN");
    }

    /** GoBGP and BIRD count the paths from us, and FRR its own too. */
    private void awaitPaths(GoBgp gobgp, Frr frr, List<Integer> counts) {
        eventually(() -> assertThat(InteropLab.json(gobgp.gobgp("neighbor %s adj-in -a vpnv4 -j", US))
                        .path(ROUTE))
                .hasSize(counts.get(0)));
        eventually(() -> assertThat(lab.run(
                        InteropLab.program("birdc"),
                        "-s",
                        "bird.ctl",
                        "show route table vpns4 protocol reflector count"))
                .containsPattern("(?m)^" + counts.get(1) + " of "));
        eventually(() -> assertThat(frr.table("ipv4 vpn")
                        .at("/routes/routeDistinguishers/65000:9")
                        .path(PREFIX))
                .hasSize(counts.get(2)));
    }

    private static String client(String address) {
        return """
                [[neighbor]]
                address = "%s"
                asn = 65000
                passive = true
                route-reflector-client = true
                families = ["vpnv4"]
                add-path-receive = true
                add-path-send = "all"
                """.formatted(address);
    }

    private static String birdWithTwoPaths() throws Exception {
        return InteropLab.example("static-membership/bird.conf")
                        .replace("65000:2101 10.1.21.0/24", "65000:9 " + PREFIX)
                        .replace("igp table master4;", "igp table master4; add paths on;")
                + "protocol static { vpn4 { table vpns4; }; route 65000:9 " + PREFIX + " unreachable; }";
    }

    private static String frrWithOnePath() throws Exception {
        return InteropLab.example("static-membership/frr.conf")
                .replace(
                        "  network 10.1.31.0/24 rd 65000:3101",
                        "  neighbor " + US + " addpath-tx-all-paths\n  network " + PREFIX + " rd 65000:9");
    }
}

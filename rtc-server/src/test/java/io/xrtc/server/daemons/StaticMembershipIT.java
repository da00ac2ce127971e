package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.GoBgp.Neighbor.dialed;
import static io.xrtc.server.daemons.Lab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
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
    final Lab lab = new Lab();

    @Test
    void birdAndFrrEachHoldExactlyTheVpnsOfTheirLists() throws Exception {
        Stream.of("bird", "bgpd", "exabgp", "gobgpd").forEach(Lab::program);
        Xrtc reflector = Xrtc.example(lab, "static-membership/rtc.toml");
        var gobgp = new GoBgp(lab, "127.0.1.1", dialed(US));
        startBird();
        startFrr();
        var exabgp = new ExaBgp(lab, List.of(new ExaBgp.Session(EXABGP, 65000, 65000)));
        var red = new Site(1, 1);
        var blue = new Site(1, 2);
        gobgp.add(red, blue, new Site(1, 4));
        for (int vpn : List.of(1, 2, 3, 15, 16, 31, 32)) {
            announce(exabgp, vpn, vpn);
        }
        reflector.awaitPeer(EXABGP, "received", 14);
        reflector.awaitPeer(gobgp.address, "received", 3 * Site.ROUTES);

        List<String> forBird = List.of(red.vpnv4(), red.vpnv6(), blue.vpnv4(), blue.vpnv6(), FRRS_ROUTE);
        List<String> forFrr = List.of(red.vpnv4(), red.vpnv6(), BIRDS_ROUTE);
        eventually(() -> assertThat(birdsRoutes()).hasSameElementsAs(withExabgps(forBird, 1, 2)));
        eventually(() -> assertThat(frrsRoutes()).hasSameElementsAs(withExabgps(forFrr, 1, 16, 31)));
        eventually(() -> assertThat(frr("l2vpn evpn").findValuesAsText("rd")).containsExactly(red.rd()));
        assertThat(frr("l2vpn evpn").findValuesAsText("routeType")).containsExactlyInAnyOrder("2", "5");
        eventually(() -> assertThat(gobgp.routesFrom(US))
                .hasSameElementsAs(withExabgps(List.of(BIRDS_ROUTE, FRRS_ROUTE), 1, 2)));

        // A site moves from one VPN to another.
        announce(exabgp, 2, 17);
        eventually(() -> assertThat(birdsRoutes()).hasSameElementsAs(withExabgps(forBird, 1)));
        eventually(() -> assertThat(frrsRoutes()).hasSameElementsAs(withExabgps(forFrr, 1, 2, 16, 31)));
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

    private void startBird() throws Exception {
        String config = lab.config("bird.conf", Lab.example("static-membership/bird.conf"));
        lab.start("bird", Lab.program("bird"), "-f", "-c", config, "-s", "bird.ctl");
    }

    private List<String> birdsRoutes() throws Exception {
        String shown = lab.run(Lab.program("birdc"), "-s", "bird.ctl", "show route table all protocol reflector");
        return Pattern.compile("(?m)^(\\d+:\\d+) (\\S+/\\d+) ")
                .matcher(shown)
                .results()
                .map(route -> route.group(1) + ":" + route.group(2))
                .toList();
    }

    private void startFrr() throws Exception {
        String config = lab.config("frr.conf", Lab.example("static-membership/frr.conf"));
        Files.createFile(lab.file("vtysh.conf"));
        String here = "" + lab.file("");
        lab.start(
                "frr",
                Lab.program("bgpd"),
                "-ZS",
                "-p0",
                "-P0",
                "-f",
                config,
                "-i",
                here + "/pid",
                "--vty_socket",
                here);
    }

    private List<String> frrsRoutes() throws Exception {
        List<String> routes = new ArrayList<>();
        for (String family : List.of("ipv4 vpn", "ipv6 vpn")) {
            for (var rd : frr(family).at("/routes/routeDistinguishers").properties()) {
                rd.getValue().fieldNames().forEachRemaining(prefix -> routes.add(rd.getKey() + ":" + prefix));
            }
        }
        routes.remove(FRRS_ROUTE);
        return routes;
    }

    private JsonNode frr(String family) throws Exception {
        String here = "" + lab.file("");
        String show = "show bgp " + family + " json";
        return Lab.json(lab.run(Lab.program("vtysh"), "--vty_socket", here, "--config_dir", here, "-c", show));
    }
}

package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A gobgpd with VPNv4, VPNv6, EVPN and RTC, driven through its own command. */
final class GoBgp {
    private static final List<String> FAMILIES = List.of("vpnv4", "vpnv6", "evpn");

    /**
     * A neighbor of the daemon, in AS 65000.
     *
     * @param dials whether the daemon dials it, which GoBGP does only after 5 to 10 seconds
     * @param graceful whether the daemon offers to restart gracefully; the session then waits for {@link #enable}
     */
    record Neighbor(
            String address, boolean dials, boolean client, boolean graceful, boolean addPath, boolean gracefulEvpn) {
        static Neighbor dialed(String address) {
            return new Neighbor(address, true, false, false, false, true);
        }

        static Neighbor awaited(String address) {
            return new Neighbor(address, false, false, false, false, true);
        }

        Neighbor asClient() {
            return new Neighbor(address, dials, true, graceful, addPath, gracefulEvpn);
        }

        Neighbor gracefully() {
            return new Neighbor(address, dials, client, true, addPath, gracefulEvpn);
        }

        Neighbor withAddPath() {
            return new Neighbor(address, dials, client, graceful, true, gracefulEvpn);
        }

        /** For a neighbor that lacks EVPN, whose End-of-RIB GoBGP would wait for in vain. */
        Neighbor withoutEvpnRestart() {
            return new Neighbor(address, dials, client, graceful, addPath, false);
        }

        private boolean isGraceful(String family) {
            return graceful && (gracefulEvpn || !family.equals("l2vpn-evpn"));
        }

        private String toml(String local) {
            String families = Stream.of("l3vpn-ipv4-unicast", "l3vpn-ipv6-unicast", "l2vpn-evpn", "rtc")
                    .map(family -> """
                            [[neighbors.afi-safis]]
                            config = { afi-safi-name = "%s" }
                            mp-graceful-restart = { config = { enabled = %s } }
                            add-paths = { config = { receive = %s, send-max = %d } }
                            """.formatted(family, isGraceful(family), addPath, addPath ? 8 : 0))
                    .collect(Collectors.joining());
            return """
                    [[neighbors]]
                    config = { neighbor-address = "%s", peer-as = 65000, admin-down = %s }
                    graceful-restart = { config = { enabled = %<s, restart-time = 120 } }
                    timers = { config = { connect-retry = 1 } }
                    transport = { config = { local-address = "%s", remote-port = 1790, passive-mode = %s } }
                    route-reflector = { config = { route-reflector-client = %s } }
                    """.formatted(address, graceful, local, !dials, client) + families;
        }
    }

    final String address;

    private final InteropLab lab;
    private final String config;
    private Process process;

    GoBgp(InteropLab lab, String address, Neighbor... neighbors) throws IOException {
        this(lab, address, 65000, neighbors);
    }

    GoBgp(InteropLab lab, String address, int asn, Neighbor... neighbors) throws IOException {
        this(
                lab,
                address,
                asn,
                Stream.of(neighbors).map(each -> each.toml(address)).collect(Collectors.joining()));
    }

    private GoBgp(InteropLab lab, String address, int asn, String neighbors) throws IOException {
        this.lab = lab;
        this.address = address;
        String global = """
                [global.config]
                as = %d
                router-id = "%s"
                local-address-list = ["%<s"]
                port = 1790
                """.formatted(asn, address);
        this.config = lab.config(address + ".toml", global + neighbors);
        start(false);
    }

    /** Returns one that offers long-lived graceful restart to a neighbor, after a restart time of a second. */
    static GoBgp longLived(InteropLab lab, String address, Neighbor neighbor) throws IOException {
        String family = "long-lived-graceful-restart = { config = { enabled = true, restart-time = 600 } }\n";
        return new GoBgp(
                lab,
                address,
                65000,
                neighbor.gracefully()
                        .toml(address)
                        .replace("restart-time = 120", "restart-time = 1, long-lived-enabled = true")
                        .replace("mp-graceful-restart", family + "mp-graceful-restart"));
    }

    /** Returns one that also has the unicast families and VPLS. */
    static GoBgp withEveryFamily(InteropLab lab, String address, Neighbor neighbor) throws IOException {
        String more = Stream.of("ipv4-unicast", "ipv6-unicast", "l2vpn-vpls")
                .map("[[neighbors.afi-safis]]\nconfig = { afi-safi-name = \"%s\" }\n"::formatted)
                .collect(Collectors.joining());
        return new GoBgp(lab, address, 65000, neighbor.toml(address) + more);
    }

    /** Starts it again after {@link #kill}, with no VRF, and claiming to have gone on forwarding. */
    void restartGracefully() throws IOException {
        start(true);
    }

    void kill() throws InterruptedException {
        InteropLab.kill(process);
    }

    void enable(String neighbor) throws Exception {
        gobgp("neighbor %s enable", neighbor);
    }

    void add(Vrf... vrfs) throws Exception {
        for (Vrf vrf : vrfs) {
            String evpn = "etag 0 label 1 rd %s rt %s nexthop %s".formatted(vrf.rd(), vrf.target(), vrf.nextHop());
            gobgp("vrf add vpn%d rd %s rt both %s", vrf.vpn(), vrf.rd(), vrf.target());
            announce(vrf, vrf.ipv4());
            gobgp("vrf vpn%d rib add -a ipv6 %s nexthop 2001:db8::%d", vrf.vpn(), vrf.ipv6(), vrf.pe());
            gobgp("global rib add -a evpn macadv %s 0.0.0.0 %s", vrf.mac(), evpn);
            gobgp("global rib add -a evpn prefix %s gw 0.0.0.0 %s", vrf.ipv4(), evpn);
        }
    }

    void announce(Vrf vrf, String prefix) throws Exception {
        gobgp("vrf vpn%d rib add %s nexthop %s", vrf.vpn(), prefix, vrf.nextHop());
    }

    /** Announces an Ethernet Segment route, whose only target is the ES-Import that GoBGP derives from the MAC. */
    void announceSegment(Vrf vrf, String mac) throws Exception {
        gobgp(
                "global rib add -a evpn esi %s esi MAC %s 1 rd %s nexthop %s",
                vrf.nextHop(), mac, vrf.rd(), vrf.nextHop());
    }

    void delete(Vrf vrf) throws Exception {
        gobgp("vrf del vpn%d", vrf.vpn());
    }

    /** Waits until the routes that it has from a neighbor, before any import, are those of exactly these VRFs. */
    void awaitFrom(String neighbor, Vrf... vrfs) {
        eventually(() -> assertThat(routesFrom(neighbor))
                .as("what %s has from %s", address, neighbor)
                .containsExactlyInAnyOrderElementsOf(Vrf.routesOf(vrfs)));
    }

    List<String> routesFrom(String neighbor) throws Exception {
        return routes("neighbor " + neighbor + " adj-in");
    }

    /** Returns the routes of its table, its own among them. */
    List<String> table() throws Exception {
        return routes("global rib");
    }

    List<String> membershipsFrom(String neighbor) throws Exception {
        return names(gobgp("neighbor %s adj-in -a rtc -j", neighbor));
    }

    /** Returns one attribute of a VPNv4 route from a neighbor; a missing node if there is no such route or attribute. */
    JsonNode attribute(String neighbor, String route, int type) throws Exception {
        JsonNode attributes = InteropLab.json(gobgp("neighbor %s adj-in -a vpnv4 -j", neighbor))
                .path(route)
                .path(0)
                .path("attrs");
        for (JsonNode attribute : attributes) {
            if (attribute.get("type").asInt() == type) {
                return attribute;
            }
        }
        return attributes.path("none");
    }

    /** Returns the number of messages of a kind, such as "update", that a neighbor has sent it. */
    int messagesFrom(String neighbor, String kind) throws Exception {
        return InteropLab.json(gobgp("neighbor %s -j", neighbor))
                .at("/state/messages/received/" + kind)
                .asInt();
    }

    private void start(boolean graceful) throws IOException {
        String api = "--api-hosts=" + address + ":" + lab.apiPort;
        String flags = graceful ? "-pr" : "-p";
        process = lab.start(address, InteropLab.program("gobgpd"), flags, "-f", config, api, "--pprof-disable");
        lab.awaitStart(address, process, "Add a peer configuration");
    }

    private List<String> routes(String table) throws Exception {
        List<String> routes = new ArrayList<>();
        for (String family : FAMILIES) {
            routes.addAll(names(gobgp("%s -a %s -j", table, family)));
        }
        return routes;
    }

    private static List<String> names(String json) throws IOException {
        List<String> names = new ArrayList<>();
        InteropLab.json(json).fieldNames().forEachRemaining(names::add);
        return names;
    }

    String gobgp(String format, Object... arguments) throws Exception {
        if (!process.isAlive()) {
            throw new IllegalStateException("gobgpd on " + address + " has ended");
        }
        var command = new ArrayList<>(List.of(InteropLab.program("gobgp"), "-u", address, "-p", "" + lab.apiPort));
        command.addAll(List.of(format.formatted(arguments).split(" ")));
        return lab.run(command.toArray(String[]::new));
    }
}

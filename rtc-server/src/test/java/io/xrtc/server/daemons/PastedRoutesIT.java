package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.cli.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Every line on which GoBGP, FRR or BIRD prints a route is pasted into {@code explain}, whole and unchanged. */
class PastedRoutesIT {
    private static final String US = "127.0.0.1";
    private static final String GOBGP = "127.0.1.1";
    private static final String BIRD = "127.0.2.1";
    private static final String FRR = "127.0.3.1";

    /**
     * A route of the network.
     *
     * @param mark an expression that is found in each daemon's line for this route, and in no other line
     * @param added how GoBGP is told to originate it; empty if another daemon does
     */
    private record SampleRoute(String name, String mark, String added) {}

    private static final List<SampleRoute> VPN = List.of(
            new SampleRoute("vpnv4 65000:1:10.3.3.0/24", "10.3.3.0", "vpnv4 10.3.3.0/24 label 16 rd 65000:1"),
            new SampleRoute("vpnv4 192.0.2.1:7:0.0.0.0/0", "0.0.0.0/0", "vpnv4 0.0.0.0/0 label 16 rd 192.0.2.1:7"),
            new SampleRoute(
                    "vpnv4 4200000000:7:10.4.4.4/32", "10.4.4.4", "vpnv4 10.4.4.4/32 label 16 rd 64086.59904:7"),
            new SampleRoute("vpnv6 65000:1:2001:db8:3::/48", "db8:3::", "vpnv6 2001:db8:3::/48 label 16 rd 65000:1"),
            new SampleRoute(
                    "vpnv6 192.0.2.1:7:fd00:1::1/128", "fd00:1::1", "vpnv6 fd00:1::1/128 label 16 rd 192.0.2.1:7"),
            new SampleRoute("vpnv4 65000:2101:10.1.21.0/24", "10.1.21.0", ""),
            new SampleRoute("vpnv4 65000:3101:10.1.31.0/24", "10.1.31.0", ""));

    private static final List<SampleRoute> EVPN = List.of(
            evpn(
                    "ethernet-ad[65000:1,0x00112233445566778899,0]",
                    "77:88:99",
                    "a-d esi ARBITRARY 11:22:33:44:55:66:77:88:99 etag 0 label 1"),
            evpn(
                    "ethernet-ad[65000:1,0x0100005e0053a1000700,4294967295]",
                    "53:a1",
                    "a-d esi LACP 00:00:5e:00:53:a1 7 etag 4294967295 label 0"),
            evpn(
                    "ethernet-ad[65000:1,0x0200005e0053a2000700,5]",
                    "53:a2",
                    "a-d esi MSTP 00:00:5e:00:53:a2 7 etag 5 label 1"),
            evpn(
                    "mac-ip[65000:1,0,00:00:5e:00:53:01,*]",
                    "53:01](?!:|\\[ip:1)",
                    "macadv 00:00:5e:00:53:01 0.0.0.0 etag 0 label 1"),
            evpn(
                    "mac-ip[65000:1,0,00:00:5e:00:53:01,10.1.1.5]",
                    "10.1.1.5",
                    "macadv 00:00:5e:00:53:01 10.1.1.5 etag 0 label 1,2"),
            evpn(
                    "mac-ip[65000:1,100,00:00:5e:00:53:02,2001:db8::5]",
                    "db8::5",
                    "macadv 00:00:5e:00:53:02 2001:db8::5 etag 100 label 1"),
            evpn("multicast[65000:1,0,192.0.2.33]", "192.0.2.33", "multicast 192.0.2.33 etag 0"),
            evpn(
                    "segment[65000:1,0x0300005e0053a3000007,192.0.2.41]",
                    "192.0.2.41",
                    "esi 192.0.2.41 esi MAC 00:00:5e:00:53:a3 7"),
            evpn(
                    "segment[65000:1,0x04c00002010000000700,192.0.2.42]",
                    "192.0.2.42",
                    "esi 192.0.2.42 esi ROUTERID 192.0.2.1 7"),
            evpn("segment[65000:1,0x050000fde80000000700,192.0.2.43]", "192.0.2.43", "esi 192.0.2.43 esi AS 65000 7"),
            evpn("prefix[65000:1,0,10.2.2.0/24]", "10.2.2.0", "prefix 10.2.2.0/24 gw 0.0.0.0 etag 0 label 1"),
            evpn("prefix[65000:1,0,2001:db8:2::/48]", "db8:2::", "prefix 2001:db8:2::/48 gw :: etag 0 label 1"));

    @RegisterExtension
    static final InteropLab LAB = new InteropLab();

    private static GoBgp goBgp;
    private static Bird bird;
    private static Frr frr;

    private static SampleRoute evpn(String name, String mark, String added) {
        return new SampleRoute("evpn " + name, mark, "evpn " + added + " rd 65000:1");
    }

    @BeforeAll
    static void start() throws Exception {
        goBgp = new GoBgp(LAB, GOBGP, GoBgp.Neighbor.awaited(US));
        Xrtc reflector = Xrtc.serve(LAB, """
                [[neighbor]]
                address = "127.0.1.1"
                asn = 65000
                route-reflector-client = true
                port = 1790
                families = ["vpnv4", "vpnv6", "evpn"]
                [[neighbor]]
                address = "127.0.2.0/23"
                asn = 65000
                route-reflector-client = true
                families = ["vpnv4", "vpnv6", "evpn"]
                """);
        bird = new Bird(LAB, InteropLab.example("static-membership/bird.conf"));
        frr = new Frr(LAB, InteropLab.example("static-membership/frr.conf"));
        for (SampleRoute route : all()) {
            if (!route.added.isEmpty()) {
                String nextHop = route.added.startsWith("vpnv6") ? "2001:db8::1" : "192.0.2.1";
                goBgp.gobgp("global rib add -a %s rt 65000:1 nexthop %s", route.added, nextHop);
            }
        }
        // A daemon prints a route of its own before it has sent it.
        eventually(() -> assertThat(reflector.held()).isEqualTo(all().size()));
    }

    private static List<SampleRoute> all() {
        List<SampleRoute> all = new ArrayList<>(VPN);
        all.addAll(EVPN);
        return all;
    }

    /** Waits until the daemon prints as many lines of routes as there are routes. */
    private static void assertExplained(
            String peer, Callable<String> table, String lineOfRoute, List<SampleRoute> routes) {
        List<String> lines = new ArrayList<>();
        eventually(() -> {
            String printed = table.call();
            lines.clear();
            printed.lines().filter(Pattern.compile(lineOfRoute).asPredicate()).forEach(lines::add);
            assertThat(lines).as(printed).hasSameSizeAs(routes);
        });
        for (SampleRoute route : routes) {
            List<String> marked = lines.stream()
                    .filter(Pattern.compile(route.mark).asPredicate())
                    .toList();
            assertThat(marked).as("%s among %s", route.name, lines).hasSize(1);
            boolean own = route.added.isEmpty()
                    ? peer.equals(route.mark.equals("10.1.21.0") ? BIRD : FRR)
                    : peer.equals(GOBGP);

            assertThat(Outcome.of("explain", peer, marked.get(0), "--api", US + ":" + LAB.apiPort)
                            .lines())
                    .as(marked.get(0))
                    .startsWith(route.name + (own ? " is withheld from " : " is sent to ") + peer + ".");
        }
    }

    private static String ofGoBgp(String table, String... families) throws Exception {
        var printed = new StringBuilder();
        for (String family : families) {
            printed.append(goBgp.gobgp("%s -a %s", table, family));
        }
        return printed.toString();
    }

    @Test
    void goBgpsTable() {
        assertExplained(GOBGP, () -> ofGoBgp("global rib", "vpnv4", "vpnv6", "evpn"), "Origin", all());
    }

    @Test
    void goBgpsAdjRibOut() {
        List<SampleRoute> own =
                all().stream().filter(route -> !route.added.isEmpty()).toList();

        assertExplained(GOBGP, () -> ofGoBgp("neighbor " + US + " adj-out", "vpnv4", "vpnv6", "evpn"), "Origin", own);
    }

    @Test
    void frrsTable() {
        assertExplained(
                FRR, () -> frr.show("ipv4 vpn") + frr.show("ipv6 vpn") + frr.show("l2vpn evpn"), "^ ?\\*", all());
    }

    /** FRR also prints the inner nodes of its tree, which have no path. */
    @Test
    void frrsDetails() {
        Callable<String> table = () -> frr.show("l2vpn evpn route detail").replaceAll(".*\\nPaths: \\(0 available", "");

        assertExplained(FRR, table, "^BGP routing table entry", EVPN);
        assertExplained(FRR, table, "^ +Route ", EVPN);
    }

    @Test
    void birdsTable() {
        assertExplained(BIRD, () -> bird.show("route table vpns4 table vpns6"), "^\\d\\S+ \\S+/\\d+ ", VPN);
    }
}

package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.PeerCapabilities.multiprotocol;
import static io.xrtc.server.daemons.GoBgp.Neighbor.dialed;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The networks in examples/, run from those very files. */
class ScaleOutIT {
    @RegisterExtension
    final InteropLab lab = new InteropLab();

    @Test
    void whenOneOfAPairIsKilledNoPeLosesARoute() throws Exception {
        Xrtc first = Xrtc.example(lab, "pair/reflector-1.toml");
        var one = new GoBgp(lab, "127.0.1.1", dialed("127.0.0.1"), dialed("127.0.0.2"));
        var two = new GoBgp(lab, "127.0.1.2", dialed("127.0.0.1"), dialed("127.0.0.2"));
        Xrtc second = Xrtc.example(lab, "pair/reflector-2.toml");
        one.add(new Vrf(1, 1), new Vrf(1, 2));
        two.add(new Vrf(2, 1), new Vrf(2, 3));
        for (Xrtc reflector : List.of(first, second)) {
            reflector.awaitPeer(one.address, "received", 2 * Vrf.ROUTES);
            reflector.awaitPeer(two.address, "received", 2 * Vrf.ROUTES);
            reflector.awaitPeer(reflector == first ? second.address : first.address, "received", 4 * Vrf.ROUTES);
            // A reflector may first pass on its partner's path, and replaces that with the PE's own.
            eventually(() -> assertThat(clusters(one, reflector, new Vrf(2, 1))).isEqualTo(1));
            eventually(() -> assertThat(clusters(two, reflector, new Vrf(1, 1))).isEqualTo(1));
            one.awaitFrom(reflector.address, new Vrf(2, 1));
            two.awaitFrom(reflector.address, new Vrf(1, 1));
        }
        List<Integer> updates = updatesFrom(second, one, two);

        first.kill();
        second.awaitPeer(first.address, "received", 0);
        for (GoBgp pe : List.of(one, two)) {
            eventually(() -> assertThat(lab.log(pe.address)).contains("Peer Down"));
        }

        assertThat(one.table()).hasSameElementsAs(Vrf.routesOf(new Vrf(1, 1), new Vrf(1, 2), new Vrf(2, 1)));
        assertThat(two.table()).hasSameElementsAs(Vrf.routesOf(new Vrf(2, 1), new Vrf(2, 3), new Vrf(1, 1)));
        assertThat(updatesFrom(second, one, two))
                .as("no route went away in between")
                .isEqualTo(updates);
        two.add(new Vrf(2, 2));
        one.awaitFrom(second.address, new Vrf(2, 1), new Vrf(2, 2));
    }

    private static int clusters(GoBgp pe, Xrtc reflector, Vrf vrf) throws Exception {
        return pe.attribute(reflector.address, vrf.vpnv4(), 10).path("value").size();
    }

    private static List<Integer> updatesFrom(Xrtc reflector, GoBgp one, GoBgp two) throws Exception {
        return List.of(one.messagesFrom(reflector.address, "update"), two.messagesFrom(reflector.address, "update"));
    }

    @Test
    void twoTiersGiveEachRegionAndEachPeExactlyItsVpns() throws Exception {
        Xrtc core = Xrtc.example(lab, "tiers/core.toml");
        var one = new GoBgp(lab, "127.0.1.1", dialed("127.0.0.2"));
        var two = new GoBgp(lab, "127.0.1.2", dialed("127.0.0.2"));
        var three = new GoBgp(lab, "127.0.2.3", dialed("127.0.0.3"));
        Xrtc east = Xrtc.example(lab, "tiers/east.toml");
        Xrtc west = Xrtc.example(lab, "tiers/west.toml");
        one.add(new Vrf(1, 1), new Vrf(1, 2));
        two.add(new Vrf(2, 2), new Vrf(2, 3));
        three.add(new Vrf(3, 1), new Vrf(3, 4));

        eventually(() -> assertThat(core.held()).isEqualTo(6 * Vrf.ROUTES));
        one.awaitFrom(east.address, new Vrf(2, 2), new Vrf(3, 1));
        two.awaitFrom(east.address, new Vrf(1, 2));
        three.awaitFrom(west.address, new Vrf(1, 1));
        east.awaitPeer(core.address, "received", Vrf.ROUTES);
        west.awaitPeer(core.address, "received", Vrf.ROUTES);

        // The east asks for 65000:2 and 65000:3 as one aggregate, which must split without a loss.
        three.add(new Vrf(3, 2), new Vrf(3, 3));
        two.awaitFrom(east.address, new Vrf(1, 2), new Vrf(3, 2), new Vrf(3, 3));
        assertThat(core.filter(east.address, "length")).containsExactlyInAnyOrder("95", "96");
        two.kill();
        eventually(() -> assertThat(core.filter(east.address, "length")).containsExactly("96", "96"));
        one.awaitFrom(east.address, new Vrf(3, 1), new Vrf(3, 2));
        three.awaitFrom(west.address, new Vrf(1, 1), new Vrf(1, 2));
        east.awaitPeer(core.address, "received", 2 * Vrf.ROUTES);
        west.awaitPeer(core.address, "received", 2 * Vrf.ROUTES);
    }

    /** A PE with one route in each of its VPNs, and a session with each reflector. */
    private record SlicedPe(int number, Set<Integer> vpns, List<TcpPeer> sessions) {
        Nlri route(int vpn) {
            return Nlri.vpnv4("%d.%d.%d.0/24".formatted(10 + number, vpn / 256, vpn % 256));
        }

        List<Nlri> routesIn(Set<Integer> wanted) {
            return vpns.stream().filter(wanted::contains).map(this::route).toList();
        }

        /** RFC 4684 section 6: tells whether a membership covers the target 65000:VPN. */
        static boolean covers(Nlri membership, int vpn) {
            int bits = HexFormat.fromHexDigits(membership.octets(), 0, 2) - 32;
            if (bits <= 0) {
                return true;
            }
            long prefix = HexFormat.fromHexDigitsToLong(membership.octets() + "0".repeat(16), 10, 26);
            return (prefix ^ HexFormat.fromHexDigitsToLong(target(vpn))) >>> (64 - bits) == 0;
        }

        /** Sends each reflector the routes that it asks for. */
        void sendRoutes() throws Exception {
            for (TcpPeer session : sessions) {
                session.awaitEndOfRib(AfiSafi.RTC);
                List<Nlri> memberships = session.adjRibIn.held(AfiSafi.RTC);
                for (int vpn : vpns) {
                    if (memberships.stream().anyMatch(each -> covers(each, vpn))) {
                        session.announce(route(vpn), extended(target(vpn)));
                    }
                }
            }
        }

        /** Asks every reflector for its VPNs, and returns what they send up to their End-of-RIB. */
        List<Nlri> fetchRoutes() {
            List<Nlri> routes = new ArrayList<>();
            for (TcpPeer session : sessions) {
                session.announce(
                        vpns.stream().map(vpn -> Nlri.member(target(vpn))).toList());
                session.endOfRib(AfiSafi.RTC);
                session.awaitEndOfRib(AfiSafi.VPNV4);
                routes.addAll(session.adjRibIn.held(AfiSafi.VPNV4));
            }
            return routes;
        }
    }

    @Test
    void fourSlicedReflectorsEachHoldAQuarterAndEveryPeIsComplete() throws Exception {
        List<Xrtc> reflectors = new ArrayList<>();
        for (int slice = 1; slice <= 4; slice++) {
            reflectors.add(Xrtc.example(lab, "slices/slice-" + slice + ".toml"));
        }
        List<SlicedPe> pes = new ArrayList<>();
        for (int number = 1; number <= 8; number++) {
            pes.add(slicedPe(number, reflectors));
        }
        int total = pes.stream().mapToInt(pe -> pe.vpns().size()).sum();

        for (SlicedPe pe : pes) {
            pe.sendRoutes();
        }
        for (int i = 0; i < 4; i++) {
            int slice = i;
            long share = pes.stream()
                    .flatMap(pe -> pe.vpns().stream())
                    .filter(vpn -> vpn / 1024 == slice)
                    .count();
            eventually(() -> assertThat(reflectors.get(slice).held()).isEqualTo(share));
            assertThat(100.0 * share / total).isBetween(22.0, 28.0);
        }
        for (SlicedPe pe : pes) {
            List<Nlri> wanted = pes.stream()
                    .filter(other -> other.number() != pe.number())
                    .flatMap(other -> other.routesIn(pe.vpns()).stream())
                    .toList();
            assertThat(pe.fetchRoutes()).isNotEmpty().containsExactlyInAnyOrderElementsOf(wanted);
        }
    }

    /** Its VPNs are random, but for those at the edges of the slices, which every PE has. */
    private SlicedPe slicedPe(int number, List<Xrtc> reflectors) throws Exception {
        Set<Integer> vpns = new HashSet<>();
        IntStream.range(0, 4).forEach(slice -> vpns.addAll(List.of(slice * 1024, slice * 1024 + 1023)));
        new Random(number).ints(250, 0, 4096).forEach(vpns::add);
        List<TcpPeer> sessions = new ArrayList<>();
        for (Xrtc reflector : reflectors) {
            sessions.add(reflector.connect("127.0.1." + number, 65000, multiprotocol(AfiSafi.RTC)));
        }
        return new SlicedPe(number, vpns, sessions);
    }
}

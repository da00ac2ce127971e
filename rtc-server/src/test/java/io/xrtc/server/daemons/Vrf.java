package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.Octets.u32;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import java.util.stream.Stream;

/** One VRF of one PE. It imports and exports the target 65000:VPN, and has a route of each kind. */
record Vrf(int pe, int vpn) {
    static final int ROUTES = 4;

    static List<String> routesOf(Vrf... vrfs) {
        return Stream.of(vrfs).flatMap(vrf -> vrf.routes().stream()).toList();
    }

    String target() {
        return "65000:" + vpn;
    }

    String rd() {
        return "65000:" + (pe * 100 + vpn);
    }

    String nextHop() {
        return "192.0.2." + pe;
    }

    String ipv4() {
        return "10.%d.%d.0/24".formatted(vpn, pe);
    }

    String ipv6() {
        return "2001:db8:%d:%d::/64".formatted(vpn, pe);
    }

    String mac() {
        return "02:00:00:00:%02d:%02d".formatted(vpn, pe);
    }

    String vpnv4() {
        return rd() + ":" + ipv4();
    }

    /** The same route as a scripted peer holds it. */
    Nlri vpnv4Nlri() {
        return new Nlri(AfiSafi.VPNV4, Nlri.vpnv4(ipv4()).octets().replace(Nlri.RD, "0000fde8" + u32(pe * 100 + vpn)));
    }

    String vpnv6() {
        return rd() + ":" + ipv6();
    }

    /** Its routes, as GoBGP names them. */
    List<String> routes() {
        return List.of(
                vpnv4(),
                vpnv6(),
                "[type:macadv][rd:%s][etag:0][mac:%s][ip:<nil>]".formatted(rd(), mac()),
                "[type:Prefix][rd:%s][etag:0][prefix:%s]".formatted(rd(), ipv4()));
    }
}

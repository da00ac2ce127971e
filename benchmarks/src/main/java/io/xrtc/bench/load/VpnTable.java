package io.xrtc.bench.load;

import java.util.Optional;

/**
 * A table of VPNv4 routes in which everything follows from a route's number, so a receiver can check it without a copy.
 *
 * <p>Route {@code n} is in VPN {@code v = n / 100}, and has the RD {@code 65000:v} and the label {@code 16 + v}. Its
 * prefix is the {@code n}th /24 from 11.0.0.0; those repeat every 5,000,000 routes. The MED cuts each VPN into
 * attribute sets.
 *
 * @param targets VPN {@code v} has the target {@code 65000:(v % targets)}
 * @param sites the PEs that announce the routes, unless one source announces them all
 */
public record VpnTable(int routes, int routesPerSet, int targets, Optional<Sites> sites) {
    public static final int AS = 65000;
    public static final int ROUTES_PER_VPN = 100;

    /** Each VPN takes one of the 2^20 labels. */
    public static final int MAX_ROUTES = 100_000_000;

    static final int NEXT_HOP = 0xC0000201; // 192.0.2.1
    static final int SECOND_NEXT_HOP = NEXT_HOP + 1;

    private static final int FIRST_NETWORK = 11 << 16;
    private static final int VPNS_OF_DISTINCT_PREFIXES = 50_000;

    public VpnTable {
        if (routes % ROUTES_PER_VPN != 0 || routesPerSet < 1 || routesPerSet > ROUTES_PER_VPN) {
            throw new IllegalArgumentException("a table has whole VPNs, and 1 to 100 routes to an attribute set");
        }
    }

    /** One source announces it, and each VPN has a target of its own. */
    public VpnTable(int routes, int routesPerSet) {
        this(routes, routesPerSet, Integer.MAX_VALUE, Optional.empty());
    }

    public static VpnTable of(Sites sites, int routesPerSet) {
        if (Sites.ROUTES_PER_SITE % routesPerSet != 0) {
            throw new IllegalArgumentException("an attribute set lies within one site");
        }
        return new VpnTable(sites.routes(), routesPerSet, Integer.MAX_VALUE, Optional.of(sites));
    }

    /** The same routes, whose VPNs share so many targets. */
    public VpnTable sharing(int targetCount) {
        return new VpnTable(routes, routesPerSet, targetCount, sites);
    }

    /** The first three octets of a route's prefix, such as {@code 11.0.5}. */
    public static String network(int route) {
        int network = firstNetwork(route / ROUTES_PER_VPN) + route % ROUTES_PER_VPN;
        return (network >> 16) + "." + (network >> 8 & 0xFF) + "." + (network & 0xFF);
    }

    public int vpns() {
        return routes / ROUTES_PER_VPN;
    }

    /** The MED of the route at this index in its VPN. It starts at 1, since a daemon may leave out a MED of 0. */
    int med(int index) {
        return 1 + index / routesPerSet;
    }

    int nextHop(int vpn, int index) {
        return sites.isPresent() ? sites.get().nextHop(vpn, index) : NEXT_HOP;
    }

    /** The local part of a VPN's target. */
    int targetNumber(int vpn) {
        return vpn < targets ? vpn : vpn % targets;
    }

    static int firstNetwork(int vpn) {
        return FIRST_NETWORK + vpn % VPNS_OF_DISTINCT_PREFIXES * ROUTES_PER_VPN;
    }

    static long distinguisher(int vpn) {
        return (long) AS << 32 | vpn;
    }

    static long target(int number) {
        return 0x0002L << 48 | (long) AS << 32 | number;
    }

    static int label(int vpn) {
        return 16 + vpn;
    }
}

package io.xrtc.bench.load;

/**
 * A table of VPNv4 routes in which everything follows from a route's number, so a receiver can check it without a copy.
 *
 * <p>Route {@code n} is the {@code n}th /24 from 11.0.0.0, in VPN {@code v = n / 100}. It has the RD and the target
 * {@code 65000:v}, and the label {@code 16 + v}. The MED cuts each VPN into attribute sets.
 */
public record VpnTable(int routes, int routesPerSet) {
    public static final int AS = 65000;
    public static final int ROUTES_PER_VPN = 100;

    static final int NEXT_HOP = 0xC0000201; // 192.0.2.1
    static final int SECOND_NEXT_HOP = NEXT_HOP + 1;
    static final int FIRST_NETWORK = 11 << 16;

    public VpnTable {
        if (routes % ROUTES_PER_VPN != 0 || routesPerSet < 1 || routesPerSet > ROUTES_PER_VPN) {
            throw new IllegalArgumentException("a table has whole VPNs, and 1 to 100 routes to an attribute set");
        }
    }

    public int vpns() {
        return routes / ROUTES_PER_VPN;
    }

    /** The MED of the route at this index in its VPN. It starts at 1, since a daemon may leave out a MED of 0. */
    int med(int index) {
        return 1 + index / routesPerSet;
    }

    static long distinguisher(int vpn) {
        return (long) AS << 32 | vpn;
    }

    static long target(int vpn) {
        return 0x0002L << 48 | (long) AS << 32 | vpn;
    }

    static int label(int vpn) {
        return 16 + vpn;
    }
}

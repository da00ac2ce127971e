package io.xrtc.bench.soak;

/**
 * The path that one source has to each of the routes of one VPN. A VPN has two targets of each kind, {@code 2 * vpn} and
 * the next, so that one path to a route may be asked for and another not.
 *
 * @param slot tells the paths of one source apart, and is their path ID
 * @param metric what the MED starts with; the lower wins
 * @param target the number of its Route Target
 * @param extraTarget the number of its XXC target
 * @param stale whether it carries LLGR_STALE
 */
record VpnPath(int vpn, int source, int slot, int metric, int target, int extraTarget, boolean stale) {
    private static final int FIRST_NEXT_HOP = 0xC0000201; // 192.0.2.1
    private static final int SLOTS = 2;
    private static final int SETS = 10;

    static final int ROUTES_PER_SET = 10;

    /** Reads a path back from the attributes of its routes. */
    static VpnPath of(int nextHop, int med, int target, int extraTarget, boolean stale) {
        int sender = nextHop - FIRST_NEXT_HOP;
        return new VpnPath(target / 2, sender / SLOTS, sender % SLOTS, med / SETS, target, extraTarget, stale);
    }

    int nextHop() {
        return FIRST_NEXT_HOP + source * SLOTS + slot;
    }

    /** The MED cuts a VPN into attribute sets. */
    int med(int index) {
        return metric * SETS + index / ROUTES_PER_SET;
    }

    VpnPath withStale(boolean isStale) {
        return new VpnPath(vpn, source, slot, metric, target, extraTarget, isStale);
    }
}

package io.xrtc.bench.load;

import static io.xrtc.bench.load.VpnTable.ROUTES_PER_VPN;

import java.util.Arrays;

/** Which routes one peer should hold, and which it does: a bit for each route of the VPNs that it may ever import. */
public final class ExpectedRoutes {
    private final int[] vpns;
    private final long[] expected;
    private final long[] held;
    private int missing;
    private int extra;

    /** Expects nothing yet, and has room for these distinct VPNs. */
    public ExpectedRoutes(int... vpns) {
        this.vpns = vpns.clone();
        Arrays.sort(this.vpns);
        expected = new long[2 * vpns.length];
        held = new long[2 * vpns.length];
    }

    /** From now on the peer should hold all of this VPN's routes, or none. */
    public void expect(int vpn, boolean wanted) {
        expect(vpn, 0, ROUTES_PER_VPN, wanted);
    }

    /** The same for the VPN's routes from one index up to another. */
    public void expect(int vpn, int from, int to, boolean wanted) {
        int slot = slot(vpn);
        for (int half = 0; half < 2; half++) {
            int word = 2 * slot + half;
            long range = lowBits(to - half * Long.SIZE) & ~lowBits(from - half * Long.SIZE);
            long changed = range & (wanted ? ~expected[word] : expected[word]);
            int sign = wanted ? 1 : -1;
            expected[word] ^= changed;
            missing += sign * Long.bitCount(changed & ~held[word]);
            extra -= sign * Long.bitCount(changed & held[word]);
        }
    }

    private static long lowBits(int count) {
        return count >= Long.SIZE ? -1 : (1L << Math.max(0, count)) - 1;
    }

    public boolean holdsAllOf(int vpn) {
        return count(slot(vpn)) == ROUTES_PER_VPN;
    }

    public boolean isExact() {
        return missing == 0 && extra == 0;
    }

    /** Where this VPN's bits are; negative if it has none. */
    int slot(int vpn) {
        boolean dense = vpn >= 0 && vpn < vpns.length && vpns[vpn] == vpn;
        return dense ? vpn : Arrays.binarySearch(vpns, vpn);
    }

    /** Whether an announcement is acceptable. One may still be on its way while the VPN's withdrawals are. */
    boolean admits(int slot) {
        return slot >= 0 && (expected[2 * slot] | expected[2 * slot + 1] | held[2 * slot] | held[2 * slot + 1]) != 0;
    }

    void set(int slot, int index, boolean holds) {
        int word = 2 * slot + (index >> 6);
        long bit = 1L << index;
        if (((held[word] & bit) != 0) == holds) {
            return;
        }
        held[word] ^= bit;
        int gain = holds ? 1 : -1;
        if ((expected[word] & bit) != 0) {
            missing -= gain;
        } else {
            extra += gain;
        }
    }

    /** The session ended, and its routes with it. */
    void dropRoutes() {
        Arrays.fill(held, 0);
        extra = 0;
        missing = 0;
        for (long word : expected) {
            missing += Long.bitCount(word);
        }
    }

    private int count(int slot) {
        return Long.bitCount(held[2 * slot]) + Long.bitCount(held[2 * slot + 1]);
    }

    @Override
    public String toString() {
        return missing + " routes missing and " + extra + " extra";
    }
}

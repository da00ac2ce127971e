package io.xrtc.bench.load;

import static io.xrtc.bench.load.PeMessages.ROUTE_OCTETS;
import static io.xrtc.bench.load.VpnTable.ROUTES_PER_VPN;

import java.nio.ByteBuffer;

/**
 * Reads UPDATEs in place and records their VPNv4 routes in {@link ExpectedRoutes}. A route's prefix, RD, label, next
 * hop, target and MED must all be those that the table gave it. Other families are skipped.
 */
public final class UpdateCheck {
    private static final int EXTENDED_LENGTH = 0x10;
    private static final int LABEL_MASK = 0xFFFFF;

    private final VpnTable table;
    private final ExpectedRoutes expectation;

    /** The octets of a path ID, or 0. The benchmark of ADD-PATH withdraws nothing. */
    private final int pathId;

    UpdateCheck(VpnTable table, ExpectedRoutes expectation, boolean addPath) {
        this.pathId = addPath ? 4 : 0;
        this.table = table;
        this.expectation = expectation;
    }

    /** Checks the UPDATE whose body lies between the two offsets. */
    void read(ByteBuffer in, int body, int end) {
        int reach = 0;
        int reachEnd = 0;
        int med = 0;
        long target = 0;
        int at = body + 4 + in.getChar(body);
        while (at < end) {
            boolean extended = (in.get(at) & EXTENDED_LENGTH) != 0;
            int value = at + (extended ? 4 : 3);
            int next = value + (extended ? in.getChar(at + 2) : in.get(at + 2) & 0xFF);
            if (next > end) {
                throw new RunFailed("got an attribute that overruns its UPDATE");
            }
            int type = in.get(at + 1);
            if (type == PeMessages.MED) {
                med = in.getInt(value);
            } else if (type == PeMessages.EXTENDED_COMMUNITIES && next - value == 8) {
                target = in.getLong(value);
            } else if (type == PeMessages.MP_UNREACH && isVpnv4(in, value)) {
                withdraw(in, value + 3, next);
            } else if (type == PeMessages.MP_REACH && isVpnv4(in, value)) {
                reach = value;
                reachEnd = next;
            }
            at = next;
        }
        if (reach != 0) {
            announce(in, reach, reachEnd, target, med);
        }
    }

    /** VPNs that share a target may share an UPDATE. */
    private void announce(ByteBuffer in, int reach, int end, long target, int med) {
        int nextHop = in.get(reach + 3) == 12 ? in.getInt(reach + 12) : 0;
        int firstOfSet = (med - 1) * table.routesPerSet();
        int endOfSet = Math.min(ROUTES_PER_VPN, firstOfSet + table.routesPerSet());
        int vpn = 0;
        int slot = -1;
        for (int at = reach + 17 + pathId; at < end; at += ROUTE_OCTETS + pathId) {
            if (at + ROUTE_OCTETS <= end && (slot < 0 || in.getInt(at + 8) != vpn)) {
                vpn = in.getInt(at + 8);
                slot = admit(vpn, target, nextHop, firstOfSet);
            }
            int index = index(in, at, end, vpn);
            int label = in.getInt(at) >>> 4 & LABEL_MASK;
            if (label != VpnTable.label(vpn) || index < firstOfSet || index >= endOfSet) {
                throw new RunFailed("got route " + index + " of VPN " + vpn + " with a wrong label or MED");
            }
            expectation.set(slot, index, true);
        }
    }

    /** Checks what the routes of one VPN in one UPDATE share, and returns their slot. */
    private int admit(int vpn, long target, int nextHop, int firstOfSet) {
        if (target != VpnTable.target(table.targetNumber(vpn))) {
            throw new RunFailed("got routes of RD %d:%d with target 0x%016x".formatted(VpnTable.AS, vpn, target));
        }
        boolean second = pathId > 0 && nextHop == VpnTable.SECOND_NEXT_HOP;
        int slot = expectation.slot(second ? table.vpns() + vpn : vpn);
        if (!expectation.admits(slot)) {
            throw new RunFailed("got routes with target 0x%016x, which it did not ask for".formatted(target));
        }
        if (firstOfSet < 0 || firstOfSet >= ROUTES_PER_VPN) {
            throw new RunFailed("got routes of VPN " + vpn + " with a wrong MED");
        }
        if (!second && nextHop != table.nextHop(vpn, firstOfSet)) {
            throw new RunFailed("got routes of VPN " + vpn + " with a changed next hop");
        }
        return slot;
    }

    /** The withdrawal of a route that the peer never had is needless, but not wrong. */
    private void withdraw(ByteBuffer in, int from, int end) {
        for (int at = from; at < end; at += ROUTE_OCTETS) {
            int vpn = in.getInt(at + 8);
            int index = index(in, at, end, vpn);
            int slot = expectation.slot(vpn);
            if (slot >= 0) {
                expectation.set(slot, index, false);
            }
        }
    }

    /** The index in this VPN of the route at this offset. */
    public static int index(ByteBuffer in, int at, int end, int vpn) {
        if (at + ROUTE_OCTETS > end || in.get(at) != PeMessages.ROUTE_BITS) {
            throw new RunFailed("got a route that is not a /24 with one label");
        }
        int index = (in.getInt(at + 11) & 0xFFFFFF) - VpnTable.firstNetwork(vpn);
        if (index < 0 || index >= ROUTES_PER_VPN || in.getLong(at + 4) != VpnTable.distinguisher(vpn)) {
            throw new RunFailed("got a route whose RD or prefix is not of VPN " + vpn);
        }
        return index;
    }

    private static boolean isVpnv4(ByteBuffer in, int value) {
        return in.getChar(value) == 1 && (in.get(value + 2) & 0xFF) == PeMessages.SAFI_VPN;
    }
}

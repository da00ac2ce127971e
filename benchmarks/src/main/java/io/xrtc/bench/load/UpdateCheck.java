package io.xrtc.bench.load;

import static io.xrtc.bench.load.Messages.ROUTE_OCTETS;
import static io.xrtc.bench.load.RouteTable.ROUTES_PER_VPN;

import java.nio.ByteBuffer;

/**
 * Reads UPDATEs in place and enters their VPNv4 routes in a ledger. A route's prefix, RD, label, next hop, target and
 * MED must all be those that the table gave it. Other families are passed over.
 */
final class UpdateCheck {
    private static final int EXTENDED_LENGTH = 0x10;

    private final RouteTable table;
    private final Ledger ledger;

    UpdateCheck(RouteTable table, Ledger ledger) {
        this.table = table;
        this.ledger = ledger;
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
            if (type == Messages.MED) {
                med = in.getInt(value);
            } else if (type == Messages.EXTENDED_COMMUNITIES && next - value == 8) {
                target = in.getLong(value);
            } else if (type == Messages.MP_UNREACH && isVpnv4(in, value)) {
                withdraw(in, value + 3, next);
            } else if (type == Messages.MP_REACH && isVpnv4(in, value)) {
                reach = value;
                reachEnd = next;
            }
            at = next;
        }
        if (reach != 0) {
            announce(in, reach, reachEnd, target, med);
        }
    }

    private void announce(ByteBuffer in, int reach, int end, long target, int med) {
        int vpn = (int) target;
        int slot = ledger.slot(vpn);
        if (target != RouteTable.target(vpn) || !ledger.admits(slot)) {
            throw new RunFailed("got routes with target 0x%016x, which it did not ask for".formatted(target));
        }
        if (in.get(reach + 3) != 12 || in.getInt(reach + 12) != RouteTable.NEXT_HOP) {
            throw new RunFailed("got routes of VPN " + vpn + " with a changed next hop");
        }
        int lengthAndLabel = Messages.ROUTE_BITS << 20 | RouteTable.label(vpn);
        int firstOfSet = (med - 1) * table.routesPerSet();
        int endOfSet = Math.min(ROUTES_PER_VPN, firstOfSet + table.routesPerSet());
        for (int at = reach + 17; at < end; at += ROUTE_OCTETS) {
            int place = place(in, at, end, vpn);
            if (in.getInt(at) >>> 4 != lengthAndLabel || place < firstOfSet || place >= endOfSet) {
                throw new RunFailed("got route " + place + " of VPN " + vpn + " with a wrong label or MED");
            }
            ledger.set(slot, place, true);
        }
    }

    /** The withdrawal of a route that the peer never had is needless, but not wrong. */
    private void withdraw(ByteBuffer in, int from, int end) {
        for (int at = from; at < end; at += ROUTE_OCTETS) {
            int vpn = in.getInt(at + 8);
            int place = place(in, at, end, vpn);
            int slot = ledger.slot(vpn);
            if (slot >= 0) {
                ledger.set(slot, place, false);
            }
        }
    }

    /** The place in this VPN of the route at this offset. */
    private static int place(ByteBuffer in, int at, int end, int vpn) {
        if (at + ROUTE_OCTETS > end || in.get(at) != Messages.ROUTE_BITS) {
            throw new RunFailed("got a route that is not a /24 with one label");
        }
        int place = (in.getInt(at + 11) & 0xFFFFFF) - RouteTable.FIRST_NETWORK - vpn * ROUTES_PER_VPN;
        if (place < 0 || place >= ROUTES_PER_VPN || in.getLong(at + 4) != RouteTable.distinguisher(vpn)) {
            throw new RunFailed("got a route whose RD or prefix is not of VPN " + vpn);
        }
        return place;
    }

    private static boolean isVpnv4(ByteBuffer in, int value) {
        return in.getChar(value) == 1 && (in.get(value + 2) & 0xFF) == Messages.SAFI_VPN;
    }
}

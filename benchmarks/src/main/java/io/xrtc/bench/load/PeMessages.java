package io.xrtc.bench.load;

import static io.xrtc.bench.load.VpnTable.AS;
import static io.xrtc.bench.load.VpnTable.ROUTES_PER_VPN;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;

/** Encodes the few BGP messages that a PE sends. Every buffer is returned ready to be read. */
public final class PeMessages extends MessageWriter {
    private static final int MEMBERSHIP_OCTETS = 13;
    private static final int MEMBERSHIPS_PER_UPDATE = 300;
    private static final int UPDATE_OVERHEAD = 80;

    private boolean secondPath;

    private PeMessages(ByteBuffer out) {
        super(out);
    }

    private static PeMessages ofAtMost(int octets) {
        return new PeMessages(ByteBuffer.allocate(octets));
    }

    /** The whole table and its End-of-RIB, off the heap so that writing it copies nothing. */
    public static ByteBuffer table(VpnTable table) {
        return table(table, false);
    }

    /** The same routes by another next hop, for a second source. */
    public static ByteBuffer secondPaths(VpnTable table) {
        return table(table, true);
    }

    private static ByteBuffer table(VpnTable table, boolean secondPath) {
        var messages = new PeMessages(ByteBuffer.allocateDirect(table.vpns() * vpnOctets(table) + UPDATE_OVERHEAD));
        messages.secondPath = secondPath;
        for (int vpn = 0; vpn < table.vpns(); vpn++) {
            messages.putVpn(table, vpn);
        }
        return messages.out.put(endOfRib(SAFI_VPN)).flip();
    }

    /** The whole table, encoded as it is sent. */
    public static Iterator<ByteBuffer> stream(VpnTable table) {
        return new UpdateStream(table.vpns(), (out, vpn) -> new PeMessages(out).putVpn(table, vpn));
    }

    /** One PE's part of a provider's table, and its End-of-RIB. */
    public static ByteBuffer sites(VpnTable table, List<Sites.Site> sites) {
        int octets = sites.size() * vpnOctets(table) / Sites.PER_VPN + UPDATE_OVERHEAD;
        var messages = new PeMessages(ByteBuffer.allocateDirect(octets));
        sites.forEach(site -> messages.putSets(table, site.vpn(), site.from(), site.to()));
        return messages.out.put(endOfRib(SAFI_VPN)).flip();
    }

    public static ByteBuffer announceVpn(VpnTable table, int vpn) {
        return announce(table, vpn, 0, ROUTES_PER_VPN);
    }

    /** A VPN's routes from the first index of an attribute set up to another index. */
    static ByteBuffer announce(VpnTable table, int vpn, int from, int to) {
        var messages = ofAtMost(vpnOctets(table));
        messages.putSets(table, vpn, from, to);
        return messages.out.flip();
    }

    public static ByteBuffer withdrawVpn(int vpn) {
        return withdraw(vpn, 0, ROUTES_PER_VPN);
    }

    static ByteBuffer withdraw(int vpn, int from, int to) {
        var messages = ofAtMost(LONGEST);
        messages.beginUpdate();
        messages.beginFamily(MP_UNREACH, SAFI_VPN, (to - from) * ROUTE_OCTETS);
        messages.putRoutes(vpn, from, to, WITHDRAWN_LABEL);
        messages.endUpdate();
        return messages.out.flip();
    }

    /** RTC memberships in the whole targets of these VPNs. */
    public static ByteBuffer join(int... vpns) {
        var messages = ofAtMost(
                vpns.length * MEMBERSHIP_OCTETS + (vpns.length / MEMBERSHIPS_PER_UPDATE + 1) * UPDATE_OVERHEAD);
        for (int from = 0; from < vpns.length; from += MEMBERSHIPS_PER_UPDATE) {
            int to = Math.min(vpns.length, from + MEMBERSHIPS_PER_UPDATE);
            messages.beginUpdate();
            messages.putMandatoryAttributes();
            messages.beginFamily(MP_REACH, SAFI_RTC, 6 + (to - from) * MEMBERSHIP_OCTETS);
            messages.octets(4).putInt(VpnTable.NEXT_HOP).put((byte) 0);
            for (int i = from; i < to; i++) {
                messages.putMembership(vpns[i]);
            }
            messages.endUpdate();
        }
        return messages.out.flip();
    }

    public static ByteBuffer leave(int vpn) {
        var messages = ofAtMost(UPDATE_OVERHEAD);
        messages.beginUpdate();
        messages.beginFamily(MP_UNREACH, SAFI_RTC, MEMBERSHIP_OCTETS);
        messages.putMembership(vpn);
        messages.endUpdate();
        return messages.out.flip();
    }

    public static ByteBuffer endOfRib(int safi) {
        var messages = ofAtMost(UPDATE_OVERHEAD);
        messages.beginUpdate();
        messages.beginFamily(MP_UNREACH, safi, 0);
        messages.endUpdate();
        return messages.out.flip();
    }

    static ByteBuffer open(int routerId, int holdSeconds, boolean rtc, boolean addPath) {
        var messages = ofAtMost(UPDATE_OVERHEAD);
        int capabilities = 12 + (rtc ? 6 : 0) + (addPath ? 6 : 0);
        messages.begin(OPEN);
        messages.octets(4).putShort((short) AS).putShort((short) holdSeconds).putInt(routerId);
        messages.octets(capabilities + 2, 2, capabilities);
        messages.octets(65, 4).putInt(AS); // RFC 6793
        messages.octets(1, 4, 0, 1, 0, SAFI_VPN);
        if (rtc) {
            messages.octets(1, 4, 0, 1, 0, SAFI_RTC);
        }
        if (addPath) {
            messages.octets(69, 4, 0, 1, SAFI_VPN, 1); // RFC 7911: it receives
        }
        messages.end();
        return messages.out.flip();
    }

    static ByteBuffer keepalive() {
        var messages = ofAtMost(HEADER);
        messages.begin(KEEPALIVE);
        messages.end();
        return messages.out.flip();
    }

    private static int vpnOctets(VpnTable table) {
        return table.med(ROUTES_PER_VPN - 1) * UPDATE_OVERHEAD + ROUTES_PER_VPN * ROUTE_OCTETS;
    }

    private void putVpn(VpnTable table, int vpn) {
        putSets(table, vpn, 0, ROUTES_PER_VPN);
    }

    private void putSets(VpnTable table, int vpn, int first, int end) {
        for (int from = first; from < end; from += table.routesPerSet()) {
            int to = Math.min(end, from + table.routesPerSet());
            int nextHop = secondPath ? VpnTable.SECOND_NEXT_HOP : table.nextHop(vpn, from);
            beginUpdate();
            putMandatoryAttributes();
            attribute(0x80, MED, 4).putInt(table.med(from));
            beginFamily(MP_REACH, SAFI_VPN, 14 + (to - from) * ROUTE_OCTETS);
            out.put((byte) 12).putLong(0).putInt(nextHop).put((byte) 0);
            putRoutes(vpn, from, to, labelField(vpn));
            attribute(0xC0, EXTENDED_COMMUNITIES, 8).putLong(VpnTable.target(table.targetNumber(vpn)));
            endUpdate();
        }
    }

    private void putRoutes(int vpn, int from, int to, int labelField) {
        for (int index = from; index < to; index++) {
            putRoute(vpn, index, labelField);
        }
    }

    private void putMembership(int vpn) {
        octets(96).putInt(AS).putLong(VpnTable.target(vpn));
    }
}

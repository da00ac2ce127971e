package io.xrtc.bench.soak;

import static io.xrtc.bench.load.MessageWriter.EXTENDED_COMMUNITIES;
import static io.xrtc.bench.load.MessageWriter.MED;
import static io.xrtc.bench.load.MessageWriter.MP_REACH;
import static io.xrtc.bench.load.MessageWriter.MP_UNREACH;
import static io.xrtc.bench.load.MessageWriter.ROUTE_OCTETS;
import static io.xrtc.bench.load.MessageWriter.SAFI_VPN;

import io.xrtc.bench.load.MessageWriter;
import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.load.UpdateCheck;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** Reads the VPNv4 routes of one UPDATE, and skips other families. */
final class UpdateReader {
    private static final int EXTENDED_LENGTH = 0x10;
    private static final int COMMUNITIES = 8;
    private static final int LLGR_STALE = 0xFFFF0006;

    private final Map<Integer, ByteBuffer> attributes = new HashMap<>();
    private final int pathIdOctets;

    UpdateReader(ByteBuffer in, int body, int end, boolean pathIds) {
        pathIdOctets = pathIds ? 4 : 0;
        int at = body + 4 + in.getChar(body);
        while (at < end) {
            boolean extended = (in.get(at) & EXTENDED_LENGTH) != 0;
            int value = at + (extended ? 4 : 3);
            int length = extended ? in.getChar(at + 2) : in.get(at + 2) & 0xFF;
            if (value + length > end) {
                throw new RunFailed("got an attribute that overruns its UPDATE");
            }
            attributes.put(in.get(at + 1) & 0xFF, in.slice(value, length));
            at = value + length;
        }
    }

    boolean isEndOfRib() {
        return attributes.size() == 1 && vpnv4(MP_UNREACH).limit() == 3;
    }

    /** Gives each route to what the PE holds of its VPN. */
    void applyTo(IntFunction<HeldVpn> vpns) {
        ByteBuffer unreach = vpnv4(MP_UNREACH);
        for (int at = 3 + pathIdOctets; at < unreach.limit(); at += ROUTE_OCTETS + pathIdOctets) {
            int vpn = unreach.getInt(at + 8);
            vpns.apply(vpn).withdraw(UpdateCheck.index(unreach, at, unreach.limit(), vpn), pathId(unreach, at));
        }
        ByteBuffer reach = vpnv4(MP_REACH);
        if (reach.hasRemaining()) {
            announce(reach, vpns);
        }
    }

    private void announce(ByteBuffer reach, IntFunction<HeldVpn> vpns) {
        int med = attribute(MED, 4).getInt();
        ByteBuffer target = attribute(EXTENDED_COMMUNITIES, 8);
        ByteBuffer extra = attribute(SoakMessages.XXC, 24);
        boolean stale = attributes.containsKey(COMMUNITIES);
        if (reach.get(3) != 12
                || target.getInt() != SoakMessages.TARGET_PREFIX
                || extra.getLong() != SoakMessages.EXTRA_TARGET_PREFIX
                || (extra.getLong() | extra.getInt()) != 0
                || (stale && attribute(COMMUNITIES, 4).getInt() != LLGR_STALE)) {
            throw new RunFailed("got routes with a next hop or a community that no source sent");
        }
        VpnPath path = VpnPath.of(reach.getInt(12), med, target.getInt(), extra.getInt(), stale);
        for (int at = 17 + pathIdOctets; at < reach.limit(); at += ROUTE_OCTETS + pathIdOctets) {
            int index = UpdateCheck.index(reach, at, reach.limit(), path.vpn());
            if ((reach.getInt(at) & 0xFFFFFF) != MessageWriter.labelField(path.vpn()) || med != path.med(index)) {
                throw new RunFailed("got route " + index + " of VPN " + path.vpn() + " with a wrong label or MED");
            }
            vpns.apply(path.vpn()).announce(index, pathId(reach, at), path);
        }
    }

    private int pathId(ByteBuffer routes, int route) {
        return pathIdOctets == 0 ? 0 : routes.getInt(route - pathIdOctets);
    }

    private ByteBuffer attribute(int type, int length) {
        ByteBuffer value = attributes.get(type);
        if (value == null || value.limit() != length) {
            throw new RunFailed("got routes without an attribute " + type + " of " + length + " octets");
        }
        return value;
    }

    /** Returns a multiprotocol attribute, or nothing if it is absent or of another family. */
    private ByteBuffer vpnv4(int type) {
        ByteBuffer value = attributes.get(type);
        return value != null && value.getChar(0) == 1 && (value.get(2) & 0xFF) == SAFI_VPN
                ? value
                : ByteBuffer.allocate(0);
    }
}

package io.xrtc.core;

import io.xrtc.core.community.Community;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** The plain model of a filter: try every entry on every community, bit by bit. */
final class ListScan {
    private ListScan() {}

    static boolean permits(PeerProfile peer, Collection<Membership> entries, Route route, boolean ignoreOrigin) {
        if (!peer.constrains(route.family())) {
            return true;
        }
        List<Community> seen = peer.crossing().outbound(route.communities()).all();
        return entries.stream()
                        .anyMatch(entry -> entry.form() == Form.RTC
                                ? matchesRtc(entry, route, seen)
                                : matchesExtra(entry, route, seen, ignoreOrigin))
                || (peer.forms().contains(Form.RTC) && route.family().isVpn() && cannotBeNamed(route));
    }

    private static boolean matchesRtc(Membership entry, Route route, List<Community> seen) {
        byte[] nlri = Arrays.copyOf(entry.nlri().toBytes(), 12);
        return route.family().isVpn()
                && (entry.isDefault()
                        || seen.stream()
                                .filter(each -> each instanceof ExtendedCommunity && each.isRouteTarget())
                                .anyMatch(each ->
                                        agree(Arrays.copyOfRange(nlri, 4, 12), each.toBytes(), entry.length() - 32)));
    }

    private static boolean matchesExtra(Membership entry, Route route, List<Community> seen, boolean ignoreOrigin) {
        if (entry.isDefault()) {
            return true;
        }
        ByteBuffer nlri = ByteBuffer.wrap(Arrays.copyOf(entry.nlri().toBytes(), 31));
        boolean applies = nlri.getShort() == route.family().afi()
                && Byte.toUnsignedInt(nlri.get()) == route.family().safi()
                && (Integer.toUnsignedLong(nlri.getInt()) == route.originAs() || ignoreOrigin);
        byte[] asked = Arrays.copyOfRange(nlri.array(), 7, 31);
        return applies
                && (entry.length() == 56
                        || seen.stream()
                                .filter(each -> each instanceof Xxc)
                                .anyMatch(each -> agree(matched(asked), matched(each.toBytes()), entry.length() - 56)));
    }

    /** Clears T, and the Zero field of the ES-Import and ESI-EVI targets. */
    private static byte[] matched(byte[] xxc) {
        byte[] bits = xxc.clone();
        bits[0] &= 0x3f;
        if (bits[0] == 6 && (bits[1] == 4 || bits[1] == 5)) {
            Arrays.fill(bits, bits[1] == 4 ? 16 : 20, 24, (byte) 0);
        }
        return bits;
    }

    private static boolean cannotBeNamed(Route route) {
        List<Community> targets = route.communities().all().stream()
                .filter(Community::isRouteTarget)
                .toList();
        return targets.isEmpty()
                ? route.family().safi() == 5
                : targets.stream().allMatch(target -> target.toBytes().length == 20);
    }

    private static boolean agree(byte[] a, byte[] b, int bits) {
        for (int i = 0; i < bits; i++) {
            if (((a[i / 8] ^ b[i / 8]) & (0x80 >> i % 8)) != 0) {
                return false;
            }
        }
        return true;
    }
}

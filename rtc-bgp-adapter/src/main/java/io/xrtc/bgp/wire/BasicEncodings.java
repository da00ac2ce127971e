package io.xrtc.bgp.wire;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.util.function.Predicate;

/**
 * The encodings that every PE we have tried can parse. Others are just as legal, but FRR 8.4 ends its session over some
 * and GoBGP 3.10 crashes, so a neighbor with {@code basic-encodings-only} is sent none of them.
 */
public final class BasicEncodings {
    /** After the type, the length and the RD. */
    private static final int ESI_AT = 10;

    private BasicEncodings() {}

    /** Tells whether a sound NLRI is basic. */
    public static boolean include(Family family, byte[] nlri, int at) {
        if (!family.equals(Family.EVPN)) {
            return true;
        }
        // These are the lengths of types 3 and 4 with an IPv4 originator.
        return switch (nlri[at]) {
            case 1, 2, 5 -> isPaddedEsi(nlri, at + ESI_AT);
            case 3 -> nlri[at + 1] == 17;
            case 4 -> nlri[at + 1] == 23 && isPaddedEsi(nlri, at + ESI_AT);
            default -> false;
        };
    }

    /** Tells whether checked attributes are basic. */
    public static boolean include(Family family, PathAttributes path) {
        boolean multicast = family.equals(Family.MCAST_VPNV4) || family.equals(Family.MCAST_VPNV6);
        return isRoutable(path.nextHop())
                && (multicast || holds(path, Attribute.PMSI_TUNNEL, PmsiTunnel::isBasic))
                && holds(path, Attribute.TUNNEL_ENCAPSULATION, TunnelEncapsulation::isBasic)
                && holds(path, Attribute.PREFIX_SID, PrefixSid::isBasic);
    }

    /** RFC 7432 section 5: four of the ESI types end in a zero. Operators who type an ESI often ignore that. */
    private static boolean isPaddedEsi(byte[] nlri, int at) {
        int type = nlri[at];
        return nlri[at + 9] == 0 || !(type == 1 || type == 2 || type == 4 || type == 5);
    }

    private static boolean holds(PathAttributes path, Attribute attribute, Predicate<byte[]> basic) {
        byte[] value = path.value(attribute.type);
        try {
            return value == null || basic.test(value);
        } catch (IllegalArgumentException notThatAttribute) {
            // The config may give this type to the XXC attribute.
            return true;
        }
    }

    /** An IPv4 next hop has 4 octets, or 12 with its RD. */
    private static boolean isRoutable(byte[] nextHop) {
        if (nextHop.length > 12) {
            return true;
        }
        int first = nextHop[nextHop.length - 4] & 0xFF;
        return first != 0 && first != 127 && first < 224;
    }
}

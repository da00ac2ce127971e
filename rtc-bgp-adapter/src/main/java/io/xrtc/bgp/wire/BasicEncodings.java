package io.xrtc.bgp.wire;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * The encodings that every PE we have tried can parse. Others are just as legal, but FRR 8.4 ends its session over some
 * and GoBGP 3.10 crashes, so a neighbor with {@code basic-encodings-only} is sent none of them.
 */
public final class BasicEncodings {
    /** After the type, the length and the RD. */
    private static final int ESI_AT = 10;

    private static final int ESI_LENGTH = 10;

    /** The length of a label block of RFC 4761 3.2.2, with no TLV after it. */
    private static final int VPLS_BLOCK = 17;

    private static final int REDIRECT_TO_IPV6 = 0x0B;

    private BasicEncodings() {}

    /** Tells whether a sound NLRI is basic. */
    public static boolean include(Family family, byte[] nlri, int at) {
        if (family.equals(Family.VPLS)) {
            return NlriText.number(nlri, at, 2) == VPLS_BLOCK;
        }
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

    /**
     * Returns a copy of a sound NLRI with the same key, whose other fields are basic. A route that was basic when it
     * was advertised may have changed since, and its withdrawal must be basic too.
     */
    public static byte[] withSameKey(Family family, byte[] nlri, int at) {
        byte[] copy = Arrays.copyOfRange(nlri, at, at + NlriLayout.of(family).length(nlri, at));
        if (family.equals(Family.VPLS) && copy.length > 2 + VPLS_BLOCK) {
            return ByteBuffer.allocate(2 + VPLS_BLOCK)
                    .putShort((short) VPLS_BLOCK)
                    .put(copy, 2, VPLS_BLOCK)
                    .array();
        }
        if (family.equals(Family.EVPN) && (copy[0] == 2 || copy[0] == 5)) {
            Arrays.fill(copy, ESI_AT, ESI_AT + ESI_LENGTH, (byte) 0);
        }
        return copy;
    }

    /** Tells whether checked attributes are basic. */
    public static boolean include(Family family, PathAttributes path) {
        boolean multicast = family.equals(Family.MCAST_VPNV4) || family.equals(Family.MCAST_VPNV6);
        return isRoutable(path.nextHop()) && areBasic(path, multicast);
    }

    /** Returns a membership's attributes, or else the few that it needs: to withhold it would cost the asker a VPN. */
    public static PathAttributes ofMembership(PathAttributes path) {
        return areBasic(path, false) ? path : MinimalAttributes.withCommunities(path);
    }

    private static boolean areBasic(PathAttributes path, boolean multicast) {
        return (multicast || holds(path, Attribute.PMSI_TUNNEL, PmsiTunnel::isBasic))
                && holds(path, Attribute.EXTENDED_COMMUNITIES, BasicEncodings::lacksRedirectToIpv6)
                && holds(path, Attribute.TUNNEL_ENCAPSULATION, TunnelEncapsulation::isBasic)
                && holds(path, Attribute.PREFIX_SID, PrefixSid::isBasic);
    }

    /** RFC 7432 section 5: four of the ESI types end in a zero. Operators who type an ESI often ignore that. */
    private static boolean isPaddedEsi(byte[] nlri, int at) {
        int type = nlri[at];
        return nlri[at + ESI_LENGTH - 1] == 0 || !(type == 1 || type == 2 || type == 4 || type == 5);
    }

    /** Under the types 0x80 to 0x82, GoBGP takes this sub-type for a community of 20 octets, and reads past its end. */
    private static boolean lacksRedirectToIpv6(byte[] communities) {
        for (int at = 0; at < communities.length; at += Long.BYTES) {
            int type = communities[at] & 0xFF;
            if (type >= 0x80 && type <= 0x82 && communities[at + 1] == REDIRECT_TO_IPV6) {
                return false;
            }
        }
        return true;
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

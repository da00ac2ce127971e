package io.xrtc.bgp.wire;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How a family writes the next hop in MP_REACH_NLRI. PEs differ on whether an RD comes first and a link-local address
 * after, so every such form is read. What we send on is the global address alone, in the family's standard form.
 */
public enum NextHopFormat {
    /** An IPv4 or IPv6 address. */
    PLAIN(0),
    /** An IPv6 address (RFC 2545). */
    IPV6(0),
    /** A zero RD and an IPv4 or IPv6 address (RFC 4364 4.3.2, RFC 8950 section 3). */
    VPN(NlriText.RD),
    /** A zero RD and an IPv6 address, which may be IPv4-mapped (RFC 4659 3.2.1). */
    VPN_IPV6(NlriText.RD);

    /** RFC 4291 2.5.5.2. */
    private static final byte[] IPV4_MAPPING = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1};

    private final int distinguisher;

    NextHopFormat(int distinguisher) {
        this.distinguisher = distinguisher;
    }

    /** Returns a received next hop as we send it on, or null if its length fits no address of the family. */
    public byte @Nullable [] read(byte[] octets, int at, int length) {
        int size = addressLength(length);
        if (size == 0 || (size == 4 && this == IPV6)) {
            return null;
        }
        boolean mapped = size == 4 && this == VPN_IPV6;
        byte[] nextHop = new byte[distinguisher + (mapped ? 16 : size)];
        System.arraycopy(octets, at + addressOffset(length), nextHop, nextHop.length - size, size);
        if (mapped) {
            nextHop[nextHop.length - 6] = (byte) 0xFF;
            nextHop[nextHop.length - 5] = (byte) 0xFF;
        }
        return nextHop;
    }

    /**
     * Tells whether a received next hop has a link-local address and no global one, as on an unnumbered link. It then
     * means nothing to another neighbor (RFC 2545 section 3).
     */
    static boolean isOnlyLinkLocal(byte[] octets, int at, int length) {
        if (addressLength(length) != 16) {
            return false;
        }
        int first = at + addressOffset(length);
        boolean unspecified = NlriText.number(octets, first, 8) == 0 && NlriText.number(octets, first + 8, 8) == 0;
        int address = unspecified ? at + length - 16 : first;
        return (NlriText.number(octets, address, 2) & 0xFFC0) == 0xFE80;
    }

    /** Returns the address in a next hop, in four octets if it is IPv4-mapped; or no octets if there is none. */
    public static byte[] address(byte[] nextHop) {
        int length = addressLength(nextHop.length);
        int at = length == 0 ? 0 : addressOffset(nextHop.length);
        int mapping = IPV4_MAPPING.length;
        boolean mapped = length == 16 && Arrays.equals(nextHop, at, at + mapping, IPV4_MAPPING, 0, mapping);
        return Arrays.copyOfRange(nextHop, mapped ? at + mapping : at, at + length);
    }

    /** Returns the length of the first address in a next hop of so many octets, or 0 if there is none. */
    static int addressLength(int length) {
        return switch (length) {
            case 4, 12 -> 4;
            case 16, 24, 32, 48 -> 16;
            default -> 0;
        };
    }

    static int addressOffset(int length) {
        return length % 12 == 0 ? NlriText.RD : 0;
    }
}

package io.xrtc.bgp.wire;

import io.netty.util.NetUtil;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Prints the fields that NLRI and next hops are made of. */
public final class NlriText {
    static final int RD = 8;

    private NlriText() {}

    /** Returns the address in a next hop of MP_REACH_NLRI, without an RD before it or a link-local one after it. */
    public static String nextHop(byte[] nextHop) {
        int length = NextHopFormat.addressLength(nextHop.length);
        return length == 0
                ? HexFormat.of().formatHex(nextHop)
                : address(nextHop, NextHopFormat.addressOffset(nextHop.length), length);
    }

    /** Returns every address in such a next hop, the link-local one too; or its hex, if its length fits none. */
    public static List<String> nextHops(byte[] nextHop) {
        int length = NextHopFormat.addressLength(nextHop.length);
        if (length == 0) {
            return nextHop.length == 0 ? List.of() : List.of(nextHop(nextHop));
        }
        int offset = NextHopFormat.addressOffset(nextHop.length);
        List<String> addresses = new ArrayList<>();
        for (int at = offset; at < nextHop.length; at += offset + length) {
            addresses.add(address(nextHop, at, length));
        }
        return addresses;
    }

    /** RFC 4364 4.2. An L marks a four-octet AS that would fit in two, so that no two RDs print alike. */
    static String routeDistinguisher(byte[] octets, int at) {
        long wide = number(octets, at + 2, 4);
        return switch ((int) number(octets, at, 2)) {
            case 0 -> number(octets, at + 2, 2) + ":" + number(octets, at + 4, 4);
            case 1 -> address(octets, at + 2, 4) + ":" + number(octets, at + 6, 2);
            case 2 -> wide + (wide > 0xFFFF ? ":" : "L:") + number(octets, at + 6, 2);
            default -> hex(octets, at, RD);
        };
    }

    /** Returns the RD that has these eight octets. */
    public static String routeDistinguisher(long octets) {
        return routeDistinguisher(ByteBuffer.allocate(RD).putLong(octets).array(), 0);
    }

    /** Returns an IPv4 or IPv6 address, or a star for one of no octets, which is a wildcard where it is allowed. */
    static String address(byte[] octets, int at, int length) {
        return switch (length) {
            case 0 -> "*";
            case 4, 16 -> NetUtil.bytesToIpAddress(octets, at, length);
            default -> hex(octets, at, length);
        };
    }

    static String hex(byte[] octets, int at, int length) {
        return "0x" + HexFormat.of().formatHex(octets, at, at + length);
    }

    static long number(byte[] octets, int at, int length) {
        long number = 0;
        for (int i = at; i < at + length; i++) {
            number = (number << 8) | (octets[i] & 0xFF);
        }
        return number;
    }
}

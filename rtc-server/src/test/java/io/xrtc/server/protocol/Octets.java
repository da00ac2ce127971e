package io.xrtc.server.protocol;

import java.util.HexFormat;

/** Builds BGP messages as strings of hex, from the specifications alone. It shares no code with the reflector. */
final class Octets {
    static final String KEEPALIVE = message(4, "");

    private Octets() {}

    /** Drops white space, and comments that start with a hash. */
    static String hex(String text) {
        return text.replaceAll("#.*|\\s", "");
    }

    static String u8(int value) {
        return HexFormat.of().toHexDigits((byte) value);
    }

    static String u16(int value) {
        return HexFormat.of().toHexDigits((short) value);
    }

    static String u32(long value) {
        return HexFormat.of().toHexDigits((int) value);
    }

    /** Puts a length of one octet before a value. */
    static String sized(String value) {
        return u8(value.length() / 2) + value;
    }

    /** RFC 4271 4.1. */
    static String message(int type, String body) {
        return "ff".repeat(16) + u16(19 + body.length() / 2) + u8(type) + body;
    }

    /** RFC 4271 4.3. */
    static String update(String withdrawn, String attributes, String nlri) {
        return message(2, u16(withdrawn.length() / 2) + withdrawn + u16(attributes.length() / 2) + attributes + nlri);
    }

    static String update(String attributes) {
        return update("", attributes, "");
    }

    /** RFC 2918 section 3, with the subtype of RFC 7313: 0 asks, 1 begins and 2 ends. */
    static String routeRefresh(Af family, int subtype) {
        return message(5, family.afi() + u8(subtype) + family.safi());
    }
}

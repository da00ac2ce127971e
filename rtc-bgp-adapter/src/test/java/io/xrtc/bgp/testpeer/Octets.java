package io.xrtc.bgp.testpeer;

import java.util.HexFormat;

/** Numbers and lengths as strings of hex. Hex that is passed in may have spaces. */
public final class Octets {
    private Octets() {}

    /** Drops white space, and comments that start with a hash. */
    public static String hex(String text) {
        return text.replaceAll("#.*|\\s", "");
    }

    public static String hex(byte[] octets) {
        return HexFormat.of().formatHex(octets);
    }

    public static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    public static String u8(int value) {
        return HexFormat.of().toHexDigits((byte) value);
    }

    public static String u16(int value) {
        return HexFormat.of().toHexDigits((short) value);
    }

    public static String u32(long value) {
        return HexFormat.of().toHexDigits((int) value);
    }

    /** Puts a length of one octet before a value. */
    public static String sized(String value) {
        return sized(1, value);
    }

    /** Puts a length of so many octets before a value. */
    public static String sized(int lengthOctets, String value) {
        String digits = value.replace(" ", "");
        return HexFormat.of().toHexDigits(digits.length() / 2, 2 * lengthOctets) + digits;
    }
}

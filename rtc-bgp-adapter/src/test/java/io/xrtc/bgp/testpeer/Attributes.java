package io.xrtc.bgp.testpeer;

import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.bgp.testpeer.Octets.u16;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static io.xrtc.bgp.testpeer.Octets.u8;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** Path attributes, and the communities in them, in hex. */
public final class Attributes {
    public static final int AS_SET = 1;
    public static final int AS_SEQUENCE = 2;
    public static final int AS_CONFED_SEQUENCE = 3;

    /** The Route Targets 65000:1 and 65000:2. */
    public static final String A = target(1);

    public static final String B = target(2);

    private Attributes() {}

    /** RFC 4271 4.3. */
    public static String attribute(int flags, int type, String value) {
        int length = value.length() / 2;
        return length > 255 ? u8(flags | 0x10) + u8(type) + u16(length) + value : u8(flags) + u8(type) + sized(value);
    }

    /** Gives an attribute a length of two octets, however short its value. */
    public static String withExtendedLength(String attribute) {
        int flags = HexFormat.fromHexDigits(attribute, 0, 2);
        return (flags & 0x10) != 0
                ? attribute
                : u8(flags | 0x10) + attribute.substring(2, 4) + "00" + attribute.substring(4);
    }

    public static String origin(int origin) {
        return attribute(0x40, 1, u8(origin));
    }

    public static String asPath(String... segments) {
        return attribute(0x40, 2, String.join("", segments));
    }

    public static String segment(int type, long... asns) {
        return u8(type)
                + u8(asns.length)
                + Arrays.stream(asns).mapToObj(Octets::u32).collect(Collectors.joining());
    }

    public static String through(long... asns) {
        return asPath(segment(AS_SEQUENCE, asns));
    }

    public static String med(long med) {
        return attribute(0x80, 4, u32(med));
    }

    public static String localPref(long preference) {
        return attribute(0x40, 5, u32(preference));
    }

    public static String standard(String communities) {
        return attribute(0xC0, 8, communities);
    }

    public static String originator(String routerId) {
        return attribute(0x80, 9, routerId);
    }

    public static String clusters(String... ids) {
        return attribute(0x80, 10, String.join("", ids));
    }

    /** RFC 4760 section 3. */
    public static String reach(AfiSafi family, String nextHop, String nlri) {
        return attribute(0x80, 14, family.code + sized(nextHop) + "00" + nlri);
    }

    /** RFC 4760 section 4. */
    public static String unreach(AfiSafi family, String nlri) {
        return attribute(0x80, 15, family.code + nlri);
    }

    public static String extended(String... communities) {
        return attribute(0xC0, 16, String.join("", communities));
    }

    /** RFC 7311 section 3. */
    public static String aigp(long metric) {
        return attribute(0x80, 26, "01000b" + u32(metric >>> 32) + u32(metric));
    }

    public static String xxcs(String... communities) {
        return attribute(0xC0, 255, String.join("", communities));
    }

    /** A two-octet AS-specific Route Target of AS 65000. */
    public static String target(long number) {
        return "0002" + "fde8" + u32(number);
    }

    /** XXC draft, sections 8 and 9: T and type 2, sub-type 2, AS 65000, and a number of 18 octets. */
    public static String xtarget(int transitivity, long number) {
        return u8(transitivity << 6 | 2) + "02" + "0000fde8" + "00".repeat(14) + u32(number);
    }
}

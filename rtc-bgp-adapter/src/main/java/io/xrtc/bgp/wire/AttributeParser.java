package io.xrtc.bgp.wire;

import io.xrtc.core.Family;
import java.util.Arrays;

/**
 * Parses a list of path attributes into flags, types and values (RFC 4271 4.3). It checks no value: a session passes
 * each attribute on to {@link AttributeValidator}, while {@code rtc decode} prints it.
 */
public final class AttributeParser {
    /**
     * Where one attribute lies in an array.
     *
     * @param start the offset of its flags
     * @param value the offset of its value
     */
    public record Span(int start, int value, int end) {
        public int flags(byte[] octets) {
            return octets[start] & 0xFF;
        }

        public int type(byte[] octets) {
            return octets[start + 1] & 0xFF;
        }

        /** Returns the length of the value. */
        public int length() {
            return end - value;
        }

        byte[] copyOfValue(byte[] octets) {
            return Arrays.copyOfRange(octets, value, end);
        }

        /** Returns the family of MP_REACH_NLRI or MP_UNREACH_NLRI (RFC 4760 sections 3 and 4). */
        Family family(byte[] octets) {
            return new Family(unsignedShort(octets, value), octets[value + 2] & 0xFF);
        }

        /** Returns the offset of the next hop in MP_REACH_NLRI. */
        int nextHop() {
            return value + 4;
        }

        int nextHopLength(byte[] octets) {
            return octets[value + 3] & 0xFF;
        }

        /** Returns the offset of the NLRI in either attribute. A reserved octet follows the next hop. */
        int nlri(byte[] octets) {
            return type(octets) == Attribute.MP_REACH_NLRI.type ? nextHop() + nextHopLength(octets) + 1 : value + 3;
        }
    }

    private AttributeParser() {}

    /**
     * Returns the attribute at an offset below {@code listEnd}. If it is cut off, its {@code end} lies past the list;
     * if even its header is, so does its {@code value}.
     */
    public static Span next(byte[] octets, int at, int listEnd) {
        boolean extended = (octets[at] & Attribute.Flags.EXTENDED_LENGTH) != 0;
        int value = at + (extended ? 4 : 3);
        if (value > listEnd) {
            return new Span(at, value, value);
        }
        return new Span(at, value, value + (extended ? unsignedShort(octets, at + 2) : octets[at + 2] & 0xFF));
    }

    /** Returns where an UPDATE's withdrawn routes or attributes end, given the offset of their two-octet length. */
    static int fieldEnd(byte[] body, int at) throws MessageException {
        int end = at + 2 > body.length ? at + 2 : at + 2 + unsignedShort(body, at);
        if (end > body.length) {
            throw MessageException.malformedAttributeList("the withdrawn routes or the attributes overrun the UPDATE");
        }
        return end;
    }

    private static int unsignedShort(byte[] octets, int at) {
        return ((octets[at] & 0xFF) << 8) | (octets[at + 1] & 0xFF);
    }
}

package io.xrtc.bgp.wire;

import static io.xrtc.bgp.wire.NlriLayout.MALFORMED;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * A field of a typed NLRI. A route type is a list of these, from which its check, its key and its text all follow.
 *
 * @param part what it means
 * @param kind how long it is, and how it prints
 * @param size its octets, where the kind does not say
 * @param inKey whether it identifies the route, rather than describing it
 */
record NlriField(NlriPart part, Encoding kind, int size, boolean inKey) {
    enum Encoding {
        RD,
        /** An RD of all zeros or all ones, which stands for the global table (RFC 7524 6.2.2). */
        GLOBAL_RD,
        NUMBER,
        OCTETS,
        /** A length in bits, always 48, and the address. */
        MAC,
        /** A length in bits, 32 or 128, and the address. */
        ADDRESS,
        /** The same, or the length 0 for none or for a wildcard (RFC 6625). */
        OPTIONAL_ADDRESS,
        /** The same, or the length 8 and a zero octet, for all bidirectional groups (RFC 7582 section 2). */
        GROUP,
        /** An optional address whose length may count octets, as RFC 7524 6.2.2 has it. */
        GLOBAL_ADDRESS,
        /** A length in bits, and an address of a fixed size. */
        PREFIX,
        /** An address with no length before it. */
        BARE_ADDRESS,
        /** A whole NLRI of the same family: its type, its length and its fields. */
        ROUTE,
        /** All that is left of the NLRI. */
        REST
    }

    static NlriField key(NlriPart part, Encoding kind, int size) {
        return new NlriField(part, kind, size, true);
    }

    static NlriField key(NlriPart part, Encoding kind) {
        return key(part, kind, 0);
    }

    /** Returns a field that is no part of the key, such as a label. */
    static NlriField payload(NlriPart part, int size) {
        return new NlriField(part, Encoding.OCTETS, size, false);
    }

    /** Returns where the fields end if they start at {@code at} and all fit before {@code end}, or else MALFORMED. */
    static int endOf(List<NlriField> fields, byte[] octets, int at, int end) {
        int next = at;
        for (int i = 0; i < fields.size(); i++) {
            int length = next < end ? fields.get(i).length(octets, next, end) : MALFORMED;
            if (length == MALFORMED || next + length > end) {
                return MALFORMED;
            }
            next += length;
        }
        return next;
    }

    int length(byte[] octets, int at, int end) {
        int first = octets[at] & 0xFF;
        return switch (kind) {
            case GLOBAL_RD -> at + size <= end && isGlobal(NlriText.number(octets, at, size)) ? size : MALFORMED;
            case MAC -> first == 48 ? size : MALFORMED;
            case ADDRESS -> first == 0 ? MALFORMED : addressLength(first);
            case OPTIONAL_ADDRESS -> addressLength(first);
            case GROUP -> first == 8 && at + 1 < end && octets[at + 1] == 0 ? 2 : addressLength(first);
            case GLOBAL_ADDRESS -> first == 4 || first == 16 ? 1 + first : addressLength(first);
            case PREFIX -> first <= 8 * size ? 1 + size : MALFORMED;
            case ROUTE -> at + 1 < end ? 2 + (octets[at + 1] & 0xFF) : MALFORMED;
            case REST -> end - at;
            case RD, NUMBER, OCTETS, BARE_ADDRESS -> size;
        };
    }

    String describe(byte[] octets, int at, int length) {
        return switch (kind) {
            case RD, GLOBAL_RD -> NlriText.routeDistinguisher(octets, at);
            case NUMBER -> Long.toString(NlriText.number(octets, at, length));
            case OCTETS, ROUTE, REST -> NlriText.hex(octets, at, length);
            case MAC -> HexFormat.ofDelimiter(":").formatHex(octets, at + 1, at + length);
            case ADDRESS, OPTIONAL_ADDRESS, GLOBAL_ADDRESS -> NlriText.address(octets, at + 1, length - 1);
            case GROUP -> length == 2 ? "*-bidir" : NlriText.address(octets, at + 1, length - 1);
            case PREFIX -> NlriText.address(octets, at + 1, size) + "/" + (octets[at] & 0xFF);
            case BARE_ADDRESS -> NlriText.address(octets, at, length);
        };
    }

    /** Notes where the value of this field lies, under a part that may be another than its own. */
    void locate(NlriPart as, byte[] octets, int at, int length, NlriParts parts) {
        if (kind == Encoding.PREFIX) {
            parts.putPrefix(at + 1, octets[at] & 0xFF, size);
        } else {
            int lengthOctets = startsWithLength() ? 1 : 0;
            parts.put(as, at + lengthOctets, length - lengthOctets);
        }
    }

    /** Writes this field, as zeros if it is no part of the key. Returns false if its value is missing or does not fit. */
    boolean write(Map<NlriPart, byte[]> values, ByteArrayOutputStream out) {
        byte[] value = inKey ? values.get(part) : new byte[size];
        if (value == null) {
            return false;
        }
        if (startsWithLength()) {
            byte[] prefixLength = kind == Encoding.PREFIX ? values.get(NlriPart.PREFIX_LENGTH) : null;
            out.write(prefixLength == null ? Byte.SIZE * value.length : prefixLength[0]);
        }
        out.writeBytes(value);
        return size == 0 || kind == Encoding.MAC || value.length == size;
    }

    private boolean startsWithLength() {
        return switch (kind) {
            case MAC, ADDRESS, OPTIONAL_ADDRESS, GROUP, GLOBAL_ADDRESS, PREFIX -> true;
            case RD, GLOBAL_RD, NUMBER, OCTETS, BARE_ADDRESS, ROUTE, REST -> false;
        };
    }

    private static int addressLength(int bits) {
        return bits == 0 || bits == 32 || bits == 128 ? 1 + bits / 8 : MALFORMED;
    }

    private static boolean isGlobal(long distinguisher) {
        return distinguisher == 0 || distinguisher == -1;
    }
}

package io.xrtc.server.nlri;

import java.util.HexFormat;
import java.util.List;

/**
 * A field of a typed NLRI. A route type is a list of these, from which its check, its key and its text all follow.
 *
 * @param kind how long it is, and how it prints
 * @param size its octets, where the kind does not say
 * @param inKey whether it identifies the route, rather than describing it
 */
record Field(Kind kind, int size, boolean inKey) {
    static final Field RD = new Field(Kind.RD, NlriText.RD, true);
    static final Field ADDRESS = new Field(Kind.ADDRESS, 0, true);
    static final Field MAC = new Field(Kind.MAC, 7, true);

    enum Kind {
        RD,
        NUMBER,
        OCTETS,
        /** A length in bits, always 48, and the address. */
        MAC,
        /** A length in bits, 0, 32 or 128, and the address. */
        ADDRESS,
        /** A length in bits, and an address of a fixed size. */
        PREFIX,
        /** An address with no length before it. */
        BARE_ADDRESS,
        /** A whole NLRI of the same family: its type, its length and its fields. */
        ROUTE
    }

    static Field key(Kind kind, int size) {
        return new Field(kind, size, true);
    }

    /** Returns a field that is no part of the key, such as a label. */
    static Field payload(int size) {
        return new Field(Kind.OCTETS, size, false);
    }

    /** Tells whether the fields fill exactly the octets from {@code at} to {@code end}. */
    static boolean fit(List<Field> fields, byte[] octets, int at, int end) {
        int next = at;
        for (Field field : fields) {
            int length = next < end ? field.length(octets, next, end) : NlriLayout.MALFORMED;
            if (length == NlriLayout.MALFORMED) {
                return false;
            }
            next += length;
        }
        return next == end;
    }

    int length(byte[] octets, int at, int end) {
        int first = octets[at] & 0xFF;
        return switch (kind) {
            case MAC -> first == 48 ? size : NlriLayout.MALFORMED;
            case ADDRESS -> first == 0 || first == 32 || first == 128 ? 1 + first / 8 : NlriLayout.MALFORMED;
            case PREFIX -> first <= 8 * size ? 1 + size : NlriLayout.MALFORMED;
            case ROUTE -> at + 1 < end ? 2 + (octets[at + 1] & 0xFF) : NlriLayout.MALFORMED;
            case RD, NUMBER, OCTETS, BARE_ADDRESS -> size;
        };
    }

    String describe(byte[] octets, int at, int length) {
        return switch (kind) {
            case RD -> NlriText.routeDistinguisher(octets, at);
            case NUMBER -> Long.toString(NlriText.number(octets, at, length));
            case OCTETS, ROUTE -> NlriText.hex(octets, at, length);
            case MAC -> HexFormat.ofDelimiter(":").formatHex(octets, at + 1, at + length);
            case ADDRESS -> NlriText.address(octets, at + 1, length - 1);
            case PREFIX -> NlriText.address(octets, at + 1, size) + "/" + (octets[at] & 0xFF);
            case BARE_ADDRESS -> NlriText.address(octets, at, length);
        };
    }
}

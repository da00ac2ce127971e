package io.xrtc.bgp.wire;

import java.util.Arrays;

/**
 * Where the parts of one NLRI lie. A search points one instance at each row of a table in turn, and so allocates
 * nothing. An address is given without its length octet, and has no octets if it is absent or a wildcard. A leaf route
 * also has the parts of the route that it answers. For one thread at a time.
 */
@SuppressWarnings("EnumOrdinal") // An EnumMap would box each offset.
public final class NlriParts {
    private static final int COUNT = NlriPart.values().length;

    private final int[] starts = new int[COUNT];
    private final int[] lengths = new int[COUNT];
    private final byte[] prefixLength = new byte[1];
    private byte[] octets = {};
    private String type = "";
    private int addressLength;
    private int present;

    /** Points this at a sound NLRI, which must not change while this is read. */
    public NlriParts locate(NlriLayout layout, byte[] nlri, int at) {
        octets = nlri;
        present = 0;
        type = layout.locate(nlri, at, this);
        return this;
    }

    /** Returns the name of the route type, such as {@code mac-ip}; empty in a family of IP prefixes. */
    public String type() {
        return type;
    }

    public boolean has(NlriPart part) {
        return (present & (1 << part.ordinal())) != 0;
    }

    /** Tells whether the NLRI has the part, with these octets. For a prefix, ask {@link #sharesBits}. */
    public boolean is(NlriPart part, byte[] value) {
        if (part == NlriPart.PREFIX_LENGTH) {
            return has(part) && Arrays.equals(prefixLength, value);
        }
        int start = starts[part.ordinal()];
        return has(part) && Arrays.equals(octets, start, start + lengths[part.ordinal()], value, 0, value.length);
    }

    /** Returns a part of up to eight octets as a number, or -1 if the NLRI lacks it. */
    public long number(NlriPart part) {
        return has(part) ? NlriText.number(octets, starts[part.ordinal()], lengths[part.ordinal()]) : -1;
    }

    /** Returns a copy of a part; no octets if the NLRI lacks it. */
    public byte[] value(NlriPart part) {
        int start = starts[part.ordinal()];
        return has(part) ? Arrays.copyOfRange(octets, start, start + lengths[part.ordinal()]) : new byte[0];
    }

    /** Returns the length of a prefix, or all the bits of an address; 0 if the NLRI lacks the part. */
    public int bits(NlriPart part) {
        if (!has(part)) {
            return 0;
        }
        return part == NlriPart.PREFIX ? prefixLength[0] & 0xFF : Byte.SIZE * lengths[part.ordinal()];
    }

    /** Tells whether a part is of the address's IP version, and starts with its first bits: at most {@link #bits}. */
    public boolean sharesBits(NlriPart part, byte[] address, int bits) {
        if (!has(part) || address.length != (part == NlriPart.PREFIX ? addressLength : lengths[part.ordinal()])) {
            return false;
        }
        int start = starts[part.ordinal()];
        int whole = bits / Byte.SIZE;
        int rest = bits % Byte.SIZE;
        return Arrays.equals(octets, start, start + whole, address, 0, whole)
                && (rest == 0 || ((octets[start + whole] ^ address[whole]) & 0xFF) >>> (Byte.SIZE - rest) == 0);
    }

    void put(NlriPart part, int start, int length) {
        present |= 1 << part.ordinal();
        starts[part.ordinal()] = start;
        lengths[part.ordinal()] = length;
    }

    /** The NLRI may hold fewer octets of a prefix than a whole address has. */
    void putPrefix(int start, int bits, int wholeLength) {
        put(NlriPart.PREFIX, start, (bits + 7) / Byte.SIZE);
        put(NlriPart.PREFIX_LENGTH, start, 0);
        prefixLength[0] = (byte) bits;
        addressLength = wholeLength;
    }
}

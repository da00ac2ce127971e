package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;
import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.util.Arrays;

/**
 * Packs NLRI into as few UPDATEs as hold them, in an array that it reuses.
 *
 * <p>A run is {@link #announce} or {@link #withdraw}, any number of {@link #add}, and {@link #finish}. MP_REACH_NLRI
 * comes first among the attributes (RFC 7606 5.1). IPv4 unicast uses the fields of RFC 4271 where it can.
 */
public final class UpdateWriter {
    private static final int MARKER = 16;
    private static final int BODY = MessageHeader.HEADER_LENGTH;
    private static final int MP_FLAGS = PathAttributes.OPTIONAL | Attribute.Flags.EXTENDED_LENGTH;

    // Offsets in the body of an UPDATE that starts with a multiprotocol attribute.
    private static final int MP_START = 4;
    private static final int MP_VALUE = 8;

    private static final byte[] NOTHING = {};

    /** Where a run's NLRI go. */
    private enum NlriPosition {
        WITHDRAWN_ROUTES,
        MP_ATTRIBUTE,
        NLRI
    }

    private final boolean shortestHeader;
    private byte[] out = new byte[1024];
    private int size;

    // Every message of the run is a header, the head, some NLRI and the tail.
    private NlriPosition field = NlriPosition.NLRI;
    private byte[] head = NOTHING;
    private byte[] tail = NOTHING;
    private int room;

    /** Where the unfinished message starts, or -1. */
    private int start = -1;

    /** Gives the multiprotocol attribute a two-octet length always, so that an NLRI stays where it was added. */
    public UpdateWriter() {
        this(false);
    }

    /**
     * Makes a writer.
     *
     * @param shortestHeader whether the multiprotocol attribute gets a one-octet length where that is enough. Then any
     *     route that another speaker could fit in a message fits, but its NLRI may move when the message is finished.
     */
    public UpdateWriter(boolean shortestHeader) {
        this.shortestHeader = shortestHeader;
    }

    /** Starts a run of announcements with these attributes. */
    public void announce(Family family, PathAttributes attributes, int maxLength) {
        byte[] nextHop = attributes.nextHop();
        if (family.equals(Family.IPV4) && nextHop.length == 4) {
            byte[] all = attributes
                    .with(Attribute.NEXT_HOP.flags, Attribute.NEXT_HOP.type, nextHop)
                    .toBytes();
            byte[] fields = new byte[4 + all.length];
            putShort(fields, 2, all.length);
            System.arraycopy(all, 0, fields, 4, all.length);
            begin(NlriPosition.NLRI, fields, NOTHING, maxLength);
            return;
        }
        begin(NlriPosition.MP_ATTRIBUTE, reachHead(family, nextHop), attributes.toBytes(), maxLength);
    }

    /** Starts a run of withdrawals. */
    public void withdraw(Family family, int maxLength) {
        if (family.equals(Family.IPV4)) {
            begin(NlriPosition.WITHDRAWN_ROUTES, new byte[2], new byte[2], maxLength);
        } else {
            begin(NlriPosition.MP_ATTRIBUTE, multiprotocol(Attribute.MP_UNREACH_NLRI, family, 0), NOTHING, maxLength);
        }
    }

    /** Adds an NLRI, and returns where it is in {@link #array}; or -1 if no message can hold it with its attributes. */
    public int add(byte[] nlri, int at, int length) {
        if (!fits(length)) {
            return -1;
        }
        if (start < 0 || !fits(size - start - BODY - head.length + length)) {
            finish();
            open();
        }
        System.arraycopy(nlri, at, out, size, length);
        size += length;
        return size - length;
    }

    /** Ends the message that is being filled, if any. */
    public void finish() {
        if (start < 0) {
            return;
        }
        int body = start + BODY;
        if (field == NlriPosition.WITHDRAWN_ROUTES) {
            putShort(out, body, size - body - 2);
        } else if (field == NlriPosition.MP_ATTRIBUTE) {
            int length = size - body - MP_VALUE;
            putShort(out, body + MP_VALUE - 2, length);
            if (shortestHeader && length <= 0xFF) {
                out[body + MP_START] = (byte) PathAttributes.OPTIONAL;
                System.arraycopy(out, body + MP_VALUE - 1, out, body + MP_VALUE - 2, 1 + length);
                size--;
            }
            putShort(out, body + 2, size + tail.length - body - MP_START);
        }
        append(tail);
        putShort(out, start + MARKER, size - start);
        start = -1;
    }

    /** RFC 4724 section 2: a withdrawal of nothing. */
    public static void writeEndOfRib(Family family, ByteBuf to) {
        var writer = new UpdateWriter();
        writer.endOfRib(family);
        to.writeBytes(writer.out, 0, writer.size);
    }

    /** Ends the run, and adds an End-of-RIB. */
    public void endOfRib(Family family) {
        withdraw(family, 64);
        open();
        finish();
    }

    /** Returns a whole MP_REACH_NLRI attribute. */
    static byte[] reachable(Family family, byte[] nextHop, byte[] nlri) {
        return attribute(reachHead(family, nextHop), nlri);
    }

    /** Returns a whole MP_UNREACH_NLRI attribute. */
    static byte[] unreachable(Family family, byte[] nlri) {
        return attribute(multiprotocol(Attribute.MP_UNREACH_NLRI, family, 0), nlri);
    }

    /** Returns the array that holds the messages. It may be another after the next call that writes. */
    public byte[] array() {
        return out;
    }

    /** Returns the number of octets written. */
    public int size() {
        return size;
    }

    /** Forgets all that was written. */
    public void clear() {
        size = 0;
        start = -1;
    }

    /** Tells whether one message holds so many octets of NLRI. */
    private boolean fits(int nlri) {
        return nlri <= room
                || (shortestHeader
                        && field == NlriPosition.MP_ATTRIBUTE
                        && nlri == room + 1
                        && head.length - MP_VALUE + nlri <= 0xFF);
    }

    private void begin(NlriPosition nlriField, byte[] before, byte[] after, int maxLength) {
        finish();
        field = nlriField;
        head = before;
        tail = after;
        room = maxLength - BODY - head.length - tail.length;
    }

    private void open() {
        int longest = BODY + head.length + room + tail.length;
        if (size + longest > out.length) {
            out = Arrays.copyOf(out, Math.max(2 * out.length, size + longest));
        }
        start = size;
        Arrays.fill(out, start, start + MARKER, (byte) 0xFF);
        out[start + BODY - 1] = MessageHeader.UPDATE;
        size += BODY;
        append(head);
    }

    private void append(byte[] octets) {
        System.arraycopy(octets, 0, out, size, octets.length);
        size += octets.length;
    }

    private static byte[] attribute(byte[] head, byte[] nlri) {
        byte[] value = Arrays.copyOfRange(head, MP_VALUE, head.length + nlri.length);
        System.arraycopy(nlri, 0, value, head.length - MP_VALUE, nlri.length);
        return PathAttributes.NONE
                .with(PathAttributes.OPTIONAL, head[MP_START + 1], value)
                .toBytes();
    }

    private static byte[] reachHead(Family family, byte[] nextHop) {
        byte[] reach = multiprotocol(Attribute.MP_REACH_NLRI, family, 2 + nextHop.length);
        reach[11] = (byte) nextHop.length;
        System.arraycopy(nextHop, 0, reach, 12, nextHop.length);
        return reach;
    }

    /** Returns the two lengths of an UPDATE, the attribute's header, the family, and room for more. */
    private static byte[] multiprotocol(Attribute attribute, Family family, int more) {
        byte[] octets = new byte[11 + more];
        octets[MP_START] = (byte) MP_FLAGS;
        octets[MP_START + 1] = (byte) attribute.type;
        putShort(octets, MP_VALUE, family.afi());
        octets[10] = (byte) family.safi();
        return octets;
    }

    private static void putShort(byte[] octets, int at, int value) {
        octets[at] = (byte) (value >>> 8);
        octets[at + 1] = (byte) value;
    }
}

package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;
import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.util.Arrays;

/**
 * Packs NLRI into as few UPDATEs as hold them, in an array that it uses again and again.
 *
 * <p>A run is {@link #announce} or {@link #withdraw}, any number of {@link #add}, and {@link #finish}. MP_REACH_NLRI
 * comes first among the attributes (RFC 7606 5.1). IPv4 unicast uses the fields of RFC 4271 where it can.
 */
public final class UpdateWriter {
    private static final int MARKER = 16;
    private static final int BODY = MessageHeader.HEADER_LENGTH;
    private static final int MP_FLAGS = PathAttributes.OPTIONAL | 0x10;
    private static final byte[] NOTHING = {};

    /** Where a run's NLRI go. */
    private enum NlriPosition {
        WITHDRAWN_ROUTES,
        MP_ATTRIBUTE,
        NLRI
    }

    private byte[] out = new byte[1024];
    private int size;

    // Every message of the run is a header, the head, some NLRI and the tail.
    private NlriPosition field = NlriPosition.NLRI;
    private byte[] head = NOTHING;
    private byte[] tail = NOTHING;
    private int room;

    /** Where the unfinished message starts, or -1. */
    private int start = -1;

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
        byte[] reach = multiprotocol(Attribute.MP_REACH_NLRI, family, 2 + nextHop.length);
        reach[11] = (byte) nextHop.length;
        System.arraycopy(nextHop, 0, reach, 12, nextHop.length);
        begin(NlriPosition.MP_ATTRIBUTE, reach, attributes.toBytes(), maxLength);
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
        if (length > room) {
            return -1;
        }
        if (start < 0 || size - start - BODY - head.length + length > room) {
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
            putShort(out, body + 2, size + tail.length - body - 4);
            putShort(out, body + 6, size - body - 8);
        }
        append(tail);
        putShort(out, start + MARKER, size - start);
        start = -1;
    }

    /** RFC 4724 section 2: a withdrawal of nothing. */
    public static void writeEndOfRib(Family family, ByteBuf to) {
        var writer = new UpdateWriter();
        writer.withdraw(family, 64);
        writer.open();
        writer.finish();
        to.writeBytes(writer.out, 0, writer.size);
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

    /** Returns the two lengths of an UPDATE, the attribute's header, the family, and room for more. */
    private static byte[] multiprotocol(Attribute attribute, Family family, int more) {
        byte[] octets = new byte[11 + more];
        octets[4] = (byte) MP_FLAGS;
        octets[5] = (byte) attribute.type;
        putShort(octets, 8, family.afi());
        octets[10] = (byte) family.safi();
        return octets;
    }

    private static void putShort(byte[] octets, int at, int value) {
        octets[at] = (byte) (value >>> 8);
        octets[at + 1] = (byte) value;
    }
}

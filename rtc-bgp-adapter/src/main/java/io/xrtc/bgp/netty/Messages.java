package io.xrtc.bgp.netty;

import io.xrtc.core.Family;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The frame around a BGP message (RFC 4271 section 4.1), and the messages that have little else. */
final class Messages {
    static final int OPEN = 1;
    static final int UPDATE = 2;
    static final int NOTIFICATION = 3;
    static final int KEEPALIVE = 4;
    static final int ROUTE_REFRESH = 5;

    /** The sub-types of ROUTE-REFRESH (RFC 7313). */
    static final int REFRESH_REQUEST = 0;

    static final int REFRESH_BEGINS = 1;
    static final int REFRESH_ENDS = 2;

    static final int MARKER = 16;
    static final int HEADER = 19;

    private static final byte[] ONES = start(0, 0).array();

    private Messages() {}

    /** Returns a message's type, or 0 if its header is broken. */
    static int type(byte[] message) {
        return message.length >= HEADER && Arrays.equals(message, 0, MARKER, ONES, 0, MARKER) ? message[HEADER - 1] : 0;
    }

    static ByteBuffer body(byte[] message) {
        return ByteBuffer.wrap(message).position(HEADER);
    }

    /** Returns a message with its header written, and room for a body of that length. */
    static ByteBuffer start(int type, int length) {
        return ByteBuffer.allocate(HEADER + length)
                .putLong(-1)
                .putLong(-1)
                .putShort((short) (HEADER + length))
                .put((byte) type);
    }

    static byte[] keepalive() {
        return start(KEEPALIVE, 0).array();
    }

    static byte[] notification(int code, int subcode) {
        return start(NOTIFICATION, 2).put((byte) code).put((byte) subcode).array();
    }

    static byte[] refresh(Family family, int subType) {
        return start(ROUTE_REFRESH, 4)
                .putShort((short) family.afi())
                .put((byte) subType)
                .put((byte) family.safi())
                .array();
    }

    /** Returns the sub-type of a ROUTE-REFRESH, or -1 for any other message. */
    static int refreshType(byte[] message) {
        return type(message) == ROUTE_REFRESH && message.length == HEADER + 4 ? message[HEADER + 2] & 0xFF : -1;
    }

    /** Reads an AFI, an octet between, and a SAFI, as ROUTE-REFRESH and the multiprotocol capability have them. */
    static Family spacedFamily(ByteBuffer in) {
        return new Family(in.getChar(), in.getChar() & 0xFF);
    }

    static Family family(ByteBuffer in) {
        return new Family(in.getChar(), octet(in));
    }

    static int octet(ByteBuffer in) {
        return in.get() & 0xFF;
    }

    /** Reads so many octets, or throws {@link BufferUnderflowException}. */
    static byte[] octets(ByteBuffer in, int length) {
        byte[] octets = new byte[length];
        in.get(octets);
        return octets;
    }
}

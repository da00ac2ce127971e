package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;

/** The message header (RFC 4271 4.1), and the framing that it gives to the TCP stream. */
public final class MessageHeader {
    public static final int HEADER_LENGTH = 19;
    public static final int MAX_LENGTH = 4096;
    /** The longest message toward a speaker that takes extended messages (RFC 8654). */
    public static final int MAX_EXTENDED_LENGTH = 65_535;

    public static final int OPEN = 1;
    public static final int UPDATE = 2;
    public static final int NOTIFICATION = 3;
    public static final int KEEPALIVE = 4;
    public static final int ROUTE_REFRESH = 5;

    private static final int LENGTH_OFFSET = 16;
    private static final int TYPE_OFFSET = 18;

    private MessageHeader() {}

    /** Writes a header. The length is that of the whole message. */
    public static void writeHeader(ByteBuf out, int length, int type) {
        out.writeLong(-1).writeLong(-1).writeShort(length).writeByte(type);
    }

    /** Writes a whole KEEPALIVE. */
    public static void writeKeepalive(ByteBuf out) {
        writeHeader(out, HEADER_LENGTH, KEEPALIVE);
    }

    /** Returns the type of the message at the reader index. */
    public static int type(ByteBuf in) {
        return in.getUnsignedByte(in.readerIndex() + TYPE_OFFSET);
    }

    /**
     * Returns the length of the message at the reader index, or 0 until all of it has arrived. Consumes nothing.
     *
     * @param maxLength the longest message that we offered to take
     * @throws MessageException as soon as the header is there, if it fails a check of RFC 4271 6.1
     */
    public static int frame(ByteBuf in, int maxLength) throws MessageException {
        if (in.readableBytes() < HEADER_LENGTH) {
            return 0;
        }
        int start = in.readerIndex();
        if ((in.getLong(start) & in.getLong(start + Long.BYTES)) != -1) {
            throw new MessageException(Notification.NOT_SYNCHRONIZED, "a message does not start with the BGP marker");
        }
        int length = in.getUnsignedShort(start + LENGTH_OFFSET);
        int type = type(in);
        if (length > maxLength || !allowsLength(type, length)) {
            throw new MessageException(
                    Notification.badLength(length), "a message of type " + type + " cannot have " + length + " octets");
        }
        if (type < OPEN || type > ROUTE_REFRESH) {
            throw new MessageException(Notification.badType(type), "there is no message of type " + type);
        }
        return in.readableBytes() < length ? 0 : length;
    }

    private static boolean allowsLength(int type, int length) {
        return switch (type) {
            case UPDATE -> length >= 23;
            case OPEN -> length >= 29 && length <= MAX_LENGTH;
            case NOTIFICATION -> length >= 21;
            case KEEPALIVE -> length == HEADER_LENGTH;
            default -> length >= HEADER_LENGTH;
        };
    }
}

package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.List;
import java.util.function.Consumer;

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

    private static final List<String> TYPE_NAMES =
            List.of("OPEN", "UPDATE", "NOTIFICATION", "KEEPALIVE", "ROUTE-REFRESH");

    private MessageHeader() {}

    /** Writes a header. The length is that of the whole message. */
    public static void writeHeader(ByteBuf out, int length, int type) {
        out.writeLong(-1).writeLong(-1).writeShort(length).writeByte(type);
    }

    /** Writes a header and a body, and fills in the length. */
    static void write(ByteBuf out, int type, Consumer<ByteBuf> body) {
        int start = out.writerIndex();
        writeHeader(out, 0, type);
        body.accept(out);
        out.setShort(start + LENGTH_OFFSET, out.writerIndex() - start);
    }

    /** Returns the octets that an encoder writes. */
    public static byte[] toBytes(Consumer<ByteBuf> encoder) {
        ByteBuf out = Unpooled.buffer();
        encoder.accept(out);
        return ByteBufUtil.getBytes(out);
    }

    /** Writes a whole KEEPALIVE. */
    public static void writeKeepalive(ByteBuf out) {
        writeHeader(out, HEADER_LENGTH, KEEPALIVE);
    }

    /** Tells whether the readable octets start with the marker, or with as much of it as they hold. */
    public static boolean hasMarker(ByteBuf in) {
        int start = in.readerIndex();
        if (in.isReadable(LENGTH_OFFSET)) {
            return (in.getLong(start) & in.getLong(start + Long.BYTES)) == -1;
        }
        return in.forEachByte(octet -> octet == -1) < 0;
    }

    /** Returns the length that the header at the reader index states. */
    public static int length(ByteBuf in) {
        return in.getUnsignedShort(in.readerIndex() + LENGTH_OFFSET);
    }

    /** Returns that length if all of the message is there, or else 0. It leaves the checks of {@link #frame} to others. */
    public static int frameUnchecked(ByteBuf in) {
        return in.isReadable(HEADER_LENGTH) && length(in) >= HEADER_LENGTH && in.isReadable(length(in))
                ? length(in)
                : 0;
    }

    /** Tells whether a whole header is at the reader index, with a known type and a length that the type allows. */
    public static boolean isSound(ByteBuf in) {
        return in.isReadable(HEADER_LENGTH)
                && hasMarker(in)
                && isKnownType(type(in))
                && allowsLength(type(in), length(in));
    }

    public static boolean isKnownType(int type) {
        return type >= OPEN && type <= TYPE_NAMES.size();
    }

    public static String typeName(int type) {
        return isKnownType(type) ? TYPE_NAMES.get(type - 1) : "MESSAGE-TYPE-" + type;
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
        if (!hasMarker(in)) {
            throw new MessageException(Notification.NOT_SYNCHRONIZED, "a message does not start with the BGP marker");
        }
        int length = length(in);
        int type = type(in);
        if (length > maxLength || !allowsLength(type, length)) {
            throw new MessageException(
                    Notification.badLength(length),
                    "a message of type " + type + " cannot have " + Plural.of(length, "octet"));
        }
        if (!isKnownType(type)) {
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

package io.xrtc.bgp.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.xrtc.core.Family;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;

/** A NOTIFICATION (RFC 4271 4.5). Its data is copied on the way in and out. */
@SuppressWarnings("ArrayRecordComponent")
public record Notification(int code, int subcode, byte[] data) {
    public static final int HEADER_ERROR = 1;
    public static final int OPEN_ERROR = 2;
    public static final int UPDATE_ERROR = 3;
    public static final int STATE_MACHINE_ERROR = 5;
    public static final int CEASE = 6;
    public static final int ROUTE_REFRESH_ERROR = 7;

    public static final Notification NOT_SYNCHRONIZED = of(HEADER_ERROR, 1);
    public static final Notification MALFORMED_OPEN = of(OPEN_ERROR, 0);
    /** Names the version that we speak. */
    public static final Notification UNSUPPORTED_VERSION = new Notification(OPEN_ERROR, 1, new byte[] {0, 4});

    public static final Notification BAD_PEER_AS = of(OPEN_ERROR, 2);
    public static final Notification BAD_IDENTIFIER = of(OPEN_ERROR, 3);
    public static final Notification UNSUPPORTED_PARAMETER = of(OPEN_ERROR, 4);
    public static final Notification UNACCEPTABLE_HOLD_TIME = of(OPEN_ERROR, 6);
    static final Notification MALFORMED_ATTRIBUTE_LIST = of(UPDATE_ERROR, 1);
    static final Notification INVALID_NETWORK_FIELD = of(UPDATE_ERROR, 10);
    public static final Notification HOLD_TIMER_EXPIRED = of(4, 0);
    /** A Cease for which RFC 4486 has no subcode, such as a fault of our own. */
    public static final Notification UNSPECIFIC_CEASE = of(CEASE, 0);

    public static final Notification DECONFIGURED = of(CEASE, 3);
    public static final Notification CONFIGURATION_CHANGE = of(CEASE, 6);
    public static final Notification COLLISION = of(CEASE, 7);
    public static final Notification OUT_OF_RESOURCES = of(CEASE, 8);
    public static final Notification SEND_HOLD_TIMER_EXPIRED = of(8, 0);

    /** RFC 9003 3: a peer of RFC 8203 takes no more octets of text, and no capability tells it from a newer one. */
    public static final int MAX_TEXT_LENGTH = 128;

    // The subcodes of UPDATE_ERROR whose data is an attribute.
    static final int UNRECOGNIZED_WELL_KNOWN = 2;
    static final int ATTRIBUTE_FLAGS = 4;
    static final int OPTIONAL_ATTRIBUTE = 9;

    private static final int PREFIX_LIMIT = 1;
    private static final int SHUTDOWN = 2;
    private static final int RESET = 4;
    private static final int HARD_RESET = 9;
    private static final int FIXED_LENGTH = MessageHeader.HEADER_LENGTH + 2;
    private static final int MAX_PRINTED_OCTETS = 32;

    public Notification {
        data = data.clone();
    }

    /** Returns a notification without data. */
    public static Notification of(int code, int subcode) {
        return new Notification(code, subcode, new byte[0]);
    }

    /** Returns the Cease for a peer that sent more than {@code limit} prefixes (RFC 4486 4). */
    public static Notification prefixLimit(Family family, long limit) {
        var data = ByteBuffer.allocate(7).putShort((short) family.afi()).put((byte) family.safi());
        return new Notification(
                CEASE,
                PREFIX_LIMIT,
                data.putInt((int) Math.min(limit, 0xFFFF_FFFFL)).array());
    }

    /** Returns an administrative shutdown, with as much of the text as any peer takes. */
    public static Notification shutdown(String text) {
        return withText(SHUTDOWN, text);
    }

    /** Returns an administrative reset, with as much of the text as any peer takes. */
    public static Notification reset(String text) {
        return withText(RESET, text);
    }

    /** Returns the end of a text that a shutdown or reset has no room for, which is empty if all fits. */
    public static String unsentPart(String text) {
        return text.substring(reset(text).text().orElse("").length());
    }

    /** RFC 4271 6.3: the data is the attribute, as far as it fits in a message of the usual length. */
    static Notification badAttribute(int subcode, byte[] message, AttributeParser.Span attribute) {
        int end = Math.min(attribute.end(), attribute.start() + MessageHeader.MAX_LENGTH - FIXED_LENGTH);
        return new Notification(UPDATE_ERROR, subcode, Arrays.copyOfRange(message, attribute.start(), end));
    }

    static Notification badLength(int length) {
        return new Notification(HEADER_ERROR, 2, new byte[] {(byte) (length >> 8), (byte) length});
    }

    static Notification badType(int type) {
        return new Notification(HEADER_ERROR, 3, new byte[] {(byte) type});
    }

    private static Notification withText(int subcode, String text) {
        if (text.isEmpty()) {
            return of(CEASE, subcode);
        }
        var data = ByteBuffer.allocate(1 + MAX_TEXT_LENGTH).position(1);
        // The encoder stops before a character that does not fit whole.
        UTF_8.newEncoder().encode(CharBuffer.wrap(text), data, true);
        data.put(0, (byte) (data.position() - 1));
        return new Notification(CEASE, subcode, Arrays.copyOf(data.array(), data.position()));
    }

    /** Reads a body, which framing has shown to hold the two codes. */
    public static Notification decode(ByteBuf body) {
        return new Notification(body.readUnsignedByte(), body.readUnsignedByte(), ByteBufUtil.getBytes(body));
    }

    /** Writes the message, with its data cut so that any peer can take it (RFC 8654 5). */
    public void encode(ByteBuf out) {
        int length = Math.min(data.length, MessageHeader.MAX_LENGTH - FIXED_LENGTH);
        MessageHeader.writeHeader(out, FIXED_LENGTH + length, MessageHeader.NOTIFICATION);
        out.writeByte(code).writeByte(subcode).writeBytes(data, 0, length);
    }

    @Override
    public byte[] data() {
        return data.clone();
    }

    /** Tells whether it ends a session for good even under graceful notification (RFC 8538 3). */
    public boolean isHardReset() {
        return code == CEASE && subcode == HARD_RESET;
    }

    /**
     * Returns what is sent for it under graceful notification. RFC 8538 5.1: a limit, a shutdown, a removed neighbor
     * and an operator's reset go inside a Hard Reset.
     */
    public Notification underGracefulNotification() {
        if (code != CEASE || subcode < PREFIX_LIMIT || subcode > RESET) {
            return this;
        }
        var inner = ByteBuffer.allocate(2 + data.length).put((byte) code).put((byte) subcode);
        return new Notification(CEASE, HARD_RESET, inner.put(data).array());
    }

    /** Returns the notification inside a Hard Reset (RFC 8538 3.1), unless that is cut off or another Hard Reset. */
    private Optional<Notification> encapsulated() {
        return isHardReset() && data.length >= 2
                ? Optional.of(decode(Unpooled.wrappedBuffer(data))).filter(inner -> !inner.isHardReset())
                : Optional.empty();
    }

    /** Returns the Shutdown Communication (RFC 9003), if there is one and it is well formed. */
    public Optional<String> text() {
        int length = data.length == 0 ? 0 : Byte.toUnsignedInt(data[0]);
        if (!announcesText() || length >= data.length) {
            return Optional.empty();
        }
        try {
            return Optional.of(
                    UTF_8.newDecoder().decode(ByteBuffer.wrap(data, 1, length)).toString());
        } catch (CharacterCodingException notUtf8) {
            return Optional.empty();
        }
    }

    /** Tells whether it has a Shutdown Communication that is cut short or is not UTF-8. */
    public boolean hasMalformedText() {
        return encapsulated().map(Notification::hasMalformedText).orElseGet(() -> announcesText() && text().isEmpty());
    }

    private boolean announcesText() {
        return code == CEASE && (subcode == SHUTDOWN || subcode == RESET) && data.length > 0 && data[0] != 0;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Notification that
                && code == that.code
                && subcode == that.subcode
                && Arrays.equals(data, that.data);
    }

    @Override
    public int hashCode() {
        return Objects.hash(code, subcode, Arrays.hashCode(data));
    }

    /** Returns the names, the numbers and the data, as in {@code Cease, administrative reset (6/4) "new card"}. */
    @Override
    public String toString() {
        String name = ErrorNames.of(code, subcode) + " (" + code + "/" + subcode + ")";
        return name
                + encapsulated()
                        .map(inner -> " for " + inner)
                        .or(() -> text().map(text -> " \"" + text + "\""))
                        .orElseGet(this::dataInHex);
    }

    private String dataInHex() {
        int shown = Math.min(data.length, MAX_PRINTED_OCTETS);
        return shown == 0
                ? ""
                : " data " + HexFormat.of().formatHex(data, 0, shown) + (shown < data.length ? "..." : "");
    }
}

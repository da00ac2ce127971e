package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.HexFormat;
import java.util.function.Consumer;

/** MessageHeader written out in hex, so that a test's octets come from the specification and not from our encoder. */
public final class Hex {
    public static final String MARKER = "ff".repeat(16);
    public static final String KEEPALIVE = message(4, "");

    private Hex() {}

    public static String message(int type, String body) {
        String octets = body.replace(" ", "");
        return MARKER + "%04x%02x".formatted(19 + octets.length() / 2, type) + octets;
    }

    /** An OPEN with all its capabilities in one parameter. */
    public static String open(int asn, int holdTime, int routerId, String capabilities) {
        int length = capabilities.replace(" ", "").length() / 2;
        String parameters = length == 0 ? "00" : "%02x 02 %02x %s".formatted(length + 2, length, capabilities);
        return message(1, "04 %04x %04x %08x %s".formatted(asn, holdTime, routerId, parameters));
    }

    public static byte[] octets(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    public static ByteBuf buffer(String hex) {
        return Unpooled.wrappedBuffer(octets(hex));
    }

    public static ByteBuf body(String message) {
        return buffer(message).skipBytes(19);
    }

    public static String of(Consumer<ByteBuf> encoder) {
        ByteBuf out = Unpooled.buffer();
        encoder.accept(out);
        return ByteBufUtil.hexDump(out);
    }
}

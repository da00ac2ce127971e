package io.xrtc.bgp.testpeer;

import static io.xrtc.bgp.testpeer.Octets.bytes;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.function.Consumer;

/** Converts between hex and Netty's buffers, for tests that call a codec or a handler directly. */
public final class Buffers {
    private Buffers() {}

    public static ByteBuf buffer(String hex) {
        return Unpooled.wrappedBuffer(bytes(hex));
    }

    /** Returns a message without its header. */
    public static ByteBuf bodyOf(String message) {
        return buffer(message).skipBytes(19);
    }

    /** Returns in hex what an encoder writes. */
    public static String encoded(Consumer<ByteBuf> encoder) {
        ByteBuf out = Unpooled.buffer();
        encoder.accept(out);
        return ByteBufUtil.hexDump(out);
    }
}

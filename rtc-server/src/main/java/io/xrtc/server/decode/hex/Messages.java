package io.xrtc.server.decode.hex;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.wire.MessageHeader;
import java.util.Arrays;

/** What BGP's framing tells about octets that were read from text. */
final class Messages {
    static final int MARKER = 16;

    /** A dump in words of up to four octets fills its last one with zeros. */
    private static final int MAX_PADDING = 3;

    private Messages() {}

    static boolean startsWithMarker(byte[] octets, int at) {
        return octets.length - at >= MARKER && MessageHeader.hasMarker(Unpooled.wrappedBuffer(octets, at, MARKER));
    }

    /** Counts the sound headers, and twice those whose message is all there. Octets in the wrong order have few. */
    static int evidence(byte[] octets) {
        int evidence = 0;
        for (ByteBuf in = Unpooled.wrappedBuffer(octets); in.isReadable(); in.skipBytes(1)) {
            if (MessageHeader.isSound(in)) {
                evidence += MessageHeader.frameUnchecked(in) > 0 ? 2 : 1;
            }
        }
        return evidence;
    }

    /** Tells whether there is a message, and nothing after the last whole one but padding. */
    static boolean areWhole(byte[] octets) {
        int end = end(octets);
        int rest = octets.length - end;
        return end > 0 && rest <= MAX_PADDING && Arrays.equals(octets, end, octets.length, new byte[rest], 0, rest);
    }

    static byte[] withoutPadding(byte[] octets) {
        return areWhole(octets) ? Arrays.copyOf(octets, end(octets)) : octets;
    }

    /** Returns where the whole messages at the start end. */
    static int end(byte[] octets) {
        ByteBuf in = Unpooled.wrappedBuffer(octets);
        while (MessageHeader.frameUnchecked(in) > 0 && MessageHeader.hasMarker(in)) {
            in.skipBytes(MessageHeader.length(in));
        }
        return in.readerIndex();
    }
}

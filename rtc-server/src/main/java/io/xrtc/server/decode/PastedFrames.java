package io.xrtc.server.decode;

import io.xrtc.server.decode.hex.HexBlock;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds the TCP segments in a dump of packets. Such a dump does not name its link type, so each is tried. */
final class PastedFrames {
    /** Ethernet, raw IP, both kinds of Linux cooked, Juniper's Ethernet, NFLOG, Cisco HDLC, PPP and BSD loopback. */
    private static final List<Integer> LINK_TYPES = List.of(1, 101, 113, 276, 178, 239, 104, 9, 0);

    private PastedFrames() {}

    /** Returns no segments unless one of them is BGP. Other blocks are then other traffic, or parts of a packet. */
    static List<TcpSegment> segments(List<HexBlock> blocks) {
        List<TcpSegment> segments = new ArrayList<>();
        for (HexBlock block : blocks) {
            int last = segments.size() - 1;
            if (block.reassembled() && last >= 0) {
                segments.set(last, extended(segments.get(last), block.octets()));
            } else if (!MessageStream.startsWithHeader(block.octets())) {
                segment(block.octets()).ifPresent(segments::add);
            }
        }
        boolean hasBgp = segments.stream()
                .anyMatch(segment -> segment.flow().hasBgpPort() || MessageStream.holdsHeader(segment.data()));
        return hasBgp ? segments : List.of();
    }

    private static Optional<TcpSegment> segment(byte[] frame) {
        return LINK_TYPES.stream()
                .flatMap(type -> LinkLayers.of(type, frame).stream())
                .flatMap(link -> Packets.segment(link, Optional.empty(), frame).stream())
                .findFirst();
    }

    /**
     * Lets a segment start with the whole message that it completes. A display filter hides the earlier segments, and
     * where it does not, TCP's numbers show what is a repeat.
     */
    private static TcpSegment extended(TcpSegment segment, byte[] message) {
        byte[] data = segment.data();
        for (int shared = Math.min(data.length, message.length); shared > 0; shared--) {
            int earlier = message.length - shared;
            if (Arrays.equals(message, earlier, message.length, data, 0, shared)) {
                byte[] whole = ByteBuffer.allocate(earlier + data.length)
                        .put(message, 0, earlier)
                        .put(data)
                        .array();
                return new TcpSegment(
                        segment.place(),
                        segment.flow(),
                        segment.sequence() - earlier,
                        segment.acknowledged(),
                        segment.flags(),
                        whole,
                        segment.length() + earlier);
            }
        }
        return segment;
    }
}

package io.xrtc.server.decode;

import java.time.Instant;
import java.util.Optional;

/** Finds the TCP segment in a captured packet. */
final class Packets {
    private static final int TCP = 6;

    private Packets() {}

    /** Returns the segment, or nothing if the packet is not TCP or is cut off before its data. */
    static Optional<TcpSegment> segment(LinkLayers.LinkLayer link, Optional<Instant> time, byte[] packet) {
        FieldReader in = new FieldReader("the packet", packet);
        try {
            if (!link.skipHeader(in)) {
                return Optional.empty();
            }
            return switch (in.peek() >>> 4) {
                case 4 -> ipv4(in, time);
                case 6 -> ipv6(in, time);
                default -> Optional.empty();
            };
        } catch (IllegalArgumentException cutOff) {
            // If it belonged to a session, the next segment will show the gap.
            return Optional.empty();
        }
    }

    private static Optional<TcpSegment> ipv4(FieldReader in, Optional<Instant> time) {
        int headerLength = (in.u8() & 0x0F) * 4;
        int totalLength = in.skip(1).u16();
        int fragmentOffset = in.skip(2).u16() & 0x1FFF;
        if (in.skip(1).u8() != TCP || fragmentOffset != 0 || headerLength < 20) {
            return Optional.empty();
        }
        String from = in.skip(2).address(4);
        String to = in.address(4);
        in.skip(headerLength - 20);
        // With segmentation offload, the length is not filled in yet.
        return tcp(in, totalLength == 0 ? in.left() : totalLength - headerLength, from, to, time);
    }

    private static Optional<TcpSegment> ipv6(FieldReader in, Optional<Instant> time) {
        int claimed = in.skip(4).u16();
        int next = in.u8();
        String from = "[" + in.skip(1).address(16) + "]";
        String to = "[" + in.address(16) + "]";
        int length = claimed == 0 ? in.left() : claimed;
        while (next == 0 || next == 43 || next == 60) { // hop-by-hop, routing and destination options
            next = in.u8();
            int size = 8 + 8 * in.u8();
            in.skip(size - 2);
            length -= size;
        }
        return next == TCP ? tcp(in, length, from, to, time) : Optional.empty();
    }

    private static Optional<TcpSegment> tcp(
            FieldReader in, int length, String from, String to, Optional<Instant> time) {
        var flow = new TcpSegment.Flow(from + ":" + in.u16(), to + ":" + in.u16());
        int sequence = (int) in.u32();
        int acknowledged = (int) in.u32();
        int headerLength = (in.u8() >>> 4) * 4;
        int flags = in.u8();
        if (headerLength < 20 || length < headerLength) {
            return Optional.empty();
        }
        in.skip(Math.min(headerLength - 14, in.left()));
        int dataLength = (flags & TcpSegment.RST) != 0 ? 0 : length - headerLength;
        DecodedItem place = new DecodedItem();
        time.ifPresent(instant -> place.put("time", instant.toString()));
        return Optional.of(new TcpSegment(
                place.put("from", flow.from()).put("to", flow.to()),
                flow,
                (flags & TcpSegment.SYN) != 0 ? sequence + 1 : sequence,
                acknowledged,
                flags,
                in.bytes(Math.min(dataLength, in.left())),
                dataLength));
    }
}

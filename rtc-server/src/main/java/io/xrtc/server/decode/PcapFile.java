package io.xrtc.server.decode;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Optional;

/** The classic capture format of libpcap, in either byte order, with microseconds or nanoseconds. */
final class PcapFile {
    private static final int MICROSECONDS = 0xA1B2C3D4;
    private static final int NANOSECONDS = 0xA1B23C4D;

    private PcapFile() {}

    static boolean startsWith(int magic) {
        return isMagic(magic) || isMagic(Integer.reverseBytes(magic));
    }

    static void read(InputFile source, TcpConnections connections) throws IOException {
        ByteBuffer header = ByteBuffer.wrap(source.exactly(24, "the pcap header"));
        ByteOrder order = isMagic(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        long nanosPerTick = header.order(order).getInt(0) == NANOSECONDS ? 1 : 1000;
        int linkType = header.getInt(20) & 0xFFFF;
        for (long number = 1; source.hasMore(); number++) {
            String what = "packet " + number;
            ByteBuffer record = ByteBuffer.wrap(source.exactly(16, what)).order(order);
            Instant time = Instant.ofEpochSecond(
                    Integer.toUnsignedLong(record.getInt()), Integer.toUnsignedLong(record.getInt()) * nanosPerTick);
            long length = Integer.toUnsignedLong(record.getInt());
            byte[] packet = source.record(length, what);
            connections.accept(linkType, Optional.of(time), packet);
            source.requireWhole(packet, length, what);
        }
    }

    private static boolean isMagic(int magic) {
        return magic == MICROSECONDS || magic == NANOSECONDS;
    }
}

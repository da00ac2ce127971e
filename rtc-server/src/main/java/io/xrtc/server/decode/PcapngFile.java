package io.xrtc.server.decode;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The pcapng format: sections in either byte order, each with its interfaces. Blocks without a packet are skipped. */
final class PcapngFile {
    static final int SECTION = 0x0A0D0D0A;

    private static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;
    private static final int INTERFACE = 1;
    private static final int OLD_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int PACKET = 6;
    private static final int TIME_RESOLUTION = 9;
    private static final int MAX_INTERFACES = 1 << 16;
    private static final BigInteger NANOS_PER_SECOND = BigInteger.TEN.pow(9);

    private final InputFile source;
    private final TcpConnections connections;
    private final List<CaptureInterface> interfaces = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    private record CaptureInterface(int linkType, BigInteger ticksPerSecond) {
        Optional<Instant> time(int high, int low) {
            BigInteger ticks = BigInteger.valueOf(((long) high << 32) | Integer.toUnsignedLong(low));
            BigInteger nanos = ticks.multiply(NANOS_PER_SECOND).divide(ticksPerSecond);
            return nanos.bitLength() < 64 ? Optional.of(Instant.EPOCH.plusNanos(nanos.longValue())) : Optional.empty();
        }
    }

    PcapngFile(InputFile source, TcpConnections connections) {
        this.source = source;
        this.connections = connections;
    }

    void read() throws IOException {
        for (long number = 1; source.hasMore(); number++) {
            String what = "block " + number;
            ByteBuffer header = ByteBuffer.wrap(source.exactly(8, what));
            int taken = 8;
            if (header.getInt(0) == SECTION) {
                boolean big = ByteBuffer.wrap(source.exactly(4, what)).getInt() == BYTE_ORDER_MAGIC;
                order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
                interfaces.clear();
                taken += 4;
            }
            long length = Integer.toUnsignedLong(header.order(order).getInt(4)) - taken;
            byte[] body = source.record(length, "the rest of " + what);
            block(header.getInt(0), ByteBuffer.wrap(body).order(order), what);
            source.requireWhole(body, length, what);
        }
    }

    private void block(int type, ByteBuffer body, String what) throws IOException {
        if (type == INTERFACE && body.limit() >= 8 && interfaces.size() < MAX_INTERFACES) {
            interfaces.add(new CaptureInterface(body.getShort(0) & 0xFFFF, ticksPerSecond(body.position(8))));
        } else if ((type == PACKET || type == OLD_PACKET) && body.limit() >= 20) {
            CaptureInterface link = interfaceOf(type == PACKET ? body.getInt(0) : body.getShort(0) & 0xFFFF, what);
            connections.accept(
                    link.linkType, link.time(body.getInt(4), body.getInt(8)), packet(body, 20, body.getInt(12)));
        } else if (type == SIMPLE_PACKET && body.limit() >= 8) {
            // It gives only the length on the wire, so the block's closing length must not be taken for data.
            connections.accept(
                    interfaceOf(0, what).linkType,
                    Optional.empty(),
                    packet(body.limit(body.limit() - 4), 4, body.getInt(0)));
        }
    }

    private CaptureInterface interfaceOf(int index, String what) throws IOException {
        if (index < 0 || index >= interfaces.size()) {
            throw new IOException(
                    what + " names interface " + Integer.toUnsignedString(index) + ", which was not described");
        }
        return interfaces.get(index);
    }

    private static byte[] packet(ByteBuffer body, int start, int length) {
        byte[] packet = new byte[(int) Math.min(Integer.toUnsignedLong(length), body.limit() - start)];
        body.get(start, packet);
        return packet;
    }

    private static BigInteger ticksPerSecond(ByteBuffer options) {
        while (options.remaining() > 4) {
            int code = options.getShort();
            int length = options.getShort() & 0xFFFF;
            if (code == TIME_RESOLUTION && length == 1) {
                byte resolution = options.get();
                return (resolution < 0 ? BigInteger.TWO : BigInteger.TEN).pow(resolution & 0x7F);
            }
            options.position(Math.min(options.limit(), options.position() + (length + 3) / 4 * 4));
        }
        return BigInteger.TEN.pow(6);
    }
}

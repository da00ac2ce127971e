package io.xrtc.server.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;

/** A PE's end of a TCP connection, message by message. */
final class Line implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(20);

    private final Socket socket;
    private final DataInputStream in;

    Line(Socket connected) throws IOException {
        socket = connected;
        socket.setTcpNoDelay(true);
        socket.setSoTimeout((int) PATIENCE.toMillis());
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    static Line from(InetAddress local, InetSocketAddress reflector) {
        try {
            return new Line(new Socket(reflector.getAddress(), reflector.getPort(), local, 0));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    byte[] read() {
        try {
            byte[] header = new byte[19];
            in.readFully(header);
            assertThat(HexFormat.of().formatHex(header)).startsWith("ff".repeat(16));
            byte[] message = Arrays.copyOf(header, ByteBuffer.wrap(header).getShort(16) & 0xFFFF);
            in.readFully(message, 19, message.length - 19);
            return message;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads a message as hex. */
    String next() {
        return HexFormat.of().formatHex(read());
    }

    void write(String message) {
        write(HexFormat.of().parseHex(message));
    }

    void write(byte[] message) {
        try {
            socket.getOutputStream().write(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

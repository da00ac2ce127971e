package io.xrtc.bgp.testpeer;

import static io.xrtc.bgp.testpeer.MessageBuilder.MARKER;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;

/** A test's end of a TCP connection. It reads whole messages, and writes any octets. */
public final class BgpSocket implements AutoCloseable {
    /** How long a read waits. */
    public static final Duration TIMEOUT = Duration.ofSeconds(60);

    private interface Call<T> {
        T run() throws IOException;
    }

    private final Socket socket;
    private final DataInputStream in;

    public BgpSocket(Socket connected) throws IOException {
        socket = connected;
        socket.setTcpNoDelay(true);
        setTimeout(TIMEOUT);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    public static BgpSocket connect(String localAddress, InetSocketAddress server) {
        return connect(localAddress, server, 0);
    }

    /** With a receive buffer of 0 octets, the kernel chooses its size. */
    static BgpSocket connect(String localAddress, InetSocketAddress server, int receiveBuffer) {
        var socket = new Socket();
        try {
            if (receiveBuffer > 0) {
                socket.setReceiveBufferSize(receiveBuffer);
            }
            socket.bind(new InetSocketAddress(localAddress, 0));
            socket.connect(server);
            return new BgpSocket(socket);
        } catch (IOException e) {
            throw new UncheckedIOException(localAddress + " cannot connect to " + server, e);
        }
    }

    /** Reads one message, with its header (RFC 4271 4.1). */
    public byte[] read() {
        return unchecked(() -> {
            byte[] header = new byte[19];
            in.readFully(header);
            int length = ByteBuffer.wrap(header).getChar(16);
            assertTrue(hex(header).startsWith(MARKER) && length >= 19, () -> "a bad header: " + hex(header));
            byte[] message = Arrays.copyOf(header, length);
            in.readFully(message, 19, length - 19);
            return message;
        });
    }

    /** Reads one message as hex. */
    public String next() {
        return hex(read());
    }

    /** Reads one octet, or returns -1 if the other end has closed. */
    public int readOctet() {
        return unchecked(in::read);
    }

    public void skip(int octets) throws IOException {
        in.skipNBytes(octets);
    }

    /** Returns in hex all that arrives until the other end closes. */
    public String readToEnd() {
        return hex(unchecked(in::readAllBytes));
    }

    public void write(String octets) {
        write(bytes(octets));
    }

    public void write(byte[] octets) {
        unchecked(() -> {
            socket.getOutputStream().write(octets);
            return this;
        });
    }

    /** Ends the connection with a TCP reset. */
    public void reset() {
        unchecked(() -> {
            if (!socket.isClosed()) {
                socket.setSoLinger(true, 0);
            }
            return this;
        });
        close();
    }

    @Override
    public void close() {
        unchecked(() -> {
            socket.close();
            return this;
        });
    }

    void setTimeout(Duration timeout) throws IOException {
        socket.setSoTimeout((int) Math.max(1, timeout.toMillis()));
    }

    private static <T> T unchecked(Call<T> call) {
        try {
            return call.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

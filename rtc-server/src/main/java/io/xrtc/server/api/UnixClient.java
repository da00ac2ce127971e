package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Makes one HTTP request through a server's Unix socket, which the JDK's HTTP clients cannot do. */
final class UnixClient implements Closeable {
    private final SocketChannel socket;
    private final int timeoutMillis;

    /** The status of a response, and its body. */
    record HttpAnswer(int status, InputStream body) {}

    private UnixClient(SocketChannel socket, int timeoutMillis) {
        this.socket = socket;
        this.timeoutMillis = timeoutMillis;
    }

    /** Returns nothing if no server of this user has that address on this host. The timeout holds for each read. */
    static Optional<UnixClient> connect(InetSocketAddress api, int timeoutMillis) {
        return candidates(api).stream()
                .flatMap(path -> open(path).stream())
                .findFirst()
                .map(socket -> new UnixClient(socket, timeoutMillis));
    }

    /**
     * Sends the request, and reads the response up to its body. The server ends its output after that body.
     *
     * @param target the path and the query
     * @param posted the body of a POST, or nothing for a GET
     */
    HttpAnswer exchange(String target, Optional<String> posted) throws IOException {
        byte[] body = posted.orElse("").getBytes(UTF_8);
        String head = (posted.isPresent() ? "POST " : "GET ") + target
                + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: " + body.length + "\r\n\r\n";
        OutputStream out = Channels.newOutputStream(socket);
        out.write(head.getBytes(ISO_8859_1));
        out.write(body);
        socket.configureBlocking(false);
        InputStream in = new BufferedInputStream(new TimedInput());
        int status = Integer.parseInt(ChunkedBody.line(in).split(" ", 3)[1]);
        boolean chunked = false;
        for (String header = ChunkedBody.line(in); !header.isEmpty(); header = ChunkedBody.line(in)) {
            chunked |= header.equalsIgnoreCase("transfer-encoding: chunked");
        }
        return new HttpAnswer(status, chunked ? new ChunkedBody(in) : in);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private static List<Path> candidates(InetSocketAddress api) {
        try {
            return SocketPaths.ofThisProcess().candidates(api);
        } catch (IOException notLinux) {
            return List.of();
        }
    }

    private static Optional<SocketChannel> open(Path path) {
        try {
            return Optional.of(SocketChannel.open(UnixDomainSocketAddress.of(path)));
        } catch (IOException absentOrStale) {
            return Optional.empty();
        }
    }

    /** A channel has no read timeout of its own. */
    private final class TimedInput extends InputStream {
        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] to, int at, int length) throws IOException {
            ByteBuffer buffer = ByteBuffer.wrap(to, at, length);
            int count = socket.read(buffer);
            while (count == 0 && length > 0) {
                awaitInput();
                count = socket.read(buffer);
            }
            return count;
        }

        private void awaitInput() throws IOException {
            try (Selector selector = Selector.open()) {
                socket.register(selector, SelectionKey.OP_READ);
                if (selector.select(timeoutMillis) == 0) {
                    throw new SocketTimeoutException("no answer from " + socket.getRemoteAddress() + " within "
                            + timeoutMillis / 1000 + " seconds");
                }
            }
        }
    }
}

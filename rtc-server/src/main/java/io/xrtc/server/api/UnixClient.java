package io.xrtc.server.api;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A connection to a server's Unix socket, for one request. */
final class UnixClient implements Closeable {
    private final SocketChannel socket;
    private final int timeoutMillis;

    private UnixClient(SocketChannel socket, int timeoutMillis) {
        this.socket = socket;
        this.timeoutMillis = timeoutMillis;
    }

    /** Returns nothing if no server of this user has that address on this host. The timeout holds for each read. */
    static Optional<UnixClient> connect(InetSocketAddress api, int timeoutMillis) {
        for (Path path : candidates(api)) {
            Optional<SocketChannel> socket = open(path);
            if (socket.isPresent()) {
                return Optional.of(new UnixClient(socket.get(), timeoutMillis));
            }
        }
        return Optional.empty();
    }

    /** Sends a request, and reads the response up to its body. */
    HttpAnswer exchange(byte[] request) throws IOException {
        socket.write(ByteBuffer.wrap(request));
        socket.configureBlocking(false);
        return HttpAnswer.read(new TimedInput());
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

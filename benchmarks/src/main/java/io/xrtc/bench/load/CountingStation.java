package io.xrtc.bench.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A BMP station (RFC 7854) that takes one connection, and counts the VPNv4 routes that it is told of. */
public final class CountingStation implements AutoCloseable {
    private static final int COMMON_HEADER = 6;
    private static final int ROUTE_MONITORING = 0;

    /** From the start of a Route Monitoring message to the first attribute of an UPDATE that withdraws nothing. */
    private static final int FIRST_ATTRIBUTE = COMMON_HEADER + 42 + 19 + 4;

    private static final int EXTENDED_LENGTH = 0x10;
    private static final int MP_REACH_NLRI = 14;
    private static final int VPN_SAFI = 128;

    private final ServerSocketChannel listener;
    private final int expected;
    private final CompletableFuture<Boolean> complete = new CompletableFuture<>();
    private final Thread reader = new Thread(this::serve, "station");
    private int routes;

    public CountingStation(int expectedRoutes) {
        this.expected = expectedRoutes;
        try {
            listener = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        reader.setDaemon(true);
        reader.start();
    }

    /** Returns the table that has xrtc dial it. */
    public String config() {
        return "[[bmp]]\naddress = \"127.0.0.1:" + listener.socket().getLocalPort() + "\"\n";
    }

    public void awaitRoutes(Duration limit) {
        try {
            complete.get(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw new RunFailed("the BMP station did not get " + expected + " routes: " + e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RunFailed("interrupted");
        }
    }

    /** An interrupt closes the channel that the reader waits on. */
    @Override
    public void close() {
        reader.interrupt();
    }

    private void serve() {
        try (listener;
                SocketChannel router = listener.accept()) {
            ByteBuffer in = ByteBuffer.allocateDirect(1 << 20);
            while (router.read(in) >= 0) {
                in.flip();
                while (in.remaining() >= COMMON_HEADER && in.remaining() >= in.getInt(in.position() + 1)) {
                    count(in, in.position());
                    in.position(in.position() + in.getInt(in.position() + 1));
                }
                in.compact();
                if (routes == expected) {
                    complete.complete(true);
                }
            }
            complete.completeExceptionally(new IOException("the connection ended after " + routes));
        } catch (IOException e) {
            complete.completeExceptionally(e);
        }
    }

    /** MP_REACH_NLRI is the first attribute (RFC 7606 5.1). */
    private void count(ByteBuffer in, int message) {
        int attribute = message + FIRST_ATTRIBUTE;
        if (in.get(message + COMMON_HEADER - 1) != ROUTE_MONITORING || in.get(attribute + 1) != MP_REACH_NLRI) {
            return;
        }
        boolean extended = (in.get(attribute) & EXTENDED_LENGTH) != 0;
        int value = attribute + (extended ? 4 : 3);
        int end = value + (extended ? in.getChar(attribute + 2) : in.get(attribute + 2) & 0xFF);
        if ((in.get(value + 2) & 0xFF) == VPN_SAFI) {
            for (int at = value + 5 + in.get(value + 3); at < end; at += 1 + ((in.get(at) & 0xFF) + 7) / 8) {
                routes++;
            }
        }
    }
}

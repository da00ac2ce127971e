package io.xrtc.bench.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Iterator;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One PE's iBGP session. Until it is established it retries, as a router would; after that, any end fails the run.
 */
public final class PeSession {
    private static final long RETRY_NANOS = MILLISECONDS.toNanos(100);
    private static final ByteBuffer KEEPALIVE = PeMessages.keepalive();

    private final int number;
    private final Selector selector;
    private final InetSocketAddress daemon;
    private final int offeredHoldSeconds;
    private final ExpectedRoutes expectation;
    private final Queue<ByteBuffer> sendQueue = new ArrayDeque<>();
    private final byte[] partialMessage = new byte[PeMessages.LONGEST];

    private PeBehavior behavior;
    private @Nullable SelectionKey key;
    private Iterator<ByteBuffer> stream = Collections.emptyIterator();
    private int holdSeconds;
    private int partialLength;
    private boolean established;
    private boolean away;
    private long retryAt = System.nanoTime();
    private long keepaliveAt;
    private long receivedAt;
    private long updatedAt;
    private long longestSilence;
    private String lastRefusal = "no answer";

    /** The session negotiates RTC if it has memberships to send, even none. */
    PeSession(
            int number,
            LoadGenerator generator,
            ExpectedRoutes expectation,
            @Nullable ByteBuffer memberships,
            boolean addPath) {
        this.number = number;
        this.selector = generator.selector();
        this.daemon = generator.daemon();
        this.offeredHoldSeconds = generator.holdSeconds();
        this.expectation = expectation;
        this.behavior = new TablePe(new UpdateCheck(generator.table(), expectation, addPath), memberships, addPath);
    }

    /** The address of a session, by the order in which it was added. All are in 127.1.0.0/16. */
    public static String address(int number) {
        return "127.1." + number / 250 + "." + (1 + number % 250);
    }

    /** Has the PE say and check something else. Call it before the session connects. */
    public void behaveAs(PeBehavior other) {
        behavior = other;
    }

    public ExpectedRoutes expectation() {
        return expectation;
    }

    /** The {@link System#nanoTime} at which the last UPDATE was read. */
    public long updatedAt() {
        return updatedAt;
    }

    /** Sends whole messages, and leaves the caller's buffer as it is. */
    public void send(ByteBuffer messages) {
        sendQueue.add(messages.duplicate());
        if (key != null && sendQueue.size() == 1) {
            try {
                flush(key);
            } catch (IOException e) {
                lost(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Sends whole messages, and takes each piece only when the last has been written. */
    public void stream(Iterator<ByteBuffer> pieces) {
        stream = pieces;
        if (sendQueue.isEmpty() && pieces.hasNext()) {
            send(pieces.next());
        }
    }

    public boolean hasSentAll() {
        return sendQueue.isEmpty();
    }

    /** Drops the connection without a NOTIFICATION. The generator's next tick connects again. */
    public void drop() {
        try {
            if (key != null) {
                key.channel().close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        key = null;
        established = false;
        partialLength = 0;
        sendQueue.clear();
        stream = Collections.emptyIterator();
        expectation.dropRoutes();
    }

    /** While it is away, a session that was dropped does not connect again. */
    public void setAway(boolean isAway) {
        away = isAway;
    }

    public boolean isEstablished() {
        return established;
    }

    long longestSilence() {
        return longestSilence;
    }

    void tick(long now) {
        if (key == null && !away && now - retryAt >= 0) {
            connect();
        } else if (established && now - receivedAt > SECONDS.toNanos(holdSeconds)) {
            throw new RunFailed(address(number) + ": its hold timer of " + holdSeconds + " s expired");
        } else if (established && now - keepaliveAt >= 0) {
            keepaliveAt = now + SECONDS.toNanos(holdSeconds) / 3;
            send(KEEPALIVE);
        }
    }

    /** Handles the ready operations of its key, and reads into the generator's one shared buffer. */
    void serve(SelectionKey ready, ByteBuffer in) {
        try {
            if (ready.isConnectable() && channel(ready).finishConnect()) {
                sendOpen();
            }
            if (ready.isValid() && ready.isWritable()) {
                flush(ready);
            }
            if (ready.isValid() && ready.isReadable()) {
                read(channel(ready), in);
            }
        } catch (IOException e) {
            lost(String.valueOf(e.getMessage()));
        }
    }

    private void connect() {
        try {
            SocketChannel channel = SocketChannel.open(StandardProtocolFamily.INET);
            key = channel.configureBlocking(false).register(selector, SelectionKey.OP_CONNECT, this);
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            channel.bind(new InetSocketAddress(address(number), 0));
            if (channel.connect(daemon)) {
                sendOpen();
            }
        } catch (IOException e) {
            lost(String.valueOf(e.getMessage()));
        }
    }

    private void sendOpen() {
        send(behavior.open((10 << 24) + 1 + number, offeredHoldSeconds));
    }

    private void flush(SelectionKey open) throws IOException {
        for (ByteBuffer head = sendQueue.peek(); head != null; head = sendQueue.peek()) {
            channel(open).write(head);
            if (head.hasRemaining()) {
                break;
            }
            sendQueue.remove();
        }
        if (sendQueue.isEmpty() && stream.hasNext()) {
            sendQueue.add(stream.next());
        }
        open.interestOps(SelectionKey.OP_READ | (sendQueue.isEmpty() ? 0 : SelectionKey.OP_WRITE));
    }

    private void read(SocketChannel channel, ByteBuffer in) throws IOException {
        if (channel.read(in.clear().put(partialMessage, 0, partialLength)) < 0) {
            throw new IOException("the daemon closed the connection");
        }
        long now = System.nanoTime();
        if (established) {
            longestSilence = Math.max(longestSilence, now - receivedAt);
        }
        receivedAt = now;
        int at = 0;
        int end = in.position();
        while (end - at >= PeMessages.HEADER && channel.isOpen()) {
            int length = in.getChar(at + 16);
            if (length < PeMessages.HEADER || length > PeMessages.LONGEST) {
                throw new RunFailed(address(number) + " got a message of " + length + " octets");
            }
            if (length > end - at) {
                break;
            }
            receive(in, at + PeMessages.HEADER, at + length);
            at += length;
        }
        partialLength = channel.isOpen() ? end - at : 0;
        in.get(at, partialMessage, 0, partialLength);
    }

    private void receive(ByteBuffer in, int body, int end) throws IOException {
        switch (in.get(body - 1)) {
            case PeMessages.UPDATE -> receiveUpdate(in, body, end);
            case PeMessages.OPEN -> confirmOpen(in, body, end);
            case PeMessages.KEEPALIVE -> establish();
            case PeMessages.NOTIFICATION ->
                throw new IOException("NOTIFICATION " + in.get(body) + "/" + in.get(body + 1));
            default -> throw new RunFailed(address(number) + " got a message of type " + in.get(body - 1));
        }
    }

    private void receiveUpdate(ByteBuffer in, int body, int end) {
        updatedAt = receivedAt;
        try {
            behavior.receiveUpdate(in, body, end);
        } catch (RunFailed wrong) {
            throw new RunFailed(address(number) + " " + wrong.getMessage());
        }
    }

    /** RFC 4271 4.2: the smaller hold time counts. No daemon is configured to offer 0. */
    private void confirmOpen(ByteBuffer in, int body, int end) {
        holdSeconds = Math.min(offeredHoldSeconds, in.getChar(body + 3));
        behavior.receiveOpen(in, body, end);
        send(KEEPALIVE);
    }

    private void establish() {
        if (!established) {
            established = true;
            keepaliveAt = receivedAt + SECONDS.toNanos(holdSeconds) / 3;
            behavior.established(this);
        }
    }

    private void lost(String cause) {
        if (established) {
            throw new RunFailed(address(number) + " lost its session: " + cause);
        }
        drop();
        lastRefusal = cause;
        retryAt = System.nanoTime() + RETRY_NANOS;
    }

    private static SocketChannel channel(SelectionKey key) {
        return (SocketChannel) key.channel();
    }

    @Override
    public String toString() {
        return address(number) + (established ? " has " + expectation : " has no session (" + lastRefusal + ")");
    }

    /** A PE of the benchmarks, which holds routes of one {@link VpnTable}. */
    private record TablePe(UpdateCheck check, @Nullable ByteBuffer memberships, boolean addPath) implements PeBehavior {
        @Override
        public ByteBuffer open(int routerId, int holdSeconds) {
            return PeMessages.open(routerId, holdSeconds, memberships != null, addPath);
        }

        @Override
        public void established(PeSession session) {
            if (memberships != null) {
                session.send(memberships);
                session.send(PeMessages.endOfRib(PeMessages.SAFI_RTC));
            }
        }

        @Override
        public void receiveUpdate(ByteBuffer in, int body, int end) {
            check.read(in, body, end);
        }
    }
}

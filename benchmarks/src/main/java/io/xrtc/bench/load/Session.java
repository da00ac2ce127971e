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
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One PE's iBGP session. Until it is established it retries, as a router would; after that, any end fails the run.
 */
public final class Session {
    private static final long RETRY_NANOS = MILLISECONDS.toNanos(100);
    private static final ByteBuffer KEEPALIVE = Messages.keepalive();

    private final int number;
    private final Selector selector;
    private final InetSocketAddress daemon;
    private final int offeredHoldSeconds;
    private final Ledger ledger;
    private final UpdateCheck check;
    private final Queue<ByteBuffer> outbox = new ArrayDeque<>();
    private final byte[] partialMessage = new byte[Messages.LONGEST];
    private final @Nullable ByteBuffer memberships;

    private @Nullable SelectionKey key;
    private int holdSeconds;
    private int partialLength;
    private boolean established;
    private long retryAt = System.nanoTime();
    private long keepaliveAt;
    private long heardAt;
    private long updatedAt;
    private long longestSilence;
    private String lastRefusal = "no answer";

    /** The session speaks RTC if it has memberships to send, even none. */
    Session(int number, Fleet fleet, Ledger ledger, @Nullable ByteBuffer memberships) {
        this.number = number;
        this.selector = fleet.selector();
        this.daemon = fleet.daemon();
        this.offeredHoldSeconds = fleet.holdSeconds();
        this.ledger = ledger;
        this.check = new UpdateCheck(fleet.table(), ledger);
        this.memberships = memberships;
    }

    /** The address of a fleet's session, by the order in which it was added. All are in 127.1.0.0/16. */
    public static String address(int number) {
        return "127.1." + number / 250 + "." + (1 + number % 250);
    }

    public Ledger ledger() {
        return ledger;
    }

    /** The {@link System#nanoTime} at which the last UPDATE was read. */
    public long updatedAt() {
        return updatedAt;
    }

    /** Sends whole messages, and leaves the caller's buffer as it is. */
    public void send(ByteBuffer messages) {
        outbox.add(messages.duplicate());
        if (key != null && outbox.size() == 1) {
            try {
                flush(key);
            } catch (IOException e) {
                lost(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Drops the connection without a NOTIFICATION. The fleet's next tick connects again. */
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
        outbox.clear();
        ledger.dropRoutes();
    }

    boolean isEstablished() {
        return established;
    }

    long longestSilence() {
        return longestSilence;
    }

    void tick(long now) {
        if (key == null && now - retryAt >= 0) {
            connect();
        } else if (established && now - heardAt > SECONDS.toNanos(holdSeconds)) {
            throw new RunFailed(address(number) + ": its hold timer of " + holdSeconds + " s expired");
        } else if (established && now - keepaliveAt >= 0) {
            keepaliveAt = now + SECONDS.toNanos(holdSeconds) / 3;
            send(KEEPALIVE);
        }
    }

    /** Does what the selector found possible, with the fleet's one buffer to read into. */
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
        send(Messages.open((10 << 24) + 1 + number, offeredHoldSeconds, memberships != null));
    }

    private void flush(SelectionKey open) throws IOException {
        for (ByteBuffer head = outbox.peek(); head != null; head = outbox.peek()) {
            channel(open).write(head);
            if (head.hasRemaining()) {
                break;
            }
            outbox.remove();
        }
        open.interestOps(SelectionKey.OP_READ | (outbox.isEmpty() ? 0 : SelectionKey.OP_WRITE));
    }

    private void read(SocketChannel channel, ByteBuffer in) throws IOException {
        if (channel.read(in.clear().put(partialMessage, 0, partialLength)) < 0) {
            throw new IOException("the daemon closed the connection");
        }
        long now = System.nanoTime();
        if (established) {
            longestSilence = Math.max(longestSilence, now - heardAt);
        }
        heardAt = now;
        int at = 0;
        int end = in.position();
        while (end - at >= Messages.HEADER && channel.isOpen()) {
            int length = in.getChar(at + 16);
            if (length < Messages.HEADER || length > Messages.LONGEST) {
                throw new RunFailed(address(number) + " got a message of " + length + " octets");
            }
            if (length > end - at) {
                break;
            }
            receive(in, at + Messages.HEADER, at + length);
            at += length;
        }
        partialLength = channel.isOpen() ? end - at : 0;
        in.get(at, partialMessage, 0, partialLength);
    }

    private void receive(ByteBuffer in, int body, int end) throws IOException {
        switch (in.get(body - 1)) {
            case Messages.UPDATE -> receiveUpdate(in, body, end);
            case Messages.OPEN -> confirmOpen(in.getChar(body + 3));
            case Messages.KEEPALIVE -> establish();
            case Messages.NOTIFICATION ->
                throw new IOException("NOTIFICATION " + in.get(body) + "/" + in.get(body + 1));
            default -> throw new RunFailed(address(number) + " got a message of type " + in.get(body - 1));
        }
    }

    private void receiveUpdate(ByteBuffer in, int body, int end) {
        updatedAt = heardAt;
        try {
            check.read(in, body, end);
        } catch (RunFailed wrong) {
            throw new RunFailed(address(number) + " " + wrong.getMessage());
        }
    }

    /** RFC 4271 4.2: the smaller hold time counts. No daemon is configured to offer 0. */
    private void confirmOpen(int theirHoldSeconds) {
        holdSeconds = Math.min(offeredHoldSeconds, theirHoldSeconds);
        send(KEEPALIVE);
    }

    private void establish() {
        if (!established) {
            established = true;
            keepaliveAt = heardAt + SECONDS.toNanos(holdSeconds) / 3;
            if (memberships != null) {
                send(memberships);
                send(Messages.endOfRib(Messages.SAFI_RTC));
            }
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
        return address(number) + (established ? " has " + ledger : " has no session (" + lastRefusal + ")");
    }
}

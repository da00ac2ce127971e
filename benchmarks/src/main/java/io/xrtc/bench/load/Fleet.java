package io.xrtc.bench.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All the sessions to one daemon. They make progress only while the caller waits in one of these methods, each of which
 * is bounded and throws {@link RunFailed} at the first wrong route or lost session.
 */
public final class Fleet implements AutoCloseable {
    private static final long TICK_MILLIS = 50;

    private final InetSocketAddress daemon;
    private final RouteTable table;
    private final int holdSeconds;
    private final Runnable watchdog;
    private final Selector selector;
    private final List<Session> sessions = new ArrayList<>();
    private final ByteBuffer in = ByteBuffer.allocateDirect(256 << 10);
    private final Consumer<SelectionKey> serve = this::serve;
    private long tickAt = System.nanoTime();

    /** The watchdog runs at each tick, and throws if the daemon is gone. */
    public Fleet(int port, RouteTable table, int holdSeconds, Runnable watchdog) {
        this.daemon = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
        this.table = table;
        this.holdSeconds = holdSeconds;
        this.watchdog = watchdog;
        try {
            selector = Selector.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A PE without RTC that announces routes, and should get none back. */
    public Session addSource() {
        return add(new Ledger(), null);
    }

    /** A PE without RTC, which should get the whole table. */
    public Session addUnfiltered() {
        var ledger = new Ledger(IntStream.range(0, table.vpns()).toArray());
        IntStream.range(0, table.vpns()).forEach(vpn -> ledger.expect(vpn, true));
        return add(ledger, null);
    }

    /** A PE that asks for its imports by RTC. Those beyond the table have no routes. */
    public Session addFiltered(Imports imports) {
        var ledger = new Ledger(
                IntStream.concat(imports.vpns(), IntStream.of(imports.spare())).toArray());
        imports.vpns().filter(vpn -> vpn < table.vpns()).forEach(vpn -> ledger.expect(vpn, true));
        return add(ledger, Messages.join(imports.vpns().toArray()));
    }

    private Session add(Ledger ledger, @Nullable ByteBuffer memberships) {
        var session = new Session(sessions.size(), this, ledger, memberships);
        sessions.add(session);
        return session;
    }

    /** A session that never comes up is a failure, and not a sign of a slow daemon. */
    public void awaitSessions(Duration limit) {
        try {
            await(sessions, Session::isEstablished, limit);
        } catch (RunFailed.Overdue overdue) {
            throw new RunFailed(String.valueOf(overdue.getMessage()));
        }
    }

    /** Waits until every peer holds exactly its routes. */
    public void awaitRoutes(Duration limit) {
        await(sessions, Fleet::isExact, limit);
    }

    public void awaitRoutes(Session session, Duration limit) {
        await(List.of(session), Fleet::isExact, limit);
    }

    /** Fails the run unless every peer holds exactly its routes now. */
    public void verify() {
        for (Session session : sessions) {
            if (!isExact(session)) {
                throw new RunFailed(session.toString());
            }
        }
    }

    /** Keeps the sessions going for this long. */
    public void run(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
            poll(Math.min(TICK_MILLIS, 1 + left / 1_000_000));
        }
    }

    /** Serves the sockets that are ready, after waiting at most this long for one. */
    public void poll(long millis) {
        try {
            selector.select(serve, millis);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (System.nanoTime() - tickAt >= 0) {
            tick();
        }
    }

    /** Runs the timers now, which connects every session that is new or was dropped. */
    public void tick() {
        watchdog.run();
        long now = System.nanoTime();
        for (Session session : sessions) {
            session.tick(now);
        }
        tickAt = System.nanoTime() + MILLISECONDS.toNanos(TICK_MILLIS);
    }

    /** The longest that any established session has gone without a word from the daemon. */
    public Duration longestSilence() {
        return Duration.ofNanos(
                sessions.stream().mapToLong(Session::longestSilence).max().orElse(0));
    }

    /** Each turn looks only at the first session that is not done, so that thousands cost no more than one. */
    private void await(List<Session> awaited, Predicate<Session> done, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        boolean waited = true;
        while (waited) {
            waited = false;
            for (Session session : awaited) {
                while (!done.test(session)) {
                    if (System.nanoTime() - deadline > 0) {
                        throw new RunFailed.Overdue("after " + limit.toSeconds() + " s, " + session);
                    }
                    poll(TICK_MILLIS);
                    waited = true;
                }
            }
        }
    }

    private void serve(SelectionKey key) {
        ((Session) key.attachment()).serve(key, in);
    }

    private static boolean isExact(Session session) {
        return session.isEstablished() && session.ledger().isExact();
    }

    Selector selector() {
        return selector;
    }

    InetSocketAddress daemon() {
        return daemon;
    }

    RouteTable table() {
        return table;
    }

    int holdSeconds() {
        return holdSeconds;
    }

    @Override
    public void close() {
        sessions.forEach(Session::drop);
        try {
            selector.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

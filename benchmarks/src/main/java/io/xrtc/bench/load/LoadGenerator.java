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
public final class LoadGenerator implements AutoCloseable {
    private static final long TICK_MILLIS = 50;

    private final InetSocketAddress daemon;
    private final VpnTable table;
    private final int holdSeconds;
    private final Runnable watchdog;
    private final Selector selector;
    private final List<PeSession> sessions = new ArrayList<>();
    private final ByteBuffer in = ByteBuffer.allocateDirect(256 << 10);
    private final Consumer<SelectionKey> serve = this::serve;
    private long tickAt = System.nanoTime();
    private int added;

    /** The watchdog runs at each tick, and throws if the daemon is gone. */
    public LoadGenerator(int port, VpnTable table, int holdSeconds, Runnable watchdog) {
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
    public PeSession addSource() {
        return add(new ExpectedRoutes(), null, false);
    }

    /** A PE without RTC, which should get the whole table. */
    public PeSession addUnfiltered() {
        return add(allOf(table.vpns()), null, false);
    }

    /** A PE without RTC that should get two paths to each route. It counts the second paths as further VPNs. */
    public PeSession addWithAddPath() {
        return add(allOf(2 * table.vpns()), null, true);
    }

    private static ExpectedRoutes allOf(int vpns) {
        var expectation = new ExpectedRoutes(IntStream.range(0, vpns).toArray());
        IntStream.range(0, vpns).forEach(vpn -> expectation.expect(vpn, true));
        return expectation;
    }

    /** A PE that advertises its import targets by RTC. Those beyond the table have no routes. */
    public PeSession addFiltered(Imports imports) {
        return add(
                expectationOf(imports), PeMessages.join(imports.targets(table).toArray()), false);
    }

    /** A PE without RTC, whose import targets are in the daemon's config. */
    public PeSession addWithFixedFilter(Imports imports) {
        return add(expectationOf(imports), null, false);
    }

    private ExpectedRoutes expectationOf(Imports imports) {
        var expectation = new ExpectedRoutes(
                IntStream.concat(imports.vpns(), IntStream.of(imports.spare())).toArray());
        imports.vpns().filter(vpn -> vpn < table.vpns()).forEach(vpn -> expectation.expect(vpn, true));
        return expectation;
    }

    private PeSession add(ExpectedRoutes expectation, @Nullable ByteBuffer memberships, boolean addPath) {
        var session = new PeSession(added++, this, expectation, memberships, addPath);
        sessions.add(session);
        return session;
    }

    /** The PE fails: its connection drops, and it does not come back. */
    public void remove(PeSession session) {
        session.drop();
        sessions.remove(session);
    }

    /** A session that never comes up is a failure, and not a sign of a slow daemon. */
    public void awaitSessions(Duration limit) {
        try {
            await(sessions, PeSession::isEstablished, limit);
        } catch (RunFailed.Overdue overdue) {
            throw new RunFailed(String.valueOf(overdue.getMessage()));
        }
    }

    /** Waits until every peer holds exactly its routes. */
    public void awaitRoutes(Duration limit) {
        await(sessions, LoadGenerator::isExact, limit);
    }

    public void awaitRoutes(PeSession session, Duration limit) {
        await(List.of(session), LoadGenerator::isExact, limit);
    }

    /** Fails the run unless every peer holds exactly its routes now. */
    public void verify() {
        for (PeSession session : sessions) {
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
        for (PeSession session : sessions) {
            session.tick(now);
        }
        tickAt = System.nanoTime() + MILLISECONDS.toNanos(TICK_MILLIS);
    }

    /** The longest that any established session has gone without a message from the daemon. */
    public Duration longestSilence() {
        return Duration.ofNanos(
                sessions.stream().mapToLong(PeSession::longestSilence).max().orElse(0));
    }

    /** Each turn looks only at the first session that is not done, so that thousands cost no more than one. */
    private void await(List<PeSession> awaited, Predicate<PeSession> done, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        boolean waited = true;
        while (waited) {
            waited = false;
            for (PeSession session : awaited) {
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
        ((PeSession) key.attachment()).serve(key, in);
    }

    private static boolean isExact(PeSession session) {
        return session.isEstablished() && session.expectation().isExact();
    }

    Selector selector() {
        return selector;
    }

    InetSocketAddress daemon() {
        return daemon;
    }

    VpnTable table() {
        return table;
    }

    int holdSeconds() {
        return holdSeconds;
    }

    @Override
    public void close() {
        sessions.forEach(PeSession::drop);
        try {
            selector.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package io.xrtc.server.session;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Future;
import io.xrtc.bgp.wire.Notification;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The hold, keepalive and send-hold timers of a connection.
 *
 * <p>Traffic only notes the time. One task waits for the earliest deadline, and then sees whether it still stands.
 */
final class Timers {
    /** RFC 4271 8.2.2 suggests this hold time until the OPENs have agreed on one. */
    private static final long OPEN_WAIT = MINUTES.toNanos(4);
    /** RFC 9687 6. */
    private static final long MIN_SEND_HOLD = MINUTES.toNanos(8);
    /** RFC 4271 4.4. */
    private static final long MIN_KEEPALIVE_INTERVAL = SECONDS.toNanos(1);

    private final EventExecutor clock;
    private final Connection connection;
    private long hold;
    private long keepaliveInterval;
    private long lastHeard;
    private long lastSent;
    private long lastKeepalive;
    private @Nullable Future<?> task;

    Timers(EventExecutor clock, Connection connection) {
        this.clock = clock;
        this.connection = connection;
    }

    /** RFC 4271 10: three quarters to all of a time, so that many sessions do not act in step. */
    static long jittered(long nanos) {
        return nanos - ThreadLocalRandom.current().nextLong(nanos / 4 + 1);
    }

    void awaitOpen() {
        wakeIn(OPEN_WAIT, () -> connection.close(Notification.HOLD_TIMER_EXPIRED, "the peer sent no OPEN"));
    }

    /** Runs all three timers. With a hold time of 0 there are none, and the wait for the OPEN goes on until it ends. */
    void start(Duration holdTime) {
        hold = holdTime.toNanos();
        if (hold > 0) {
            keepaliveInterval = Math.max(MIN_KEEPALIVE_INTERVAL, jittered(hold / 3));
            lastHeard = now();
            lastSent = lastHeard;
            lastKeepalive = lastHeard;
            check();
        }
    }

    /** Ends the wait for the handshake, which is all that runs under a hold time of 0. */
    void established() {
        if (hold == 0) {
            stop();
        }
    }

    void heard() {
        lastHeard = now();
    }

    /** Notes that the socket took a message. */
    void sent() {
        lastSent = now();
    }

    void stop() {
        if (task != null) {
            task.cancel(false);
            task = null;
        }
    }

    private void check() {
        long now = now();
        if (connection.isPaused()) {
            lastHeard = now;
        }
        long sendHold = Math.max(MIN_SEND_HOLD, 2 * hold);
        if (now - lastHeard >= hold) {
            connection.close(
                    Notification.HOLD_TIMER_EXPIRED, "the peer was silent for " + NANOSECONDS.toSeconds(hold) + " s");
        } else if (now - lastSent >= sendHold) {
            connection.close(
                    Notification.SEND_HOLD_TIMER_EXPIRED,
                    "the peer read nothing for " + NANOSECONDS.toSeconds(sendHold) + " s");
        } else {
            if (quietFor(now) >= keepaliveInterval) {
                lastKeepalive = now;
                connection.sendKeepalive();
            }
            long untilExpiry = Math.min(hold - (now - lastHeard), sendHold - (now - lastSent));
            wakeIn(Math.min(untilExpiry, keepaliveInterval - quietFor(now)), this::check);
        }
    }

    /** An UPDATE does a KEEPALIVE's job, and a KEEPALIVE that is stuck in the queue needs no other at once. */
    private long quietFor(long now) {
        return Math.max(0, Math.min(now - lastSent, now - lastKeepalive));
    }

    private void wakeIn(long nanos, Runnable action) {
        stop();
        task = clock.schedule(action, nanos, NANOSECONDS);
    }

    private long now() {
        return clock.ticker().nanoTime();
    }
}

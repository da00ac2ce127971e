package io.xrtc.bgp.netty;

import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongSupplier;

/** The timers of graceful restart. They outlive a connection, and perhaps its event loop, so any handler runs them. */
final class RestartTimers {
    /** The deadline counts from the creation of the timers, and so never wraps. */
    record RestartTimer(long deadline, long serial, Runnable action) {}

    private final NavigableSet<RestartTimer> running =
            new TreeSet<>(Comparator.comparingLong(RestartTimer::deadline).thenComparingLong(RestartTimer::serial));
    private final LongSupplier nanoClock;
    private final long origin;
    private long started;

    RestartTimers(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        this.origin = nanoClock.getAsLong();
    }

    /** Starts a timer. Of two with one deadline, the one that was started first runs first. */
    RestartTimer after(Duration delay, Runnable action) {
        var timer = new RestartTimer(now() + delay.toNanos(), started++, action);
        running.add(timer);
        return timer;
    }

    void cancel(RestartTimer timer) {
        running.remove(timer);
    }

    long nanosToNext() {
        return running.isEmpty() ? Long.MAX_VALUE : running.first().deadline - now();
    }

    void runDue() {
        while (nanosToNext() <= 0) {
            RestartTimer due = running.first();
            running.remove(due);
            due.action.run();
        }
    }

    private long now() {
        return nanoClock.getAsLong() - origin;
    }
}

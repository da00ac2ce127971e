package io.xrtc.server.rib;

import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongSupplier;

/** The routing thread's timers. */
public final class TimerQueue {
    /** Due so many nanoseconds after the start, which unlike the clock's own reading never wraps. */
    public record Timer(long due, long number, Runnable action) {}

    private final NavigableSet<Timer> set =
            new TreeSet<>(Comparator.comparingLong(Timer::due).thenComparingLong(Timer::number));

    private final LongSupplier nanoClock;
    private final long start;
    private long count;

    TimerQueue(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        this.start = nanoClock.getAsLong();
    }

    public Timer after(Duration delay, Runnable action) {
        var timer = new Timer(now() + delay.toNanos(), count++, action);
        set.add(timer);
        return timer;
    }

    public void cancel(Timer timer) {
        set.remove(timer);
    }

    void runDue() {
        while (nanosToNext() <= 0) {
            Timer timer = set.first();
            set.remove(timer);
            timer.action.run();
        }
    }

    long nanosToNext() {
        return set.isEmpty() ? Long.MAX_VALUE : set.first().due - now();
    }

    private long now() {
        return nanoClock.getAsLong() - start;
    }
}

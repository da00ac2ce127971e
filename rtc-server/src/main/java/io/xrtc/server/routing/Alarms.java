package io.xrtc.server.routing;

import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongSupplier;

/** The routing thread's timers. */
final class Alarms {
    /** Due so many nanoseconds after the start, which unlike the clock's own reading never wraps. */
    record Alarm(long due, long number, Runnable action) {}

    private final NavigableSet<Alarm> set =
            new TreeSet<>(Comparator.comparingLong(Alarm::due).thenComparingLong(Alarm::number));

    private final LongSupplier nanoClock;
    private final long start;
    private long count;

    Alarms(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        this.start = nanoClock.getAsLong();
    }

    Alarm after(Duration delay, Runnable action) {
        var alarm = new Alarm(now() + delay.toNanos(), count++, action);
        set.add(alarm);
        return alarm;
    }

    void cancel(Alarm alarm) {
        set.remove(alarm);
    }

    void runDue() {
        while (nanosToNext() <= 0) {
            Alarm alarm = set.first();
            set.remove(alarm);
            alarm.action.run();
        }
    }

    long nanosToNext() {
        return set.isEmpty() ? Long.MAX_VALUE : set.first().due - now();
    }

    private long now() {
        return nanoClock.getAsLong() - start;
    }
}

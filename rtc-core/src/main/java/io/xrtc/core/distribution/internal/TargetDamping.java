package io.xrtc.core.distribution.internal;

import io.xrtc.core.Membership;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Delays the withdrawal of a held target that flaps.
 *
 * <p>A held route causes its target to be advertised, and the target draws the route. If the target's withdrawal
 * crosses the route on the wire, each goes on causing the other's return for ever. Keeping the target for longer than
 * one round trip ends that. The round trip is unknown, so the delay doubles with each flap.
 */
final class TargetDamping {
    private static final int PROMPT_WITHDRAWALS = 2;
    private static final long FIRST_DELAY = Duration.ofSeconds(1).toNanos();
    private static final int MOST_DOUBLINGS = 6;

    /** A target that has not lost its last route for so long starts afresh. */
    private static final long MEMORY = Duration.ofMinutes(2).toNanos();

    private record Flaps(int count, long last) {}

    private record Delayed(Membership target, long due) {}

    private final LongSupplier nanoClock;
    private final long start;

    /** The oldest first. */
    private final Map<Membership, Flaps> flaps = new LinkedHashMap<>();

    private final Queue<Delayed> delayed = new PriorityQueue<>(Comparator.comparingLong(Delayed::due));

    TargetDamping(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        this.start = nanoClock.getAsLong();
    }

    /** Notes that a target has lost its last route. Returns true if it must stay until {@link #release} gives it. */
    boolean delays(Membership target) {
        long now = now();
        forgetBefore(now - MEMORY);
        Flaps before = flaps.remove(target);
        int count = before == null ? 1 : Math.min(before.count, PROMPT_WITHDRAWALS + MOST_DOUBLINGS) + 1;
        flaps.put(target, new Flaps(count, now));
        if (count <= PROMPT_WITHDRAWALS) {
            return false;
        }
        delayed.add(new Delayed(target, now + (FIRST_DELAY << (count - PROMPT_WITHDRAWALS - 1))));
        return true;
    }

    /** Calls the action for each target whose delay is over. */
    void release(Consumer<Membership> action) {
        while (nanosToNextRelease() <= 0) {
            action.accept(delayed.remove().target);
        }
    }

    long nanosToNextRelease() {
        return delayed.isEmpty() ? Long.MAX_VALUE : delayed.element().due - now();
    }

    private void forgetBefore(long time) {
        Iterator<Flaps> oldest = flaps.values().iterator();
        while (oldest.hasNext() && oldest.next().last < time) {
            oldest.remove();
        }
    }

    /** Unlike the clock's own reading, this never wraps. */
    private long now() {
        return nanoClock.getAsLong() - start;
    }
}

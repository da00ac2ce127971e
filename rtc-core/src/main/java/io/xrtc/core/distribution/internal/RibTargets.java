package io.xrtc.core.distribution.internal;

import io.xrtc.core.Membership;
import io.xrtc.core.Route;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.ObjIntConsumer;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectIntHashMap;

/** The Route Targets that the routes in the RIB carry, each as the membership that matches such a route. */
final class RibTargets {
    private final long localAs;
    private final FlapDamping damping;

    /** For each, the number of route groups that carry it, and one more while its withdrawal is delayed. */
    private final ObjectIntHashMap<Membership> groupCounts = new ObjectIntHashMap<>();

    /** The targets added or removed since the last flush, except those whose two changes cancel out. */
    private Set<Membership> changed = new LinkedHashSet<>();

    RibTargets(long localAs, LongSupplier nanoClock) {
        this.damping = new FlapDamping(nanoClock);
        this.localAs = localAs;
    }

    /** Adds (1) or removes (-1) a group of routes. */
    void count(Route route, int change) {
        if (route.family().isVpn()) {
            for (ExtendedCommunity community : route.communities().extended()) {
                if (community.isRouteTarget()) {
                    count(Membership.rtc(localAs, community), change);
                }
            }
        }
        if (route.originAs() != Route.NO_ORIGIN) {
            for (Xxc xxc : route.communities().extra()) {
                if (xxc.isRouteTarget()) {
                    count(Membership.extraRtc(route.family(), route.originAs(), xxc), change);
                }
            }
        }
    }

    long nanosToNextFlush() {
        return changed.isEmpty() ? damping.nanosToNextRelease() : 0;
    }

    /** Gives the listener 1 with each added target, and -1 with each removed one. */
    void flush(ObjIntConsumer<Membership> listener) {
        for (Membership target : changed.isEmpty() ? List.<Membership>of() : List.copyOf(changed)) {
            if (!groupCounts.containsKey(target) && damping.delays(target)) {
                count(target, 1);
            }
        }
        damping.release(target -> count(target, -1));
        if (!changed.isEmpty()) {
            changed.forEach(target -> listener.accept(target, groupCounts.containsKey(target) ? 1 : -1));
            changed = new LinkedHashSet<>();
        }
    }

    /** Calls the action for each target that was present at the last flush. */
    void forEachFlushed(Consumer<Membership> action) {
        groupCounts.keysView().reject(changed::contains).forEach(action);
        changed.stream().filter(target -> !groupCounts.containsKey(target)).forEach(action);
    }

    private void count(Membership target, int change) {
        int groups = groupCounts.addToValue(target, change);
        if (groups == 0) {
            groupCounts.remove(target);
        }
        boolean addedOrRemoved = groups == 0 || groups == change;
        if (addedOrRemoved && !changed.remove(target)) {
            changed.add(target);
        }
    }

    /**
     * Delays the withdrawal of a target whose routes flap.
     *
     * <p>A route in the RIB causes its target to be advertised, and that membership causes the neighbor to send the route.
     * If the membership's withdrawal crosses the route on the wire, the two oscillate for ever. Keeping the target for
     * longer than one round trip ends that. The round trip is unknown, so the delay doubles with each flap.
     */
    private static final class FlapDamping {
        private static final int UNDAMPED_WITHDRAWALS = 2;
        private static final long FIRST_DELAY = Duration.ofSeconds(1).toNanos();
        private static final int MAX_DOUBLINGS = 6;

        /** A target's flaps are forgotten once it has not lost its last route for this long. */
        private static final long FLAP_MEMORY = Duration.ofMinutes(2).toNanos();

        private record FlapHistory(int count, long last) {}

        private record DelayedWithdrawal(Membership target, long due) {}

        private final LongSupplier nanoClock;
        private final long start;

        /** The oldest first. */
        private final Map<Membership, FlapHistory> flaps = new LinkedHashMap<>();

        private final Queue<DelayedWithdrawal> delayed =
                new PriorityQueue<>(Comparator.comparingLong(DelayedWithdrawal::due));

        FlapDamping(LongSupplier nanoClock) {
            this.nanoClock = nanoClock;
            this.start = nanoClock.getAsLong();
        }

        /** Notes that a target has lost its last route. Returns true if it must stay until {@link #release} gives it. */
        boolean delays(Membership target) {
            long now = now();
            forgetBefore(now - FLAP_MEMORY);
            FlapHistory before = flaps.remove(target);
            int count = before == null ? 1 : Math.min(before.count, UNDAMPED_WITHDRAWALS + MAX_DOUBLINGS) + 1;
            flaps.put(target, new FlapHistory(count, now));
            if (count <= UNDAMPED_WITHDRAWALS) {
                return false;
            }
            delayed.add(new DelayedWithdrawal(target, now + (FIRST_DELAY << (count - UNDAMPED_WITHDRAWALS - 1))));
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
            Iterator<FlapHistory> oldest = flaps.values().iterator();
            while (oldest.hasNext() && oldest.next().last < time) {
                oldest.remove();
            }
        }

        /** Unlike the clock's own reading, this never wraps. */
        private long now() {
            return nanoClock.getAsLong() - start;
        }
    }
}

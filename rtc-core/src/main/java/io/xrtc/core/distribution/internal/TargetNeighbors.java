package io.xrtc.core.distribution.internal;

import io.xrtc.core.RouteIndex;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The neighbors that are sent whole targets alone. It tells them the targets of the held routes, and knows which demand
 * they cannot be sent. While there are none, it keeps nothing and the route index does not call it.
 */
final class TargetNeighbors {
    private final RouteIndex<?, ?> routes;
    private final long localAs;
    private final LongSupplier nanoClock;
    private final Map<Neighbor, TargetFilter> filters = new LinkedHashMap<>();

    /** A thousand PEs have a few filters between them, and demand is judged once for each filter. */
    private final Map<TargetFilter, Set<Neighbor>> byFilter = new HashMap<>();

    private @Nullable HeldTargets held;
    private boolean filtersChanged;

    TargetNeighbors(RouteIndex<?, ?> routes, long localAs, LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        this.routes = routes;
        this.localAs = localAs;
    }

    /** Adds a neighbor whose advertiser knows of no held target. */
    void add(Neighbor neighbor) {
        if (held == null) {
            held = new HeldTargets(localAs, nanoClock);
            routes.watch(held::count);
        }
        var filter = TargetFilter.of(neighbor.terms());
        Set<Neighbor> alike = byFilter.computeIfAbsent(filter, first -> new HashSet<>());
        filters.put(neighbor, filter);
        alike.add(neighbor);
        // With two, every asker has one other than itself, so a third changes no judgement.
        filtersChanged |= alike.size() <= 2;
        held.forEachFlushed(target -> neighbor.advertiser().hold(target, 1));
    }

    void remove(Neighbor neighbor) {
        TargetFilter filter = filters.remove(neighbor);
        if (filter == null) {
            return;
        }
        Set<Neighbor> alike =
                byFilter.computeIfPresent(filter, (same, all) -> all.remove(neighbor) && all.isEmpty() ? null : all);
        filtersChanged |= alike == null || alike.size() < 2;
        if (filters.isEmpty()) {
            routes.watch(null);
            held = null;
        }
    }

    boolean isEmpty() {
        return filters.isEmpty();
    }

    long nanosToNextFlush() {
        return held == null ? Long.MAX_VALUE : held.nanosToNextFlush();
    }

    /** Passes on the changes to the held targets. Returns true if all demand must be judged again. */
    boolean flush() {
        if (held != null) {
            held.flush((target, change) ->
                    filters.keySet().forEach(neighbor -> neighbor.advertiser().hold(target, change)));
        }
        boolean judgeAgain = filtersChanged;
        filtersChanged = false;
        return judgeAgain;
    }

    /** Tells whether some neighbor but its sender cannot be sent what this path asks for. */
    boolean miss(Claim claim) {
        return claim.counts && anyBut(claim.from, filter -> filter.misses(claim));
    }

    /** Tells whether the neighbor gets all of a family that some other is asked only for whole targets of. */
    boolean missUnfiltered(Neighbor neighbor) {
        return anyBut(neighbor, filter -> filter.missesUnfiltered(neighbor.terms()));
    }

    private boolean anyBut(Neighbor asker, Predicate<TargetFilter> test) {
        for (Map.Entry<TargetFilter, Set<Neighbor>> alike : byFilter.entrySet()) {
            boolean another = alike.getValue().size() > 1 || !alike.getValue().contains(asker);
            if (another && test.test(alike.getKey())) {
                return true;
            }
        }
        return false;
    }
}

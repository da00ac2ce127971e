package io.xrtc.server.routing;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.community.Community;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.eclipse.collections.api.map.primitive.MutableLongObjectMap;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The routes that one neighbor announces now and a target's limit has refused. They tell when a route refresh is of use,
 * and tell an operator why a route is missing. Each is kept as the hash of its name plus its path ID.
 */
public final class OverLimitRoutes {
    /** This bounds the memory at 24 MiB. */
    private static final int MAX_REMEMBERED = 1_000_000;

    private static final int BYTES_PER_CAUSE = 128;

    /**
     * The routes of one family that one target's limit has refused.
     *
     * @param complete false if there were more than we remember
     */
    public record RefusedCount(Community target, int routes, boolean complete) {}

    private record TargetInFamily(Community target, Family family) {}

    private static final class Refusals {
        final TargetInFamily cause;
        int routes;
        boolean overflowed;

        Refusals(TargetInFamily cause) {
            this.cause = cause;
        }
    }

    private final RouteHash names = new RouteHash();
    private final Map<TargetInFamily, Refusals> byCause = new HashMap<>();
    private MutableLongObjectMap<Refusals> byRoute = new LongObjectHashMap<>(0);

    OverLimitRoutes() {}

    /** Returns the targets whose limits refuse a route, which is named as it prints, in any letter case. */
    public Set<Community> targetsAgainst(Family family, String name) {
        long hash = names.of(family, name);
        Set<Community> targets = new HashSet<>();
        byRoute.forEachKeyValue((key, refusals) -> {
            if ((key - hash) >>> Integer.SIZE == 0) {
                targets.add(refusals.cause.target);
            }
        });
        return targets;
    }

    public List<RefusedCount> counts() {
        return byCause.values().stream()
                .map(each -> new RefusedCount(each.cause.target, each.routes, !each.overflowed))
                .toList();
    }

    boolean isEmpty() {
        return byCause.isEmpty();
    }

    long bytes() {
        return (long) byRoute.size() * RouteHash.SLOTS_PER_ROUTE * (Long.BYTES + Integer.BYTES)
                + (long) byCause.size() * BYTES_PER_CAUSE;
    }

    void add(NlriList nlri, Community target) {
        Refusals refusals = byCause.computeIfAbsent(new TargetInFamily(target, nlri.family()), Refusals::new);
        forEachKey(nlri, key -> {
            if (byRoute.size() >= MAX_REMEMBERED) {
                refusals.overflowed = true;
            } else {
                refusals.routes++;
                uncount(byRoute.put(key, refusals));
            }
        });
    }

    /** Notes routes that the neighbor has withdrawn or replaced. */
    void remove(NlriList nlri) {
        if (!isEmpty()) {
            forEachKey(nlri, key -> uncount(byRoute.remove(key)));
            if (isEmpty()) {
                byRoute = new LongObjectHashMap<>(0);
            }
        }
    }

    /** Forgets the routes that some targets have refused, and returns their families. */
    Set<Family> forget(Predicate<Community> targets) {
        Set<Family> families = new HashSet<>();
        for (TargetInFamily cause : List.copyOf(byCause.keySet())) {
            if (targets.test(cause.target)) {
                byCause.remove(cause);
                families.add(cause.family);
            }
        }
        if (!families.isEmpty()) {
            byRoute = byRoute.select((key, refusals) -> byCause.containsKey(refusals.cause));
        }
        return families;
    }

    private void uncount(@Nullable Refusals refusals) {
        if (refusals != null && --refusals.routes == 0 && !refusals.overflowed) {
            byCause.remove(refusals.cause);
        }
    }

    private void forEachKey(NlriList nlri, LongConsumer action) {
        NlriLayout layout = NlriLayout.of(nlri.family());
        for (int at = nlri.first(); at < nlri.end(); at = nlri.next(layout, at)) {
            long name = names.of(nlri.family(), layout.describe(nlri.octets(), at));
            action.accept(name + Integer.toUnsignedLong(nlri.pathId(at)));
        }
    }
}

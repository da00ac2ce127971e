package io.xrtc.server.routing;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The paths that one neighbor announces now and we have refused, so that an operator can be told why they are missing.
 * The other reflector of a cluster sends a whole table of them, so a route is kept as a hash of its name.
 *
 * @param <C> the cause of a refusal
 */
public final class RefusedRoutes<C> {
    private static final int MAX_PATHS = 1_000_000;

    /** A route's paths are a list, which each of its changes reads. */
    private static final int MAX_PATHS_OF_A_ROUTE = 64;

    private static final int BYTES_PER_ROUTE = RouteHash.SLOTS_PER_ROUTE * (Long.BYTES + Integer.BYTES);
    private static final int BYTES_PER_PATH_ID = 24;
    private static final int BYTES_PER_CAUSE = 128;

    /**
     * The paths that one cause has refused.
     *
     * @param complete false if there were more than we remember
     */
    public record RefusedCount<C>(C cause, int routes, boolean complete) {}

    private record RefusedPath<C>(
            int pathId, Tally<C> tally, @Nullable RefusedPath<C> next) {}

    private static final class Tally<C> {
        final C cause;

        /** Shared by all routes without ADD-PATH, which so take no object. */
        final RefusedPath<C> onlyPath = new RefusedPath<>(0, this, null);

        int paths;
        boolean overflowed;

        Tally(C cause) {
            this.cause = cause;
        }
    }

    private final RouteHash names = new RouteHash();
    private final Map<C, Tally<C>> byCause = new LinkedHashMap<>();
    private LongObjectHashMap<RefusedPath<C>> byName = new LongObjectHashMap<>(0);
    private int paths;
    private int pathsWithIds;

    RefusedRoutes() {}

    /** Returns the causes that refuse a route, which is named as it prints, in any letter case. */
    public List<C> causesAgainst(Family family, String name) {
        List<C> causes = new ArrayList<>();
        for (RefusedPath<C> path = byName.get(names.of(family, name)); path != null; path = path.next) {
            if (byCause.get(path.tally.cause) == path.tally && !causes.contains(path.tally.cause)) {
                causes.add(0, path.tally.cause);
            }
        }
        return causes;
    }

    public List<RefusedCount<C>> counts() {
        return byCause.values().stream()
                .map(each -> new RefusedCount<>(each.cause, each.paths, !each.overflowed))
                .toList();
    }

    boolean isEmpty() {
        return byCause.isEmpty();
    }

    long bytes() {
        return (long) byName.size() * BYTES_PER_ROUTE
                + (long) pathsWithIds * BYTES_PER_PATH_ID
                + (long) byCause.size() * BYTES_PER_CAUSE;
    }

    /** Each path replaces the neighbor's earlier one with its ID. */
    void add(NlriList nlri, C cause) {
        NlriLayout layout = NlriLayout.of(nlri.family());
        for (int at = nlri.first(); at < nlri.end(); at = nlri.next(layout, at)) {
            long name = names.of(nlri.family(), layout.describe(nlri.octets(), at));
            int pathId = nlri.pathId(at);
            RefusedPath<C> others = remove(name, pathId);
            Tally<C> tally = byCause.computeIfAbsent(cause, Tally::new);
            if (paths == MAX_PATHS || length(others) == MAX_PATHS_OF_A_ROUTE) {
                tally.overflowed = true;
            } else {
                byName.put(
                        name,
                        pathId == 0 && others == null ? tally.onlyPath : new RefusedPath<>(pathId, tally, others));
                count(tally, pathId, 1);
            }
        }
    }

    /** Notes paths that the neighbor has withdrawn or replaced. */
    void remove(NlriList nlri) {
        if (isEmpty()) {
            return;
        }
        NlriLayout layout = NlriLayout.of(nlri.family());
        for (int at = nlri.first(); at < nlri.end(); at = nlri.next(layout, at)) {
            remove(names.of(nlri.family(), layout.describe(nlri.octets(), at)), nlri.pathId(at));
        }
        shrinkIfEmpty();
    }

    /** Forgets some causes, and returns them. Their paths are not searched for, but go when the neighbor repeats them. */
    List<C> forget(Predicate<C> which) {
        List<C> causes = byCause.keySet().stream().filter(which).toList();
        causes.forEach(byCause::remove);
        shrinkIfEmpty();
        return causes;
    }

    /** Returns the route's other paths. */
    private @Nullable RefusedPath<C> remove(long name, int pathId) {
        RefusedPath<C> others = without(byName.remove(name), pathId);
        if (others != null) {
            byName.put(name, others);
        }
        return others;
    }

    private @Nullable RefusedPath<C> without(@Nullable RefusedPath<C> path, int pathId) {
        if (path == null) {
            return null;
        }
        if (path.pathId != pathId) {
            return new RefusedPath<>(path.pathId, path.tally, without(path.next, pathId));
        }
        count(path.tally, pathId, -1);
        return path.next;
    }

    private void count(Tally<C> tally, int pathId, int change) {
        paths += change;
        pathsWithIds += pathId == 0 ? 0 : change;
        tally.paths += change;
        if (tally.paths == 0 && !tally.overflowed) {
            byCause.remove(tally.cause, tally);
        }
    }

    private void shrinkIfEmpty() {
        if (isEmpty()) {
            byName = new LongObjectHashMap<>(0);
            paths = 0;
            pathsWithIds = 0;
        }
    }

    private static int length(@Nullable RefusedPath<?> path) {
        return path == null ? 0 : 1 + length(path.next);
    }
}

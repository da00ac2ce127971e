package io.xrtc.server.rib;

import io.xrtc.core.Route;
import io.xrtc.core.community.Community;
import io.xrtc.server.policy.TargetLimit;
import io.xrtc.server.policy.TargetLimits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The number of VPN paths in the Loc-RIBs with each Route Target that has a limit. Other targets cost nothing. */
public final class TargetCounts {
    /** One target's limit, and its paths. */
    public static final class TargetCount {
        private final Community target;
        private final TargetLimit limit;
        private long paths;

        private TargetCount(Community target, TargetLimit limit) {
            this.target = target;
            this.limit = limit;
        }

        public Community target() {
            return target;
        }

        public TargetLimit limit() {
            return limit;
        }

        public long paths() {
            return paths;
        }
    }

    /** Only the targets that have a path. */
    private final Map<Community, TargetCount> counts = new HashMap<>();

    private TargetLimits limits = new TargetLimits(List.of());
    private boolean counting;

    // The paths of an UPDATE all have the same targets.
    private @Nullable Route latest;
    private List<TargetCount> ofLatest = List.of();

    public TargetLimits limits() {
        return limits;
    }

    /** Returns the counts of those of a route's targets that have a limit. Read them before a path changes. */
    public List<TargetCount> of(Route route) {
        if (!counting || !route.family().isVpn()) {
            return List.of();
        }
        if (!route.equals(latest)) {
            latest = route;
            ofLatest = lookUp(route);
        }
        return ofLatest;
    }

    /** Returns the counts of the targets that have a limit and a path. */
    public Collection<TargetCount> all() {
        return counts.values();
    }

    public boolean isFull(Community target) {
        TargetCount count = counts.get(target);
        return count != null && count.paths >= count.limit.maxRoutes();
    }

    /** Notes that such a path has come or gone. */
    void add(Route route, int change) {
        if (!counting) {
            return;
        }
        for (TargetCount count : of(route)) {
            if (count.paths == 0) {
                counts.put(count.target, count);
            }
            count.paths += change;
            if (count.paths == 0) {
                counts.remove(count.target);
            }
        }
    }

    /** Counts all paths anew, in one step, since they must not change meanwhile. */
    void recount(TargetLimits next, Collection<LocRib> locRibs) {
        limits = next;
        counting = !next.isEmpty();
        counts.clear();
        latest = null;
        for (LocRib locRib : locRibs) {
            for (int row = 0; counting && row < locRib.paths.limit(); row++) {
                if (locRib.paths.set(row) != PathTable.NO_SET) {
                    add(locRib.groupOf(row).indexEntry.route(), 1);
                }
            }
        }
    }

    private List<TargetCount> lookUp(Route route) {
        List<TargetCount> found = new ArrayList<>(1);
        for (Community community : route.communities().all()) {
            TargetCount count = counts.get(community);
            if (count != null) {
                found.add(count);
                continue;
            }
            TargetLimit limit = limits.of(community);
            if (limit != null) {
                found.add(new TargetCount(community, limit));
            }
        }
        return found;
    }
}

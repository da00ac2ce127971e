package io.xrtc.server.query;

import io.xrtc.core.community.Community;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.policy.TargetLimit;
import io.xrtc.server.rib.TargetCounts;
import io.xrtc.server.routing.FullTarget;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.RefusedRoutes.RefusedCount;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A target that has reached its warning level, or whose limit has refused routes.
 *
 * @param routes the paths that we hold
 * @param refused the routes that each peer announces now, and the limit has refused
 */
public record LimitedTarget(String target, long routes, long maxRoutes, List<RefusedFromPeer> refused) {
    /**
     * The routes that one peer was refused.
     *
     * @param complete false if there were more than are counted
     */
    public record RefusedFromPeer(String peer, long routes, boolean complete) {
        private RefusedFromPeer plus(RefusedFromPeer more) {
            return new RefusedFromPeer(peer, routes + more.routes, complete && more.complete);
        }
    }

    /** Returns all such targets, the fullest first. */
    public static List<LimitedTarget> all(Reflector reflector) {
        TargetCounts counts = reflector.targetCounts();
        Map<Community, Map<String, RefusedFromPeer>> refused = refusedByTarget(reflector);
        Map<Community, Long> paths = new HashMap<>();
        refused.keySet().forEach(target -> paths.put(target, 0L));
        counts.all().stream()
                .filter(count -> count.paths() >= count.limit().warnAt() || refused.containsKey(count.target()))
                .forEach(count -> paths.put(count.target(), count.paths()));
        return paths.entrySet().stream()
                .<LimitedTarget>mapMulti((each, found) -> {
                    TargetLimit limit = counts.limits().of(each.getKey());
                    if (limit != null) {
                        var peers = List.copyOf(
                                refused.getOrDefault(each.getKey(), Map.of()).values());
                        found.accept(
                                new LimitedTarget(each.getKey().toString(), each.getValue(), limit.maxRoutes(), peers));
                    }
                })
                .sorted(Comparator.<LimitedTarget>comparingDouble(each -> -(double) each.routes / each.maxRoutes)
                        .thenComparing(LimitedTarget::target))
                .toList();
    }

    private static Map<Community, Map<String, RefusedFromPeer>> refusedByTarget(Reflector reflector) {
        Map<Community, Map<String, RefusedFromPeer>> refused = new HashMap<>();
        reflector.overLimit().forEach((address, routes) -> {
            for (RefusedCount<FullTarget> count : routes.counts()) {
                var found = new RefusedFromPeer(Addresses.text(address), count.routes(), count.complete());
                refused.computeIfAbsent(count.cause().target(), first -> new TreeMap<>())
                        .merge(found.peer, found, RefusedFromPeer::plus);
            }
        });
        return refused;
    }
}

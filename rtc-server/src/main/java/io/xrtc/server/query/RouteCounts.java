package io.xrtc.server.query;

import io.xrtc.server.policy.NlriConditions;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.NlriSample;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The number of routes in each group with equal attributes. Its size follows the attribute sets, not the routes. */
record RouteCounts(Map<RibWalk.BestAndBackup, Integer> groups) {
    /**
     * Walks the whole Loc-RIB. Each group also has the path that would be best without the neighbors that are leaving,
     * and routes that some policies tell apart by their NLRI are in different groups.
     */
    static RouteCounts of(Routing routing, Set<InetAddress> leaving, Stream<RoutePolicy> policies) {
        List<NlriConditions> conditions = conditionsOf(policies);
        Map<RibWalk.BestAndBackup, Integer> groups = new HashMap<>();
        RibWalk walk = routing.ask(reflector -> reflector.walk(any -> true));
        while (!walk.isDone()) {
            routing.ask(reflector -> walk.count(leaving, conditions))
                    .forEach((group, n) -> groups.merge(group, n, Integer::sum));
        }
        return new RouteCounts(groups);
    }

    /** The same, where any path may be one that goes. This copies every path, and so takes longer. */
    static RouteCounts without(Routing routing, Predicate<RoutePath> gone, Stream<RoutePolicy> policies) {
        List<NlriConditions> conditions = conditionsOf(policies);
        Map<RibWalk.BestAndBackup, Integer> groups = new HashMap<>();
        RibWalk walk = routing.ask(reflector -> reflector.walk(any -> true));
        while (!walk.isDone()) {
            List<RoutePath> paths = routing.ask(reflector -> walk.paths());
            for (int next = 0; next < paths.size(); ) {
                RoutePath best = paths.get(next);
                AttributeSet backup = null;
                do {
                    RoutePath path = paths.get(next++);
                    backup = backup == null && !gone.test(path) ? path.set() : backup;
                } while (next < paths.size() && !paths.get(next).isBest());
                var group = new RibWalk.BestAndBackup(best.set(), backup, NlriSample.of(best, conditions));
                groups.merge(group, 1, Integer::sum);
            }
        }
        return new RouteCounts(groups);
    }

    private static List<NlriConditions> conditionsOf(Stream<RoutePolicy> policies) {
        return policies.flatMap(policy -> policy.nlriConditions().stream())
                .distinct()
                .toList();
    }
}

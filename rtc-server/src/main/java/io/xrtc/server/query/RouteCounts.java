package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.Route;
import io.xrtc.server.policy.NlriConditions;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.NlriSample;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The number of routes in each group with equal attributes. Its size follows the attribute sets, not the routes. */
record RouteCounts(Map<RibWalk.BestAndBackup, Integer> groups) {
    /**
     * Walks the whole Loc-RIB. Each group also has the path that would be best without the neighbors that are leaving.
     */
    static RouteCounts of(Routing routing, Set<InetAddress> leaving) {
        return of(routing, leaving, Stream.empty());
    }

    /** The same, with further groups for the routes that some policies tell apart by their NLRI. */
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

    /**
     * Returns, for each neighbor, the number of its best paths by what filters match on: family, origin, communities.
     */
    Map<InetAddress, Map<Route, Long>> bySender() {
        Map<InetAddress, Map<Route, Long>> senders = new HashMap<>();
        groups.forEach((group, routes) -> senders.computeIfAbsent(group.best().from(), first -> new HashMap<>())
                .merge(group.best().route(), (long) routes, Long::sum));
        return senders;
    }

    /** How many routes each filter entry matches by itself: best paths from other peers, in the families of its peer. */
    static final class PerEntry {
        /** An entry matches the same routes for all peers with an equal context, so it is evaluated once for them. */
        private record MatchContext(PeerProfile profile, Set<Family> families) {
            static MatchContext of(NeighborSnapshot peer) {
                return new MatchContext(peer.profile(), peer.families());
            }
        }

        private final ScratchEngine scratch;
        private final Map<InetAddress, Map<Route, Long>> bySender;
        private final Map<MatchContext, Map<Membership, Long>> ofAllSenders = new HashMap<>();

        PerEntry(ScratchEngine scratch, RouteCounts routeCounts, Map<NeighborSnapshot, List<Membership>> filters) {
            this.scratch = scratch;
            this.bySender = routeCounts.bySender();
            Map<Route, Long> routes = new HashMap<>();
            bySender.values().forEach(sent -> sent.forEach((route, n) -> routes.merge(route, n, Long::sum)));
            Map<MatchContext, Set<Membership>> entriesByContext = new HashMap<>();
            filters.forEach((peer, entries) -> entriesByContext
                    .computeIfAbsent(MatchContext.of(peer), first -> new HashSet<>())
                    .addAll(entries));
            entriesByContext.forEach(
                    (context, entries) -> ofAllSenders.put(context, count(context, List.copyOf(entries), routes)));
        }

        /** Returns the counts for one of the filters that were given to the constructor. */
        ToLongFunction<Membership> of(NeighborSnapshot peer, List<Membership> entries) {
            var context = MatchContext.of(peer);
            Map<Membership, Long> all = ofAllSenders.getOrDefault(context, Map.of());
            Map<Membership, Long> own = count(context, entries, bySender.getOrDefault(peer.address(), Map.of()));
            return entry -> all.getOrDefault(entry, 0L) - own.getOrDefault(entry, 0L);
        }

        private Map<Membership, Long> count(MatchContext context, List<Membership> entries, Map<Route, Long> routes) {
            Map<Membership, Long> counts = new HashMap<>();
            List<Route> carried = routes.keySet().stream()
                    .filter(route -> context.families.contains(route.family()))
                    .toList();
            scratch.match(
                    context.profile,
                    entries,
                    carried,
                    (route, entry) -> counts.merge(entry, routes.getOrDefault(route, 0L), Long::sum));
            return counts;
        }
    }
}

package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.Route;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;

/** For each neighbor, the number of its best paths by what filters match on: family, origin and communities. */
record SenderCounts(Map<InetAddress, Map<Route, Long>> bySender) {

    /** Walks the whole Loc-RIB. */
    static SenderCounts of(Routing routing) {
        Map<InetAddress, Map<Route, Long>> senders = new HashMap<>();
        RibWalk walk = routing.ask(reflector -> reflector.walk(any -> true));
        while (!walk.isDone()) {
            routing.ask(reflector -> walk.countBySender())
                    .forEach((key, n) -> senders.computeIfAbsent(key.sender(), first -> new HashMap<>())
                            .merge(key.route(), (long) n, Long::sum));
        }
        return new SenderCounts(senders);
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

        PerEntry(ScratchEngine scratch, SenderCounts routeCounts, Map<NeighborSnapshot, List<Membership>> filters) {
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

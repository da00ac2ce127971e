package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.Route;
import io.xrtc.server.routing.NeighborSnapshot;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;

/** How many routes each entry draws by itself: best paths of other peers, in the families of the entry's peer. */
final class EntryRouteCounts {
    /** Peers that agree in this draw the same routes by the same entry, so it is tried once for all of them. */
    private record Outlook(PeerProfile profile, Set<Family> families) {
        static Outlook of(NeighborSnapshot peer) {
            return new Outlook(peer.profile(), peer.families());
        }
    }

    private final ScratchEngine trial;
    private final Map<InetAddress, Map<Route, Long>> bySender;
    private final Map<Outlook, Map<Membership, Long>> ofAllSenders = new HashMap<>();

    EntryRouteCounts(ScratchEngine trial, RouteCounts census, Map<NeighborSnapshot, List<Membership>> filters) {
        this.trial = trial;
        this.bySender = census.bySender();
        Map<Route, Long> routes = new HashMap<>();
        bySender.values().forEach(sent -> sent.forEach((route, n) -> routes.merge(route, n, Long::sum)));
        Map<Outlook, Set<Membership>> asked = new HashMap<>();
        filters.forEach((peer, entries) -> asked.computeIfAbsent(Outlook.of(peer), first -> new HashSet<>())
                .addAll(entries));
        asked.forEach((outlook, entries) -> ofAllSenders.put(outlook, count(outlook, List.copyOf(entries), routes)));
    }

    /** Returns the counts for one of the filters that this was made with. */
    ToLongFunction<Membership> of(NeighborSnapshot peer, List<Membership> entries) {
        var outlook = Outlook.of(peer);
        Map<Membership, Long> all = ofAllSenders.getOrDefault(outlook, Map.of());
        Map<Membership, Long> own = count(outlook, entries, bySender.getOrDefault(peer.address(), Map.of()));
        return entry -> all.getOrDefault(entry, 0L) - own.getOrDefault(entry, 0L);
    }

    private Map<Membership, Long> count(Outlook outlook, List<Membership> entries, Map<Route, Long> routes) {
        Map<Membership, Long> counts = new HashMap<>();
        List<Route> carried = routes.keySet().stream()
                .filter(route -> outlook.families.contains(route.family()))
                .toList();
        trial.match(
                outlook.profile,
                entries,
                carried,
                (route, entry) -> counts.merge(entry, routes.getOrDefault(route, 0L), Long::sum));
        return counts;
    }
}

package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.PeerSet;
import io.xrtc.core.Route;
import io.xrtc.core.community.Community;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code audit}: memberships that match no route, routes that no peer imports, and unfiltered peers.
 *
 * @param idleEntries filter entries that match no route of another peer
 * @param unwantedRoutes routes that no filter lets through but that of their sender, the most numerous first
 * @param undrawnDemand peers with memberships that {@code advertise = "targets"} cannot advertise to another neighbor
 * @param loopedRoutes the number of each peer's routes that each loop check drops
 * @param hiddenRoutes the routes that a peer lacks because the best path hides one that its filter permits
 * @param limitedTargets the targets at or near their route limit
 * @param findings mistyped imports, leaks, and peers that flap or are at a limit
 */
public record Audit(
        TruncatedList<IdleEntry> idleEntries,
        TruncatedList<UnwantedRoutes> unwantedRoutes,
        TruncatedList<UnfilteredPeer> unfilteredPeers,
        TruncatedList<UnderservedPeer> undrawnDemand,
        TruncatedList<LoopedRouteCount> loopedRoutes,
        TruncatedList<HiddenRoutes> hiddenRoutes,
        TruncatedList<LimitedTarget> limitedTargets,
        TruncatedList<Finding> findings) {
    /** An older server's answer has no findings. */
    public Audit {
        findings = Objects.requireNonNullElse(findings, TruncatedList.whole(List.of()));
    }

    /** A filter entry, and the peer that has it. */
    public record IdleEntry(String peer, String entry) {}

    /** Routes that no filter can tell apart, and their number. */
    public record UnwantedRoutes(String family, @Nullable Long originAs, List<String> communities, long routes) {}

    /** A peer that gets every VPN, and why. */
    public record UnfilteredPeer(String peer, String description, String reason) {}

    /** A peer that may lack routes, the reason, and the remedy. */
    public record UnderservedPeer(String peer, String reason, String mend) {}

    /**
     * The routes that a peer announces now, and one check drops.
     *
     * @param complete false if there were more than are counted
     */
    public record LoopedRouteCount(String peer, String check, String cause, int routes, boolean complete) {}

    /** The number of a peer's hidden routes, and one of them. */
    public record HiddenRoutes(String peer, long routes, String example) {
        private HiddenRoutes plus(HiddenRoutes more) {
            return new HiddenRoutes(peer, routes + more.routes, example);
        }
    }

    /** Audits a running reflector, and lists at most {@code limit} findings of each kind. */
    public static Audit of(Routing routing, Config config, List<Finding> ofPeers, int limit) {
        FilterSnapshot current = FilterSnapshot.of(routing);
        SenderCounts routeCounts = SenderCounts.of(routing);
        Map<NeighborSnapshot, List<Membership>> filters = current.entriesByPeer();
        var findings = new AuditFindings(routeCounts, ofPeers);
        var entryCounts = new SenderCounts.PerEntry(ScratchEngine.of(config), routeCounts, filters);
        TruncatedList<IdleEntry> idle = idle(entryCounts, filters, findings, limit);
        return new Audit(
                idle,
                TruncatedList.of(unwanted(current, routeCounts), limit),
                TruncatedList.of(unfiltered(filters), limit),
                TruncatedList.of(underserved(routing, current), limit),
                TruncatedList.of(looped(routing), limit),
                TruncatedList.of(hidden(routing), limit),
                TruncatedList.of(routing.ask(LimitedTarget::all), limit),
                findings.sorted(limit));
    }

    private static TruncatedList<IdleEntry> idle(
            SenderCounts.PerEntry entryCounts,
            Map<NeighborSnapshot, List<Membership>> filters,
            AuditFindings findings,
            int limit) {
        List<IdleEntry> idle = new ArrayList<>();
        int total = 0;
        for (Map.Entry<NeighborSnapshot, List<Membership>> filter : filters.entrySet()) {
            ToLongFunction<Membership> matched = entryCounts.of(filter.getKey(), filter.getValue());
            List<Membership> unmatched = filter.getValue().stream()
                    .filter(entry -> matched.applyAsLong(entry) == 0)
                    .toList();
            findings.addIdle(filter.getKey(), unmatched, filter.getValue());
            for (Membership entry : unmatched) {
                if (++total <= limit) {
                    idle.add(new IdleEntry(filter.getKey().toString(), entry.toString()));
                }
            }
        }
        return new TruncatedList<>(total, idle);
    }

    private static List<UnwantedRoutes> unwanted(FilterSnapshot current, SenderCounts routeCounts) {
        Map<Peer, InetAddress> addresses = new HashMap<>();
        Map<Peer, Set<Family>> families = new HashMap<>();
        for (NeighborSnapshot peer : current.peers()) {
            addresses.put(peer.peer(), peer.address());
            families.put(peer.peer(), peer.families());
        }
        Map<Route, Long> unwanted = new HashMap<>();
        var audience = new PeerSet();
        routeCounts
                .bySender()
                .forEach((sender, sent) -> sent.forEach((route, routes) -> {
                    boolean wanted = current.snapshot().audience(route, audience).toList().stream()
                            .anyMatch(peer -> !sender.equals(addresses.get(peer))
                                    && families.getOrDefault(peer, Set.of()).contains(route.family()));
                    if (!wanted) {
                        unwanted.merge(route, routes, Long::sum);
                    }
                }));
        return unwanted.entrySet().stream()
                .map(each -> new UnwantedRoutes(
                        each.getKey().family().toString(),
                        PathView.originOf(each.getKey()),
                        each.getKey().communities().all().stream()
                                .map(Community::toString)
                                .toList(),
                        each.getValue()))
                .sorted(Comparator.comparingLong(UnwantedRoutes::routes)
                        .reversed()
                        .thenComparing(UnwantedRoutes::toString))
                .toList();
    }

    private static List<UnfilteredPeer> unfiltered(Map<NeighborSnapshot, List<Membership>> filters) {
        List<UnfilteredPeer> unfiltered = new ArrayList<>();
        filters.forEach((peer, entries) -> whyUnfiltered(peer, entries)
                .ifPresent(reason -> unfiltered.add(
                        new UnfilteredPeer(peer.toString(), peer.settings().description(), reason))));
        return unfiltered;
    }

    private static List<UnderservedPeer> underserved(Routing routing, FilterSnapshot current) {
        if (current.peers().stream().noneMatch(peer -> peer.settings().advertisesTargets())) {
            return List.of();
        }
        return current.peers().stream()
                .flatMap(peer -> routing
                        .ask(reflector -> reflector.unmetDemand(peer.address()))
                        .map(demand -> new UnderservedPeer(peer.toString(), demand.reason(), demand.mend()))
                        .stream())
                .toList();
    }

    private static Optional<String> whyUnfiltered(NeighborSnapshot peer, List<Membership> entries) {
        if (peer.families().stream().noneMatch(Family::isVpn)) {
            return Optional.empty();
        }
        if (peer.profile().forms().isEmpty()) {
            return Optional.of("its session has neither rtc nor extra-rtc, and it has no static-membership");
        }
        return entries.stream()
                .filter(entry -> entry.length() <= Form.RTC.minLength())
                .findFirst()
                .map(entry -> "it asks for \"" + entry + "\"");
    }

    private static List<HiddenRoutes> hidden(Routing routing) {
        Map<String, HiddenRoutes> byPeer = new TreeMap<>();
        RibWalk walk = RouteQuery.walk(routing, Optional.empty());
        while (!walk.isDone()) {
            routing.ask(reflector -> walk.hidden()).forEach((address, names) -> {
                var found = new HiddenRoutes(
                        Addresses.text(address), names.size(), names.iterator().next());
                byPeer.merge(found.peer, found, HiddenRoutes::plus);
            });
        }
        return List.copyOf(byPeer.values());
    }

    private static List<LoopedRouteCount> looped(Routing routing) {
        return routing.ask(reflector -> reflector.looped().entrySet().stream()
                .flatMap(peer -> peer.getValue().counts().stream()
                        .map(count -> new LoopedRouteCount(
                                Addresses.text(peer.getKey()),
                                count.cause().toString(),
                                count.cause().cause(),
                                count.routes(),
                                count.complete())))
                .toList());
    }
}

package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.PeerSet;
import io.xrtc.core.Route;
import io.xrtc.core.community.Community;
import io.xrtc.server.config.Config;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What is asked for in vain, what is sent to us in vain, and who gains nothing from being filtered.
 *
 * @param idleEntries entries that draw no route of another peer
 * @param unwantedRoutes routes that no filter lets through but that of their sender, the most numerous first
 * @param undrawnDemand peers that want more than {@code advertise = "targets"} draws from another
 * @param loopedRoutes what each loop check drops of each peer's routes
 */
public record Audit(
        TruncatedList<Idle> idleEntries,
        TruncatedList<Unwanted> unwantedRoutes,
        TruncatedList<Unfiltered> unfilteredPeers,
        TruncatedList<Undrawn> undrawnDemand,
        TruncatedList<LoopCheck.Total> loopedRoutes) {
    /** An entry, and whose it is. */
    public record Idle(String peer, String entry) {}

    /** Routes that no filter can tell apart, and their number. */
    public record Unwanted(String family, @Nullable Long originAs, List<String> communities, long routes) {}

    /** A peer that gets every VPN, and why. */
    public record Unfiltered(String peer, String description, String reason) {}

    /** A peer that may lack routes, why, and what to do. */
    public record Undrawn(String peer, String reason, String mend) {}

    /** Audits a running reflector, and keeps so many findings of each kind. */
    public static Audit of(Routing routing, Config config, int limit) {
        FilterSnapshot moment = FilterSnapshot.of(routing);
        RouteCounts census = RouteCounts.take(routing, Set.of());
        Map<NeighborSnapshot, List<Membership>> filters = new LinkedHashMap<>();
        moment.peers().forEach(peer -> filters.put(peer, moment.entries(peer)));
        return new Audit(
                idle(new EntryRouteCounts(ScratchEngine.of(config), census, filters), filters, limit),
                TruncatedList.of(unwanted(moment, census), limit),
                TruncatedList.of(unfiltered(filters), limit),
                TruncatedList.of(undrawn(routing, moment), limit),
                TruncatedList.of(LoopCheck.totals(routing), limit));
    }

    private static TruncatedList<Idle> idle(
            EntryRouteCounts draws, Map<NeighborSnapshot, List<Membership>> filters, int limit) {
        List<Idle> idle = new ArrayList<>();
        int total = 0;
        for (Map.Entry<NeighborSnapshot, List<Membership>> filter : filters.entrySet()) {
            ToLongFunction<Membership> drawn = draws.of(filter.getKey(), filter.getValue());
            for (Membership entry : filter.getValue()) {
                if (drawn.applyAsLong(entry) == 0 && ++total <= limit) {
                    idle.add(new Idle(filter.getKey().toString(), entry.toString()));
                }
            }
        }
        return new TruncatedList<>(total, idle);
    }

    private static List<Unwanted> unwanted(FilterSnapshot moment, RouteCounts census) {
        Map<Peer, InetAddress> addresses = new HashMap<>();
        Map<Peer, Set<Family>> families = new HashMap<>();
        for (NeighborSnapshot peer : moment.peers()) {
            addresses.put(peer.peer(), peer.address());
            families.put(peer.peer(), peer.families());
        }
        Map<Route, Long> unwanted = new HashMap<>();
        var audience = new PeerSet();
        census.bySender()
                .forEach((sender, sent) -> sent.forEach((route, routes) -> {
                    boolean wanted = moment.snapshot().audience(route, audience).toList().stream()
                            .anyMatch(peer -> !sender.equals(addresses.get(peer))
                                    && families.getOrDefault(peer, Set.of()).contains(route.family()));
                    if (!wanted) {
                        unwanted.merge(route, routes, Long::sum);
                    }
                }));
        return unwanted.entrySet().stream()
                .map(each -> new Unwanted(
                        each.getKey().family().toString(),
                        PathView.originOf(each.getKey()),
                        each.getKey().communities().all().stream()
                                .map(Community::toString)
                                .toList(),
                        each.getValue()))
                .sorted(Comparator.comparingLong(Unwanted::routes).reversed().thenComparing(Unwanted::toString))
                .toList();
    }

    private static List<Unfiltered> unfiltered(Map<NeighborSnapshot, List<Membership>> filters) {
        List<Unfiltered> unfiltered = new ArrayList<>();
        filters.forEach((peer, entries) -> whyItGetsAll(peer, entries)
                .ifPresent(reason -> unfiltered.add(
                        new Unfiltered(peer.toString(), peer.settings().description(), reason))));
        return unfiltered;
    }

    private static List<Undrawn> undrawn(Routing routing, FilterSnapshot moment) {
        if (moment.peers().stream().noneMatch(peer -> peer.settings().advertisesTargets())) {
            return List.of();
        }
        return moment.peers().stream()
                .flatMap(peer -> routing
                        .ask(reflector -> reflector.unmetDemand(peer.address()))
                        .map(demand -> new Undrawn(peer.toString(), demand.reason(), demand.mend()))
                        .stream())
                .toList();
    }

    private static Optional<String> whyItGetsAll(NeighborSnapshot peer, List<Membership> entries) {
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
}

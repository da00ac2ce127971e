package io.xrtc.server.query;

import static java.util.function.Predicate.not;

import io.xrtc.core.Membership;
import io.xrtc.core.community.Community;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.routing.NeighborSnapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Looks through all VPNs for mistyped imports and leaks, by their best paths. {@code show vpn} looks closer at one. */
final class AuditFindings {
    /** Each costs some hundred look-ups, and so many idle entries are no slips of the finger. */
    private static final int MAX_IDLE_ENTRIES = 10_000;

    /** For each target as it prints, the routes that each peer sends with it. */
    private final Map<String, Map<String, Long>> exports = new HashMap<>();

    private final List<Finding> found;
    private int idleEntries;

    AuditFindings(SenderCounts routeCounts, List<Finding> ofPeers) {
        found = new ArrayList<>(ofPeers);
        routeCounts.bySender().forEach((address, sent) -> {
            String sender = Addresses.text(address);
            sent.forEach((route, routes) -> route.communities().all().stream()
                    .filter(Community::isRouteTarget)
                    .forEach(target -> exports.computeIfAbsent(target.toString(), first -> new HashMap<>())
                            .merge(sender, routes, Long::sum)));
        });
        exports.forEach((target, sent) -> found.addAll(RouteLeaks.in(target, sent)));
    }

    /** Takes the entries of a peer's filter that match no route of another peer. */
    void addIdle(NeighborSnapshot peer, List<Membership> idle, List<Membership> filter) {
        if (idle.isEmpty() || idleEntries >= MAX_IDLE_ENTRIES) {
            return;
        }
        Set<String> imported = filter.stream().map(Membership::communityText).collect(Collectors.toSet());
        for (Membership entry : idle) {
            if (entry.length() == entry.form().maxLength() && ++idleEntries <= MAX_IDLE_ENTRIES) {
                addTypo(peer.toString(), entry.community().first(), imported);
            }
        }
    }

    TruncatedList<Finding> sorted(int limit) {
        return Finding.sorted(found, limit);
    }

    /** The likeliest meaning is a target that the peer exports itself, and else the one with the most senders. */
    private void addTypo(String peer, Community typed, Set<String> imported) {
        if (!othersExporting(typed.toString(), peer).isEmpty()) {
            return;
        }
        List<String> similar =
                TargetTypos.texts(typed).stream().filter(exports::containsKey).toList();
        if (!TargetTypos.isLikelySlip(senders(typed.toString()).containsKey(peer), similar.size())) {
            return;
        }
        similar.stream()
                .filter(meant -> !TargetTypos.differInOnlyDigit(typed.toString(), meant))
                .filter(meant -> !imported.contains(meant)
                        && senders(meant).keySet().stream().anyMatch(not(peer::equals)))
                .max(Comparator.<String, Boolean>comparing(
                                meant -> senders(meant).containsKey(peer))
                        .thenComparingInt(meant -> senders(meant).size())
                        .thenComparing(Comparator.reverseOrder()))
                .ifPresent(meant -> found.add(VpnFindings.mistypedImport(
                        peer, typed, meant, VpnFindings.some(othersExporting(meant, peer)))));
    }

    private Map<String, Long> senders(String target) {
        return exports.getOrDefault(target, Map.of());
    }

    private Set<String> othersExporting(String target, String peer) {
        return senders(target).keySet().stream()
                .filter(sender -> !sender.equals(peer))
                .collect(Collectors.toSet());
    }
}

package io.xrtc.server.query;

import static java.util.stream.Collectors.toSet;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.core.community.Community;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.query.Finding.FindingKind;
import io.xrtc.server.query.VpnDeliveries.Delivery;
import io.xrtc.server.query.VpnView.VpnReceiver;
import io.xrtc.server.query.VpnView.VpnSender;
import io.xrtc.server.text.Shell;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects what looks wrong with one VPN. */
final class VpnFindings {
    private static final int MAX_NAMED = 5;

    private final String target;
    private final List<VpnSender> senders;
    private final Set<String> exporters;
    private final Set<String> askers;

    /** The askers, and those that get its routes without asking. */
    private final Set<String> receivers;

    private final List<Finding> found = new ArrayList<>();

    VpnFindings(String target, List<VpnSender> senders, List<VpnReceiver> receivers) {
        this.target = target;
        this.senders = senders;
        this.exporters = senders.stream().map(VpnSender::peer).collect(toSet());
        this.askers = receivers.stream()
                .filter(VpnReceiver::asks)
                .map(VpnReceiver::peer)
                .collect(toSet());
        this.receivers = receivers.stream().map(VpnReceiver::peer).collect(toSet());
        Map<String, Long> sent = new HashMap<>();
        senders.forEach(sender -> sent.put(sender.peer(), sender.routes() + sender.refused()));
        found.addAll(RouteLeaks.in(target, sent));
    }

    static Finding mistypedImport(String peer, Object typed, Object meant, String exporters) {
        return FindingKind.MISTYPED_IMPORT.of(
                peer,
                typed,
                peer + " imports " + typed + ", which no other peer exports; it may mean " + meant + ", exported by "
                        + exporters,
                "rtc show filters " + peer);
    }

    /** Returns the first few peers, and the number of the others. */
    static String some(Set<String> peers) {
        List<String> first = peers.stream()
                .sorted(Comparator.comparing(Addresses::parse, Addresses.ORDER))
                .limit(MAX_NAMED)
                .toList();
        return String.join(", ", first)
                + (peers.size() > MAX_NAMED ? " and " + (peers.size() - MAX_NAMED) + " more" : "");
    }

    /**
     * Targets are often numbered in a row, so a similar one proves nothing. It counts only where one side of it leads
     * nowhere, and would lead somewhere under the other spelling.
     */
    void addTypos(Map<Community, Set<InetAddress>> imports, Map<Community, Set<InetAddress>> exports) {
        Set<Community> similar = new HashSet<>(imports.keySet());
        similar.addAll(exports.keySet());
        for (Community other : similar) {
            Set<String> importing = names(imports.getOrDefault(other, Set.of()));
            Set<String> exporting = names(exports.getOrDefault(other, Set.of()));
            for (String peer : importing) {
                if (TargetTypos.isLikelySlip(exporting.contains(peer), exports.size())
                        && !hasOther(exporting, peer)
                        && !receivers.contains(peer)
                        && hasOther(exporters, peer)) {
                    found.add(mistypedImport(peer, other, target, others(exporters, peer)));
                }
            }
            for (String peer : exporting) {
                if (importing.isEmpty() && !exporters.contains(peer) && askers.contains(peer)) {
                    String text = peer + " imports " + target + " but exports " + other + ", which no peer imports";
                    found.add(FindingKind.MISTYPED_EXPORT.of(peer, other, text, "rtc show vpn " + Shell.word(other)));
                }
            }
            if (exporters.size() <= 1 && TargetTypos.isLikelySlip(!exporters.isEmpty(), exports.size())) {
                addOwnTypo(other, importing, exporting);
            }
        }
        if (exporters.isEmpty() && askers.isEmpty()) {
            addUnknown(similar.stream()
                    .map(Community::toString)
                    .sorted()
                    .limit(MAX_NAMED)
                    .toList());
        }
    }

    private void addUnknown(List<String> similar) {
        String hint = similar.isEmpty() ? "" : "; similar and in use: " + String.join(", ", similar);
        String text = "no peer that is up exports or imports " + target + hint;
        found.add(FindingKind.UNKNOWN_TARGET.of(null, target, text, "rtc audit"));
    }

    /** The target that was asked about may itself be the slip. */
    private void addOwnTypo(Community other, Set<String> importing, Set<String> exporting) {
        for (String peer : askers) {
            if (!hasOther(exporters, peer) && !importing.contains(peer) && hasOther(exporting, peer)) {
                found.add(mistypedImport(peer, target, other, others(exporting, peer)));
            }
        }
    }

    void addOneSided() {
        if (exporters.isEmpty() && !askers.isEmpty()) {
            String text = "no peer exports " + target + ", which is imported by " + some(askers);
            found.add(FindingKind.NOT_EXPORTED.of(null, target, text, null));
        }
        if (!exporters.isEmpty() && receivers.stream().noneMatch(peer -> hasOther(exporters, peer))) {
            String text = target + " is exported by " + some(exporters) + ", and no other peer imports it";
            found.add(FindingKind.NOT_IMPORTED.of(null, target, text, null));
            return;
        }
        for (VpnSender sender : senders) {
            if (!receivers.contains(sender.peer()) && hasOther(exporters, sender.peer())) {
                String text = sender.peer() + " exports " + target + " and does not import it, as a spoke may";
                found.add(FindingKind.EXPORT_ONLY.of(sender.peer(), target, text, "rtc show filters " + sender.peer()));
            }
        }
    }

    void addLimits(List<LimitedTarget> limited) {
        for (LimitedTarget each : limited) {
            long refused = each.refused().stream()
                    .mapToLong(LimitedTarget.RefusedFromPeer::routes)
                    .sum();
            Set<String> from = each.refused().stream()
                    .map(LimitedTarget.RefusedFromPeer::peer)
                    .collect(toSet());
            String text = each.target() + " has " + Plural.of(each.routes(), "route") + ", and its limit is "
                    + each.maxRoutes()
                    + (refused == 0 ? "" : ", which refuses " + Plural.of(refused, "route") + " from " + some(from));
            found.add(FindingKind.TARGET_LIMIT.of(null, each.target(), text, null));
        }
    }

    void addDefaultRoute(InetAddress sender, @Nullable String route) {
        if (route != null) {
            String peer = Addresses.text(sender);
            found.add(FindingKind.DEFAULT_ROUTE.of(peer, target, peer + " sends a default route, " + route, null));
        }
    }

    void addMissing(Delivery to) {
        String peer = to.peer.toString();
        if (to.hidden > 0) {
            String text = peer + " lacks " + Plural.of(to.hidden, "route") + " whose best path it does not import;"
                    + " best-per-filter would send it another";
            found.add(FindingKind.HIDDEN.of(peer, target, text, explain(peer, to.hiddenExample)));
        }
        if (to.withheld > 0 && askers.contains(peer)) {
            String text = peer + " asks for " + Plural.of(to.withheld, "route")
                    + " that its session or its settings withhold";
            found.add(FindingKind.WITHHELD.of(peer, target, text, explain(peer, to.withheldExample)));
        }
    }

    void addAll(List<Finding> more) {
        found.addAll(more);
    }

    TruncatedList<Finding> sorted(int limit) {
        return Finding.sorted(found, limit);
    }

    private static String explain(String peer, String route) {
        return "rtc explain " + peer + " " + Shell.word(route);
    }

    private static boolean hasOther(Set<String> peers, String peer) {
        return peers.size() > (peers.contains(peer) ? 1 : 0);
    }

    private static String others(Set<String> peers, String peer) {
        return some(peers.stream().filter(each -> !each.equals(peer)).collect(toSet()));
    }

    private static Set<String> names(Set<InetAddress> peers) {
        return peers.stream().map(Addresses::text).collect(toSet());
    }
}

package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.CommunityRange;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.policy.NlriConditions;
import io.xrtc.server.policy.TargetLimit;
import io.xrtc.server.query.VpnDeliveries.Delivery;
import io.xrtc.server.query.VpnRoutes.RouteKind;
import io.xrtc.server.query.VpnRoutes.SentRoutes;
import io.xrtc.server.query.VpnView.VpnReceiver;
import io.xrtc.server.query.VpnView.VpnSender;
import io.xrtc.server.routing.FamilyCounters;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.session.PeerStatus;
import io.xrtc.server.session.Sessions;
import io.xrtc.server.text.MembershipText;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Answers {@code show vpn}. An instance holds what was read for one request. */
public final class VpnQuery {
    private static final int PEERS_PER_QUESTION = 256;

    private final Sessions sessions;
    private final Routing routing;
    private final Config config;
    private final CommunityRange target;

    /** The target, unless a range was asked about. */
    private final Optional<Community> whole;

    private final Set<Community> typos;
    private final FilterSnapshot current;
    private final VpnRoutes routes;
    private final VpnDeliveries deliveries;
    private final List<LimitedTarget> limited;

    /** The peers that ask for each target that is one slip away. */
    private final Map<Community, Set<InetAddress>> similarImports = new HashMap<>();

    private VpnQuery(Sessions sessions, Routing routing, CommunityRange target) {
        this.sessions = sessions;
        this.routing = routing;
        this.config = sessions.config();
        this.target = target;
        this.whole = Optional.of(target.prefixes().get(0))
                .filter(first -> target.prefixes().size() == 1 && first.isWhole())
                .map(CommunityPrefix::first);
        this.typos = whole.map(TargetTypos::of).orElse(Set.of());
        this.current = FilterSnapshot.of(routing);
        List<NlriConditions> conditions = current.peers().stream()
                .flatMap(peer -> peer.settings().policyOut().nlriConditions().stream())
                .distinct()
                .toList();
        this.routes = new VpnRoutes(routing, target, typos, conditions);
        this.deliveries = new VpnDeliveries(current, routes);
        this.limited = routing.ask(LimitedTarget::all).stream()
                .filter(each -> target.matches(Community.parse(each.target())))
                .toList();
    }

    /**
     * Returns the VPN of a target or a range, with at most {@code limit} items in each list.
     *
     * @throws IllegalArgumentException if no membership can name it
     */
    public static VpnView view(Sessions sessions, Routing routing, String target, int limit) {
        return new VpnQuery(sessions, routing, parse(target)).view(limit);
    }

    private static CommunityRange parse(String target) {
        try {
            return CommunityBits.parse(target);
        } catch (IllegalArgumentException unreadable) {
            String cause = String.valueOf(unreadable.getMessage());
            throw cause.endsWith("?")
                    ? unreadable
                    : new IllegalArgumentException(cause + "; a VPN is named as in target:65000:1", unreadable);
        }
    }

    private VpnView view(int limit) {
        List<VpnSender> senders = senders();
        List<VpnReceiver> receivers = current.peers().stream()
                .flatMap(peer -> receiver(peer).stream())
                .sorted(Comparator.comparing(receiver -> !receiver.asks()))
                .toList();
        var findings = new VpnFindings(target.toString(), senders, receivers);
        findings.addTypos(similarImports, routes.similar);
        findings.addOneSided();
        findings.addLimits(limited);
        routes.senders.forEach((sender, sent) -> findings.addDefaultRoute(sender, sent.defaultRoute));
        current.peers().forEach(peer -> findings.addMissing(deliveries.to(peer)));
        findings.addAll(sessionFindings(senders, receivers));
        return new VpnView(
                target.toString(),
                routes.kinds().stream().mapToLong(RouteKind::routes).sum(),
                senders.stream().mapToLong(VpnSender::routes).sum(),
                whole.map(config.targetLimits()::of).map(TargetLimit::maxRoutes).orElse(null),
                TruncatedList.of(senders, limit),
                TruncatedList.of(receivers, limit),
                findings.sorted(limit));
    }

    /** A peer whose routes the limit has all refused is a sender too. */
    private List<VpnSender> senders() {
        Map<InetAddress, Long> refused = new HashMap<>();
        limited.stream()
                .flatMap(each -> each.refused().stream())
                .forEach(from -> refused.merge(Addresses.parse(from.peer()), from.routes(), Long::sum));
        Set<InetAddress> addresses = new TreeSet<>(Addresses.ORDER);
        addresses.addAll(routes.senders.keySet());
        addresses.addAll(refused.keySet());
        return addresses.stream()
                .map(address -> sender(address, refused.getOrDefault(address, 0L)))
                .sorted(Comparator.comparingLong(sender -> -sender.routes() - sender.refused()))
                .toList();
    }

    private VpnSender sender(InetAddress address, long refused) {
        SentRoutes sent = routes.senders.getOrDefault(address, new SentRoutes());
        return new VpnSender(
                Addresses.text(address),
                sessions.status(address).map(PeerStatus::description).orElse(""),
                FamilyNames.names(sent.families, config.codePoints()),
                sent.paths,
                sent.best,
                refused);
    }

    private Optional<VpnReceiver> receiver(NeighborSnapshot peer) {
        List<Membership> entries = current.entries(peer);
        entries.stream()
                .filter(entry -> entry.length() == entry.form().maxLength())
                .map(entry -> entry.community().first())
                .filter(typos::contains)
                .forEach(other -> similarImports
                        .computeIfAbsent(other, first -> new LinkedHashSet<>())
                        .add(peer.address()));
        Optional<Membership> entry = entries.stream()
                .filter(each -> target.prefixes().stream().anyMatch(key -> CommunityBits.overlap(each, key)))
                .max(Comparator.comparingInt(Membership::length));
        Delivery gets = deliveries.to(peer);
        String how;
        if (entry.isPresent()) {
            how = entry.get().length() > entry.get().form().minLength() ? "entry" : "default";
        } else if (peer.profile().forms().isEmpty() && peer.families().stream().anyMatch(Family::isVpn)) {
            how = "unfiltered";
        } else if (gets.routes > 0) {
            how = "other-target";
        } else {
            return Optional.empty();
        }
        return Optional.of(new VpnReceiver(
                peer.toString(),
                peer.settings().description(),
                how,
                entry.map(MembershipText::of).orElse(null),
                gets.routes,
                gets.hidden,
                gets.withheld));
    }

    private List<Finding> sessionFindings(List<VpnSender> senders, List<VpnReceiver> receivers) {
        List<PeerStatus> members = Stream.concat(
                        senders.stream().map(VpnSender::peer),
                        receivers.stream().filter(VpnReceiver::asks).map(VpnReceiver::peer))
                .distinct()
                .flatMap(peer -> sessions.status(Addresses.parse(peer)).stream())
                .toList();
        List<Finding> found = new ArrayList<>();
        for (List<PeerStatus> some : Batches.of(members, PEERS_PER_QUESTION)) {
            List<List<FamilyCounters>> counts = routing.ask(reflector -> some.stream()
                    .map(peer -> reflector.familyCounters(peer.address()))
                    .toList());
            for (int i = 0; i < some.size(); i++) {
                long received = counts.get(i).stream()
                        .mapToLong(FamilyCounters::received)
                        .sum();
                found.addAll(PeerFindings.ofSession(some.get(i), received));
            }
        }
        return found;
    }
}

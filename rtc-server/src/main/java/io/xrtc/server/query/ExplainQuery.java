package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.Route;
import io.xrtc.core.Snapshot;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.rib.AdjRibOut.Withheld;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.Destination;
import io.xrtc.server.rib.PathSelection;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Answers {@code explain}: why a route is advertised to a peer, or is not. The code that sends the route decides; this
 * class only puts the decision into words.
 */
public final class ExplainQuery {
    /** An address may lie under the default route of every VPN. */
    private static final int MAX_EXPLAINED = 25;

    private final Routing routing;
    private final ScratchEngine scratch;
    private final CommunityAttributes codec;

    /** A route and a peer, read in one step of the routing thread. */
    private record RouteAndFilter(FilterSnapshot current, Optional<Destination> destination) {}

    public ExplainQuery(Routing routing, Config config) {
        this.routing = routing;
        this.scratch = ScratchEngine.of(config);
        this.codec = new CommunityAttributes(config.codePoints().xxcAttribute());
    }

    /**
     * Explains the routes that a text names, in any router's spelling.
     *
     * @throws IllegalArgumentException if the text is no route
     * @throws NotFoundException if the Loc-RIB has no such route
     */
    public Explanation explain(InetAddress peer, String text, Optional<Family> family, boolean detail) {
        TruncatedList<RoutePath> routes = new RouteFinder(routing, text, family).find(MAX_EXPLAINED);
        List<Explanation> all = routes.items().stream()
                .flatMap(route -> explain(peer, route, detail).stream())
                .toList();
        if (all.isEmpty()) {
            throw new NotFoundException("the route " + routes.items().get(0).name() + " has just been withdrawn");
        }
        int withdrawn = routes.items().size() - all.size();
        return all.get(0).withOthers(routes.total() - withdrawn, all.subList(1, all.size()));
    }

    private Optional<Explanation> explain(InetAddress peer, RoutePath route, boolean detail) {
        RouteAndFilter read = routing.ask(reflector -> new RouteAndFilter(
                FilterSnapshot.of(reflector, peer), reflector.destination(peer, route.family(), route.nlri())));
        if (read.destination.isEmpty()) {
            return Optional.empty();
        }
        Destination destination = read.destination.get();
        List<RoutePath> ranked =
                destination.paths().stream().map(Destination.RankedPath::path).toList();
        List<DetailedReason> reasons = reasons(read.current, destination, route.family());
        List<Explanation.PathVerdict> verdicts = new ArrayList<>();
        for (int i = 0; i < reasons.size(); i++) {
            verdicts.add(reasons.get(i).toVerdict(PathView.of(ranked.get(i), ranked, codec, detail)));
        }
        boolean pending = destination.pending()
                || destination.advertised() != verdicts.stream().anyMatch(Explanation.PathVerdict::passes);
        return Optional.of(new Explanation(
                Addresses.text(peer),
                route.name(),
                route.family().toString(),
                destination.advertised(),
                pending,
                verdicts,
                Explanation.LoopedPath.find(routing, route.family(), route.name()),
                Explanation.RejectedPath.find(routing, route.family(), route.name()),
                Explanation.OverLimitPath.find(routing, route.family(), route.name()),
                1,
                List.of()));
    }

    private List<DetailedReason> reasons(FilterSnapshot current, Destination destination, Family family) {
        Optional<NeighborSnapshot> session =
                current.peers().stream().filter(NeighborSnapshot::isUp).findAny();
        if (session.isEmpty()) {
            return Collections.nCopies(
                    destination.paths().size(), Reason.NO_SESSION.because("the peer has no session"));
        }
        NeighborSnapshot peer = session.get();
        if (!peer.families().contains(family)) {
            String cause = peer.settings().families().contains(family)
                    ? "the peer did not offer it"
                    : "it is not among the neighbor's families in the config";
            var reason = Reason.FAMILY.because("the session does not carry " + family + ": " + cause);
            return Collections.nCopies(destination.paths().size(), reason);
        }
        List<Membership> entries = current.entries(peer);
        List<DetailedReason> reasons = new ArrayList<>();
        for (Destination.RankedPath candidate : destination.paths()) {
            DetailedReason reason = reasonFor(current.snapshot(), peer, entries, candidate);
            reasons.add(
                    candidate.outranked()
                            ? notBest(reason, destination, peer)
                            : checkSent(reason, candidate, destination, peer));
        }
        return reasons;
    }

    private DetailedReason reasonFor(
            Snapshot snapshot, NeighborSnapshot peer, List<Membership> entries, Destination.RankedPath candidate) {
        AttributeSet path = candidate.path().set();
        Route route = path.route();
        Withheld blockedBy = candidate.withheld();
        if (blockedBy != Withheld.OWN_ROUTE && !snapshot.permits(peer.peer(), route)) {
            return new NearMiss(scratch, peer.profile(), entries, route).find();
        }
        List<Membership> matching = scratch.matching(peer.profile(), NearMiss.related(entries, route), route);
        if (blockedBy != null) {
            return withheld(blockedBy, candidate.path(), peer).withMatching(matching);
        }
        String stale = path.isLongLivedStale() ? "; it is long-lived stale, and loses to any fresh path" : "";
        String remarks = stale + PolicyOutText.metrics(candidate.path(), peer.updateGroup());
        if (!peer.profile().constrains(route.family())) {
            return Reason.UNFILTERED.because("the peer is not filtered in " + route.family() + remarks);
        }
        return matching.isEmpty()
                ? Reason.UNNAMED.because(
                        "no RTC membership can name such a route, so it goes to every RTC peer" + remarks)
                : Reason.ENTRY.because("the peer asks for it" + remarks).withMatching(matching);
    }

    private DetailedReason withheld(Withheld blockedBy, RoutePath path, NeighborSnapshot peer) {
        return switch (blockedBy) {
            case OWN_ROUTE -> Reason.OWN_ROUTE.because("the peer sent it itself");
            case FILTER ->
                Reason.WAITING.because(
                        "the filter lets it through, but the peer's routes wait for its End-of-RIB or their turn");
            case REFLECTION ->
                Reason.REFLECTION.because("neither the peer nor the sender, "
                        + Addresses.text(path.set().from()) + ", is a route-reflector-client (RFC 4456)");
            case WELL_KNOWN_COMMUNITY ->
                Reason.WELL_KNOWN_COMMUNITY.because("a well-known community keeps it from such a peer (RFC 1997)");
            case LONG_LIVED_STALE ->
                Reason.LONG_LIVED_STALE.because(
                        "it is long-lived stale, and the session lacks long-lived graceful restart (RFC 9494)");
            case NEXT_HOP ->
                Reason.NEXT_HOP.because("its next hop is IPv6, which the peer does not take in this family (RFC 8950)");
            case ENCODING ->
                Reason.ENCODING.because(
                        "the peer has basic-encodings-only, and the route's NLRI, next hop or tunnel is not basic");
            case POLICY ->
                Reason.POLICY.because(
                        "the peer's policy-out rejects it" + PolicyOutText.rejectingRule(path, peer.updateGroup()));
            case XXC_CAPABILITY ->
                Reason.XXC_CAPABILITY.because(
                        "it has an XXC, the session lacks the XXC capability, and xxc-mode is strict");
        };
    }

    /** A route that passed every rule, and was then not sent, was dropped as its UPDATE was written. */
    private static DetailedReason checkSent(
            DetailedReason reason, Destination.RankedPath path, Destination destination, NeighborSnapshot peer) {
        return reason.reason().passes() && !path.advertised() && !destination.pending()
                ? reason.overruled(
                        Reason.TOO_LONG,
                        "its attributes do not fit in a message of "
                                + peer.updateGroup().maxMessageLength() + " octets")
                : reason;
    }

    private static DetailedReason notBest(DetailedReason otherwise, Destination destination, NeighborSnapshot peer) {
        Family family = destination.paths().get(0).path().family();
        PathSelection selection = peer.updateGroup().pathSelection();
        if (selection.isPerFilter(family)) {
            return otherwise.overruled(
                    Reason.NOT_BEST,
                    "the peer is sent the best " + selection.limit(family)
                            + " of the paths that it may have, and this one ranks lower");
        }
        String winner = Addresses.text(destination.paths().get(0).path().set().from());
        return otherwise.overruled(
                Reason.NOT_BEST,
                "only the best path is sent, which is from " + winner + "; if this one were best, it would be "
                        + (otherwise.reason().passes() ? "sent: " : "withheld: ") + otherwise.detail());
    }
}

package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.Route;
import io.xrtc.core.Snapshot;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.rib.AdjRibOut.Withheld;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.Destination;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Says why a peer has a route, or has not. The verdict is that of the code that sends; this puts it into words. */
public final class ExplainQuery {
    private final Routing routing;
    private final ScratchEngine trial;
    private final CommunityAttributes codec;

    /** A route and a peer, read in one step of the routing thread. */
    private record Evidence(FilterSnapshot moment, Optional<Destination> fate) {}

    public ExplainQuery(Routing routing, Config config) {
        this.routing = routing;
        this.trial = ScratchEngine.of(config);
        this.codec = new CommunityAttributes(config.codePoints().xxcAttribute());
    }

    /**
     * Explains a route, which is written as it is printed.
     *
     * @throws IllegalArgumentException if the text is no route, or names one in several families
     * @throws NotFoundException if we hold no such route
     */
    public Explanation explain(InetAddress peer, String text, Optional<Family> family) {
        RoutePath route = new RouteFinder(routing, text, family).find();
        Evidence evidence = routing.ask(reflector -> new Evidence(
                FilterSnapshot.of(reflector, peer), reflector.destination(peer, route.family(), route.nlri())));
        Destination fate = evidence.fate.orElseThrow(
                () -> new NotFoundException("the route " + route.name() + " has just been withdrawn"));
        List<DetailedReason> findings = findings(evidence.moment, fate, route.family());
        List<Explanation.Verdict> verdicts = new ArrayList<>();
        for (int i = 0; i < findings.size(); i++) {
            verdicts.add(findings.get(i).about(PathView.of(fate.paths().get(i).path(), codec)));
        }
        boolean pending = fate.pending() || fate.advertised() != verdicts.get(0).passes();
        return new Explanation(
                Addresses.text(peer),
                route.name(),
                route.family().toString(),
                fate.advertised(),
                pending,
                verdicts,
                LoopCheck.paths(routing, route.family(), route.name()));
    }

    private List<DetailedReason> findings(FilterSnapshot moment, Destination fate, Family family) {
        Optional<NeighborSnapshot> session =
                moment.peers().stream().filter(NeighborSnapshot::isUp).findAny();
        if (session.isEmpty()) {
            return Collections.nCopies(
                    fate.paths().size(), new DetailedReason(Reason.NO_SESSION, "the peer has no session"));
        }
        NeighborSnapshot peer = session.get();
        if (!peer.families().contains(family)) {
            String cause = peer.settings().families().contains(family)
                    ? "the peer did not offer it"
                    : "it is not among the neighbor's families in the config";
            var finding = new DetailedReason(Reason.FAMILY, "the session does not carry " + family + ": " + cause);
            return Collections.nCopies(fate.paths().size(), finding);
        }
        List<Membership> entries = moment.entries(peer);
        List<DetailedReason> findings = new ArrayList<>();
        for (Destination.Entry ruling : fate.paths()) {
            DetailedReason finding = judge(moment.snapshot(), peer, entries, ruling);
            findings.add(ruling.path().isBest() ? asSent(finding, fate, peer) : beaten(finding, fate));
        }
        return findings;
    }

    private DetailedReason judge(
            Snapshot snapshot, NeighborSnapshot peer, List<Membership> entries, Destination.Entry ruling) {
        AttributeSet path = ruling.path().set();
        Route route = path.route();
        Withheld barrier = ruling.withheld();
        if (barrier != Withheld.OWN_ROUTE && !snapshot.permits(peer.peer(), route)) {
            return new NearMiss(trial, peer.profile(), entries, route).find();
        }
        List<Membership> asking = trial.drawing(peer.profile(), NearMiss.related(entries, route), route);
        if (barrier != null) {
            return withheld(barrier, path, peer).askedBy(asking);
        }
        if (!peer.profile().constrains(route.family())) {
            return new DetailedReason(Reason.UNFILTERED, "the peer is not filtered in " + route.family());
        }
        return asking.isEmpty()
                ? new DetailedReason(
                        Reason.UNNAMED, "no RTC membership can name such a route, so it goes to every RTC peer")
                : new DetailedReason(Reason.ENTRY, "the peer asks for it").askedBy(asking);
    }

    private DetailedReason withheld(Withheld barrier, AttributeSet path, NeighborSnapshot peer) {
        return switch (barrier) {
            case OWN_ROUTE -> new DetailedReason(Reason.OWN_ROUTE, "the peer sent it itself");
            case FILTER ->
                new DetailedReason(
                        Reason.WAITING,
                        "the filter lets it through, but the peer's routes wait for its End-of-RIB or their turn");
            case REFLECTION ->
                new DetailedReason(
                        Reason.REFLECTION,
                        "neither the peer nor the sender, " + Addresses.text(path.from())
                                + ", is a route-reflector-client (RFC 4456)");
            case WELL_KNOWN_COMMUNITY ->
                new DetailedReason(
                        Reason.WELL_KNOWN_COMMUNITY, "a well-known community keeps it from such a peer (RFC 1997)");
            case NEXT_HOP ->
                new DetailedReason(
                        Reason.NEXT_HOP,
                        "its next hop is IPv6, which the peer does not take in this family (RFC 8950)");
            case ENCODING ->
                new DetailedReason(
                        Reason.ENCODING,
                        "the peer has basic-encodings-only, and the route's NLRI, next hop or tunnel is not basic");
            case POLICY -> new DetailedReason(Reason.POLICY, "the peer's policy-out rejects it" + rule(path, peer));
            case XXC_CAPABILITY ->
                new DetailedReason(
                        Reason.XXC_CAPABILITY,
                        "it has an XXC, the session lacks the XXC capability, and xxc-mode is strict");
        };
    }

    private String rule(AttributeSet path, NeighborSnapshot peer) {
        RouteCommunities tags = codec.readAll(path.attributes(), path.route().communities());
        return peer.updateGroup().policy().apply(tags) instanceof RoutePolicy.Result.RejectedRoute reject
                ? ", by " + reject.rule()
                : "";
    }

    /** A route that passed every rule, and was then not sent, was dropped as its UPDATE was written. */
    private static DetailedReason asSent(DetailedReason finding, Destination fate, NeighborSnapshot peer) {
        return finding.reason().passes() && !fate.advertised() && !fate.pending()
                ? finding.overruled(
                        Reason.TOO_LONG,
                        "its attributes do not fit in a message of "
                                + peer.updateGroup().maxMessageLength() + " octets")
                : finding;
    }

    private static DetailedReason beaten(DetailedReason otherwise, Destination fate) {
        String winner = Addresses.text(fate.paths().get(0).path().set().from());
        return otherwise.overruled(
                Reason.NOT_BEST,
                "only the best path is sent, which is from " + winner + "; if this one were best, it would be "
                        + (otherwise.reason().passes() ? "sent: " : "withheld: ") + otherwise.detail());
    }
}

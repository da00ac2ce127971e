package io.xrtc.server.routing;

import io.xrtc.bgp.wire.UpdateContext;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Peering;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.rib.PathSelection;
import io.xrtc.server.rib.UpdateGroup;
import io.xrtc.server.session.NegotiatedCapabilities;
import io.xrtc.server.session.Session;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The config and the negotiated capabilities of one session, and what each part of routing derives from them. */
record SessionParameters(
        Config config, NeighborConfig neighbor, NegotiatedCapabilities negotiated, Peering peering, boolean drained) {
    static SessionParameters of(Config config, Session session) {
        NegotiatedCapabilities negotiated = session.negotiated();
        var peering = new Peering(
                session.config().relation(),
                negotiated.peerAs(),
                negotiated.peerRouterId(),
                session.remoteAddress(),
                session.localAddress());
        return new SessionParameters(config, session.config(), negotiated, peering, false);
    }

    /** Returns the parameters under other settings, without what those no longer offer. */
    SessionParameters with(NeighborConfig next) {
        var narrowed = new NegotiatedCapabilities(
                negotiated.peerAs(),
                negotiated.peerRouterId(),
                negotiated.families().stream()
                        .filter(next.families()::contains)
                        .collect(Collectors.toUnmodifiableSet()),
                negotiated.fourOctetAs(),
                negotiated.routeRefresh(),
                negotiated.enhancedRefresh(),
                negotiated.maxMessageLength(),
                negotiated.xxc() && next.xxc(),
                negotiated.addPathSend().stream()
                        .filter(family -> next.addPathSend() > 0
                                || config.codePoints().form(family).isPresent())
                        .collect(Collectors.toUnmodifiableSet()),
                negotiated.addPathReceive(),
                negotiated.extendedNextHop(),
                negotiated.gracefulRestart());
        var related = new Peering(
                next.relation(), peering.asn(), peering.routerId(), peering.address(), peering.localAddress());
        return new SessionParameters(config, next, narrowed, related, drained);
    }

    SessionParameters withDrained(boolean next) {
        return new SessionParameters(config, neighbor, negotiated, peering, next);
    }

    /** Tells whether a session that is up can move to other parameters. */
    boolean canBecome(SessionParameters next) {
        return rtc().canBecome(next.rtc())
                && negotiated.addPathSend().equals(next.negotiated.addPathSend())
                && neighbor.acceptOwn() == next.neighbor.acceptOwn()
                && (negotiated.routeRefresh() || importChanges(next).isEmpty());
    }

    /** Returns the families whose import policy differs under other parameters. */
    Set<Family> importChanges(SessionParameters next) {
        boolean crossing = !crossing().equals(next.crossing());
        boolean routes = crossing
                || neighbor.allowOwnAs() != next.neighbor.allowOwnAs()
                || neighbor.acceptGracefulShutdown() != next.neighbor.acceptGracefulShutdown()
                || !neighbor.policyIn().equals(next.neighbor.policyIn());
        boolean memberships = crossing || !neighbor.membershipsIn().equals(next.neighbor.membershipsIn());
        return negotiated.families().stream()
                .filter(family -> config.codePoints().form(family).isEmpty() ? routes : memberships)
                .collect(Collectors.toUnmodifiableSet());
    }

    UpdateContext context() {
        return new UpdateContext(
                config.codePoints(),
                peering.relation(),
                negotiated.fourOctetAs(),
                negotiated.families(),
                negotiated.addPathReceive());
    }

    Crossing crossing() {
        return new Crossing(
                peering.relation().boundary(),
                negotiated.xxc(),
                neighbor.xxcMode(),
                neighbor.keepOneTimeXxc(),
                neighbor.stripNonTransitive());
    }

    CommunityAttributes communities() {
        return new CommunityAttributes(config.codePoints().xxcAttribute());
    }

    SessionTerms rtc() {
        SessionTerms.Builder terms = SessionTerms.builder(peering, routeFamilies())
                .forms(forms(negotiated.families()))
                .addPath(forms(negotiated.addPathSend()))
                .extraFamilies(neighbor.extraRtcFamilies())
                .crossing(crossing())
                .advertising(neighbor.advertising())
                .policies(neighbor.membershipsIn(), neighbor.membershipsOut())
                .limit(neighbor.membershipLimit().max());
        neighbor.staticMembership().ifPresent(terms::staticList);
        if (neighbor.advertisesTargets()) {
            terms.advertiseTargets();
        }
        return terms.build();
    }

    UpdateGroup updateGroup() {
        Set<Family> ipv4NextHopsOnly = Stream.of(Family.IPV4, Family.VPNV4)
                .filter(family -> !negotiated.extendedNextHop().contains(family))
                .collect(Collectors.toUnmodifiableSet());
        return new UpdateGroup(
                config.speaker(),
                communities(),
                peering.relation(),
                crossing(),
                neighbor.policyOut(),
                negotiated.fourOctetAs(),
                negotiated.maxMessageLength(),
                ipv4NextHopsOnly,
                drained,
                negotiated.longLivedRestart(),
                neighbor.basicEncodingsOnly(),
                new PathSelection(
                        negotiated.addPathSend().stream()
                                .filter(routeFamilies()::contains)
                                .collect(Collectors.toUnmodifiableSet()),
                        neighbor.addPathSend(),
                        neighbor.bestPerFilter()));
    }

    Set<Family> routeFamilies() {
        return negotiated.families().stream()
                .filter(family -> config.codePoints().form(family).isEmpty())
                .collect(Collectors.toUnmodifiableSet());
    }

    private Set<Form> forms(Set<Family> families) {
        return families.stream()
                .flatMap(family -> config.codePoints().form(family).stream())
                .collect(Collectors.toUnmodifiableSet());
    }
}

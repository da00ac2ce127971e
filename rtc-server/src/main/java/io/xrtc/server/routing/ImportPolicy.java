package io.xrtc.server.routing;

import io.xrtc.bgp.wire.AcceptOwn;
import io.xrtc.bgp.wire.Update;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.history.DropReason;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.policy.GracefulShutdown;
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.RoutePolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The import policy of one session: loop checks, XXC transitivity, and then the rules of {@code policy-in}. It runs on the
 * event loop, and returns what the routing thread is to do with the result.
 */
final class ImportPolicy {
    private final Speaker speaker;
    private final int allowOwnAs;
    private final boolean acceptGracefulShutdown;
    private final Crossing crossing;
    private final RoutePolicy policy;
    private final CommunityAttributes communities;
    private final SessionErrors errors;

    /** A neighbor sends a VPN's routes together, so the next UPDATE is likely to look the same to a filter. */
    private Route latest = Route.of(Family.VPNV4, Route.NO_ORIGIN, Communities.NONE);

    /** The attributes behind {@link #latest}, if there is no policy and their communities passed as they came. */
    private @Nullable PathAttributes unedited;

    ImportPolicy(SessionParameters parameters, SessionErrors errors) {
        this.speaker = parameters.config().speaker();
        this.allowOwnAs = parameters.neighbor().allowOwnAs();
        this.acceptGracefulShutdown = parameters.neighbor().acceptGracefulShutdown();
        this.crossing = parameters.crossing();
        this.policy = parameters.neighbor().policyIn();
        this.communities = parameters.communities();
        this.errors = errors;
    }

    Consumer<Neighbor> apply(Update.Part part) {
        if (part instanceof Update.Announced routes) {
            return routes(routes.nlri(), routes.attributes());
        } else if (part instanceof Update.Withdrawn routes) {
            return neighbor -> neighbor.withdraw(routes.nlri());
        } else if (part instanceof Update.MembershipsAnnounced memberships) {
            return neighbor -> neighbor.announceMemberships(memberships.entries(), memberships.attributes());
        } else if (part instanceof Update.MembershipsWithdrawn memberships) {
            return neighbor -> neighbor.withdrawMemberships(memberships.entries());
        }
        return neighbor -> neighbor.endOfRib(((Update.EndOfRib) part).family());
    }

    private Consumer<Neighbor> routes(NlriList nlri, PathAttributes attributes) {
        LoopCheck loop = LoopCheck.failedBy(attributes, speaker, allowOwnAs);
        if (loop != null) {
            errors.count(DropReason.LOOP, loop.cause(), nlri.count());
            errors.note("routes are dropped, as " + loop.cause(), () -> firstOf(nlri));
            return neighbor -> neighbor.dropLooped(nlri, loop);
        }
        PathAttributes received = nlri.family().isVpn() ? attributes : AcceptOwn.takenOff(attributes);
        if (unedited != null && communities.areSame(unedited, received)) {
            return accept(nlri, received, latest.communities());
        }
        Crossing.Inbound inbound = crossing.inbound(communities.read(received));
        if (inbound instanceof Crossing.Inbound.TreatAsWithdraw violation) {
            return refuse(nlri, DropReason.TRANSITIVITY, "routes are treated as withdrawn: " + violation.reason());
        }
        Communities crossed = ((Crossing.Inbound.Accept) inbound).communities();
        if (policy.isEmpty()) {
            PathAttributes stored = communities.write(received, crossed);
            unedited = stored.equals(received) ? received : null;
            return accept(nlri, stored, crossed);
        }
        RouteCommunities all = communities.readAll(received, crossed);
        if (!policy.readsNlri()) {
            return judge(nlri, received, all, policy);
        }
        List<Consumer<Neighbor>> parts = new ArrayList<>();
        NlriPartition.of(nlri, at -> policy.forNlri(nlri.family(), nlri.octets(), at))
                .forEach((rules, routes) -> parts.add(judge(routes, received, all, rules)));
        // One part may exceed max-routes, which ends the session.
        return neighbor -> parts.stream().takeWhile(any -> neighbor.isUp()).forEach(part -> part.accept(neighbor));
    }

    private Consumer<Neighbor> judge(NlriList nlri, PathAttributes received, RouteCommunities all, RoutePolicy rules) {
        RoutePolicy.Result outcome = rules.apply(nlri.family(), received, all);
        if (outcome instanceof RoutePolicy.Result.RejectedRoute reject) {
            return refuse(nlri, DropReason.POLICY, "routes are rejected by " + reject.rule())
                    .andThen(neighbor -> neighbor.rejected().add(nlri, reject.rule()));
        }
        var accepted = (RoutePolicy.Result.AcceptedRoute) outcome;
        RouteCommunities edited = accepted.communities();
        try {
            return accept(nlri, accepted.metrics().writeTo(communities.write(received, edited)), edited.extended());
        } catch (IllegalArgumentException overflow) {
            return refuse(
                    nlri,
                    DropReason.POLICY,
                    "routes are refused, as policy leaves them more communities than an attribute holds");
        }
    }

    private Consumer<Neighbor> accept(NlriList nlri, PathAttributes attributes, Communities carried) {
        long origin = attributes.asPath().origin(speaker.publicAsn());
        if (origin != latest.originAs()
                || !nlri.family().equals(latest.family())
                || !carried.equals(latest.communities())) {
            latest = Route.of(nlri.family(), origin, carried);
        }
        Route route = latest;
        PathAttributes stored = acceptGracefulShutdown ? GracefulShutdown.lowerIfTagged(attributes) : attributes;
        return neighbor -> neighbor.announce(nlri, stored, route);
    }

    private Consumer<Neighbor> refuse(NlriList nlri, DropReason reason, String cause) {
        errors.count(reason, cause, nlri.count());
        errors.log(cause, () -> firstOf(nlri));
        return neighbor -> neighbor.withdraw(nlri);
    }

    private static String firstOf(NlriList nlri) {
        return "; the first is " + nlri.names().findFirst().orElseThrow();
    }
}

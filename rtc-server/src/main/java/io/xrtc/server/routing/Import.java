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
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.RoutePolicy;

/** The inbound rules of one session, in their order: loops, transitivity, policy. Filters see what these leave. */
final class Import {
    private final Speaker speaker;
    private final int allowOwnAs;
    private final Crossing crossing;
    private final RoutePolicy policy;
    private final CommunityAttributes communities;
    private final Complaints complaints;

    /** A neighbor sends a VPN's routes together, so the next UPDATE is likely to look the same to a filter. */
    private Route latest = Route.of(Family.VPNV4, Route.NO_ORIGIN, Communities.NONE);

    Import(Terms terms, Complaints complaints) {
        this.speaker = terms.config().speaker();
        this.allowOwnAs = terms.neighbor().allowOwnAs();
        this.crossing = terms.crossing();
        this.policy = terms.neighbor().policyIn();
        this.communities = terms.communities();
        this.complaints = complaints;
    }

    Input apply(Update.Part part) {
        if (part instanceof Update.Announced routes) {
            return routes(routes.nlri(), routes.attributes());
        } else if (part instanceof Update.Withdrawn routes) {
            return new Input.NoRoutes(routes.nlri());
        } else if (part instanceof Update.MembershipsAnnounced memberships) {
            // The RTC module applies the loop checks, transitivity and the memberships' own policy.
            return new Input.Memberships(memberships.entries(), memberships.attributes());
        } else if (part instanceof Update.MembershipsWithdrawn memberships) {
            return new Input.NoMemberships(memberships.entries());
        }
        return new Input.EndOfRib(((Update.EndOfRib) part).family());
    }

    private Input routes(NlriList nlri, PathAttributes attributes) {
        Loop loop = Loop.of(attributes, speaker, allowOwnAs);
        if (loop != null) {
            complaints.refusedRoutes.addAndGet(nlri.count());
            complaints.note("routes are dropped, as " + loop.cause(), () -> firstOf(nlri));
            return new Input.Looped(nlri, loop);
        }
        PathAttributes received = nlri.family().isVpn() ? attributes : AcceptOwn.takenOff(attributes);
        Crossing.Inbound inbound = crossing.inbound(communities.read(received));
        if (inbound instanceof Crossing.Inbound.TreatAsWithdraw violation) {
            return refuse(nlri, "routes are treated as withdrawn: " + violation.reason());
        }
        Communities crossed = ((Crossing.Inbound.Accept) inbound).communities();
        if (policy.isEmpty()) {
            return accept(nlri, communities.write(received, crossed), crossed);
        }
        RoutePolicy.Result outcome = policy.apply(communities.readAll(received, crossed));
        if (outcome instanceof RoutePolicy.Result.Rejected reject) {
            return refuse(nlri, "routes are rejected by " + reject.rule());
        }
        RouteCommunities edited = ((RoutePolicy.Result.Accepted) outcome).communities();
        try {
            return accept(nlri, communities.write(received, edited), edited.extended());
        } catch (IllegalArgumentException overflow) {
            return refuse(nlri, "routes are refused, as policy leaves them more communities than an attribute holds");
        }
    }

    private Input accept(NlriList nlri, PathAttributes attributes, Communities carried) {
        long origin = attributes.asPath().origin(speaker.publicAsn());
        if (origin != latest.originAs()
                || !nlri.family().equals(latest.family())
                || !carried.equals(latest.communities())) {
            latest = Route.of(nlri.family(), origin, carried);
        }
        return new Input.Routes(nlri, attributes, latest);
    }

    private Input refuse(NlriList nlri, String cause) {
        complaints.refusedRoutes.addAndGet(nlri.count());
        complaints.log(cause, () -> firstOf(nlri));
        return new Input.NoRoutes(nlri);
    }

    private static String firstOf(NlriList nlri) {
        return "; the first is " + nlri.names().findFirst().orElseThrow();
    }
}

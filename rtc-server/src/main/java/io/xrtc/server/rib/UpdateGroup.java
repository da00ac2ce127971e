package io.xrtc.server.rib;

import io.xrtc.bgp.wire.AcceptOwn;
import io.xrtc.bgp.wire.BasicEncodings;
import io.xrtc.bgp.wire.TwoOctetAsTranslator;
import io.xrtc.core.Family;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.community.Xxc;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.policy.GracefulShutdown;
import io.xrtc.server.policy.PathMetrics;
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.policy.RoutePolicy.Result.AcceptedRoute;
import io.xrtc.server.rib.AdjRibOut.Withheld;
import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An update group: all the settings that decide which attributes a neighbor is sent, its export policy among them.
 * Neighbors in one group get the same octets, which are encoded once.
 *
 * @param ipv4NextHopsOnly the families in which the neighbor takes no IPv6 next hop
 * @param drained whether routes are sent with GRACEFUL_SHUTDOWN (RFC 8326)
 */
public record UpdateGroup(
        Speaker speaker,
        CommunityAttributes communities,
        Relation relation,
        Crossing crossing,
        RoutePolicy policy,
        boolean fourOctetAs,
        int maxMessageLength,
        Set<Family> ipv4NextHopsOnly,
        boolean drained,
        boolean takesLongLivedStale,
        boolean basicEncodingsOnly,
        PathSelection pathSelection) {

    /** Returns a membership's attributes as they go on the wire. The RTC module has applied transitivity. */
    public PathAttributes ofMembership(PathAttributes attributes) {
        return narrowed(basicEncodingsOnly ? BasicEncodings.ofMembership(attributes) : attributes);
    }

    /**
     * Returns the rule that keeps a path from the whole group, or null. The filter is each neighbor's own, and so is a
     * policy that {@link #judgesEachRoute}.
     */
    @Nullable
    Withheld reasonToWithhold(AttributeSet set) {
        if (!set.peering().relation().exchangesWith(relation)) {
            return Withheld.REFLECTION;
        }
        if (!set.scope.reaches(relation)) {
            return Withheld.WELL_KNOWN_COMMUNITY;
        }
        if (set.longLivedStale && !takesLongLivedStale) {
            return Withheld.LONG_LIVED_STALE;
        }
        // The longest IPv4 next hop is that of a VPN route, with its RD.
        if (set.attributes().nextHopLength() > 12
                && ipv4NextHopsOnly.contains(set.route().family())) {
            return Withheld.NEXT_HOP;
        }
        if (basicEncodingsOnly && !BasicEncodings.include(set.route().family(), set.attributes())) {
            return Withheld.ENCODING;
        }
        return judgesEachRoute() ? null : reasonByPolicy(set, policy);
    }

    /**
     * Tells whether policy is left to {@link ExportVerdicts}: it needs the NLRI, or it reads the AS path, which a neighbor
     * may make too long to read for each route.
     */
    boolean judgesEachRoute() {
        return policy.readsNlri() || policy.readsAsPath();
    }

    /** Returns the rules of the policy that concern the NLRI in a row. */
    RoutePolicy rulesFor(LocRib locRib, int row) {
        return policy.forNlri(locRib.family, locRib.paths.octets(row), locRib.paths.offset(row));
    }

    /** Returns why the rules for its NLRI keep a path from a neighbor, or null. */
    @Nullable
    Withheld reasonByPolicy(AttributeSet set, RoutePolicy rules, InetAddress neighbor) {
        return set.from().equals(neighbor) && !returnsToSender(set, rules)
                ? Withheld.OWN_ROUTE
                : reasonByPolicy(set, rules);
    }

    /** Tells whether such a neighbor can parse the NLRI in a row. */
    boolean takesNlri(LocRib locRib, int row) {
        return !basicEncodingsOnly
                || BasicEncodings.include(locRib.family, locRib.paths.octets(row), locRib.paths.offset(row));
    }

    /** RFC 7611: tells whether a path may go back to its sender, unless a policy that {@link #judgesEachRoute} objects. */
    boolean returnsToSender(AttributeSet set) {
        return judgesEachRoute() ? set.generation.acceptOwn : returnsToSender(set, policy);
    }

    /**
     * Returns the attributes of a path that is not withheld, as they go on the wire; or null if they have grown too long.
     *
     * @param rules those for its NLRI
     */
    @Nullable
    PathAttributes attributesOf(AttributeSet set, RoutePolicy rules) {
        try {
            PathAttributes path = speaker.passOn(set.attributes(), set.peering(), relation);
            PathAttributes exported = rules.isEmpty() ? stripped(path, carried(set)) : edited(path, set, rules);
            return narrowed(drained ? GracefulShutdown.tagged(exported) : exported);
        } catch (IllegalArgumentException overflow) {
            return null;
        }
    }

    /** Tells whether the neighbor would see no difference between two paths, of which the first is advertised. */
    boolean sendsAlike(AttributeSet held, AttributeSet next) {
        if (held.isRepeatedBy(next)) {
            return true;
        }
        // Over iBGP without policy, another sender or other attributes give another UPDATE, if only by ORIGINATOR_ID.
        if ((relation.isInternal() && policy.isEmpty()) || judgesEachRoute()) {
            return false;
        }
        PathAttributes sent = attributesOf(held, policy);
        return sent != null && sent.equals(attributesOf(next, policy));
    }

    private @Nullable Withheld reasonByPolicy(AttributeSet set, RoutePolicy rules) {
        Communities leaving = carried(set);
        if (!rules.isEmpty()) {
            if (!(apply(rules, set, allCommunities(set)) instanceof AcceptedRoute accept)) {
                return Withheld.POLICY;
            }
            leaving = accept.communities().extended();
        }
        return crossing.maySend(leaving) ? null : Withheld.XXC_CAPABILITY;
    }

    /** Either of the sender's policies may have added ACCEPT_OWN. */
    private boolean returnsToSender(AttributeSet set, RoutePolicy rules) {
        if (!set.generation.acceptOwn || rules.isEmpty()) {
            return set.acceptsOwn;
        }
        return accepted(rules, set, allCommunities(set))
                .communities()
                .standard()
                .contains(AcceptOwn.COMMUNITY);
    }

    /**
     * Policy comes first, so that it sees every community and can change an XXC's transitivity. Then what may not cross
     * is stripped, except for a non-transitive Extended Community that policy attaches (4360-bis, section 6).
     */
    private PathAttributes edited(PathAttributes path, AttributeSet set, RoutePolicy rules) {
        RouteCommunities received = allCommunities(set);
        AcceptedRoute result = accepted(rules, set, received);
        RouteCommunities edited = result.communities();
        RouteCommunities crossable =
                new RouteCommunities(crossing.outbound(received.extended()), received.standard(), received.large());
        List<Community> attached =
                accepted(rules, set, crossable).communities().extended().all();
        Communities leaving = edited.extended()
                .filter(each -> crossing.passesOut(each)
                        || (!(each instanceof Xxc)
                                && (attached.contains(each)
                                        || !received.extended().all().contains(each))));
        return result.metrics()
                .toward(relation)
                .writeTo(communities.write(path, new RouteCommunities(leaving, edited.standard(), edited.large())));
    }

    private static AcceptedRoute accepted(RoutePolicy rules, AttributeSet set, RouteCommunities all) {
        return apply(rules, set, all) instanceof AcceptedRoute accept
                ? accept
                : new AcceptedRoute(RouteCommunities.NONE, PathMetrics.UNCHANGED);
    }

    private static RoutePolicy.Result apply(RoutePolicy rules, AttributeSet set, RouteCommunities all) {
        return rules.apply(set.route().family(), set.attributes(), all);
    }

    private PathAttributes stripped(PathAttributes path, Communities carried) {
        Communities leaving = crossing.outbound(carried);
        return leaving.equals(carried) ? path : communities.write(path, leaving);
    }

    private PathAttributes narrowed(PathAttributes path) {
        return fourOctetAs ? path : TwoOctetAsTranslator.narrow(path);
    }

    private RouteCommunities allCommunities(AttributeSet set) {
        return communities.readAll(set.attributes(), carried(set));
    }

    private static Communities carried(AttributeSet set) {
        return set.route().communities();
    }
}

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
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.rib.AdjRibOut.Withheld;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An update group: all the settings that decide which attributes a neighbor is sent, its export policy among them.
 * Neighbors in one group get the same octets, which are encoded once.
 *
 * @param ipv4NextHopsOnly the families in which the neighbor takes no IPv6 next hop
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
        boolean takesLongLivedStale,
        boolean basicEncodingsOnly,
        PathSelection pathSelection) {

    /** Returns a membership's attributes as they go on the wire. The RTC module has applied transitivity. */
    public PathAttributes ofMembership(PathAttributes attributes) {
        return narrowed(attributes);
    }

    /** Returns the rule that keeps a path from the whole group, or null. The filter is each neighbor's own. */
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
        Communities leaving = carried(set);
        if (!policy.isEmpty()) {
            if (!(policy.apply(allCommunities(set)) instanceof RoutePolicy.Result.AcceptedRoute accept)) {
                return Withheld.POLICY;
            }
            leaving = accept.communities().extended();
        }
        return crossing.maySend(leaving) ? null : Withheld.XXC_CAPABILITY;
    }

    /** Tells whether such a neighbor can parse the NLRI in a row. */
    boolean takesNlri(LocRib locRib, int row) {
        return !basicEncodingsOnly
                || BasicEncodings.include(locRib.family, locRib.paths.octets(row), locRib.paths.offset(row));
    }

    /** RFC 7611: tells whether a path may go back to its sender. Either of its policies may have added ACCEPT_OWN. */
    boolean returnsToSender(AttributeSet set) {
        if (!set.generation.acceptOwn || policy.isEmpty()) {
            return set.acceptsOwn;
        }
        return accepted(allCommunities(set)).standard().contains(AcceptOwn.COMMUNITY);
    }

    /** Returns the attributes of a path that is not withheld, as they go on the wire; or null if they have grown too long. */
    @Nullable
    PathAttributes attributesOf(AttributeSet set) {
        try {
            PathAttributes path = speaker.passOn(set.attributes(), set.peering(), relation);
            return narrowed(
                    policy.isEmpty()
                            ? stripped(path, carried(set))
                            : communities.write(path, edited(allCommunities(set))));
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
        PathAttributes sent = relation.isInternal() && policy.isEmpty() ? null : attributesOf(held);
        return sent != null && sent.equals(attributesOf(next));
    }

    /**
     * Policy comes first, so that it sees every community and can change an XXC's transitivity. Then what may not cross
     * is stripped, except for a non-transitive Extended Community that policy attaches (4360-bis, section 6).
     */
    private RouteCommunities edited(RouteCommunities received) {
        RouteCommunities edited = accepted(received);
        RouteCommunities crossable =
                new RouteCommunities(crossing.outbound(received.extended()), received.standard(), received.large());
        List<Community> attached = accepted(crossable).extended().all();
        Communities leaving = edited.extended()
                .filter(each -> crossing.passesOut(each)
                        || (!(each instanceof Xxc)
                                && (attached.contains(each)
                                        || !received.extended().all().contains(each))));
        return new RouteCommunities(leaving, edited.standard(), edited.large());
    }

    private RouteCommunities accepted(RouteCommunities all) {
        return policy.apply(all) instanceof RoutePolicy.Result.AcceptedRoute accept
                ? accept.communities()
                : RouteCommunities.NONE;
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

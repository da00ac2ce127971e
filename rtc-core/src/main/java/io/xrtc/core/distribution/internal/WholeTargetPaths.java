package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;

/**
 * The paths that we originate toward a neighbor with {@code advertise = "targets"}.
 *
 * <p>A membership that came from the neighbor's own cluster or AS cannot be passed back, since the neighbor would drop
 * it as a loop. We <em>re-originate</em> it instead. That loses the AS path and cluster list of its cause, so two
 * speakers that re-originated each other's re-originated paths would keep a target for ever. Such a path therefore has
 * the ORIGIN INCOMPLETE, and is passed on but never re-originated again. With ATOMIC_AGGREGATE, which says that path
 * information was lost, it also ranks below every other path. It thus never hides its own cause, and the exchange
 * converges.
 */
final class WholeTargetPaths {
    private static final int ORIGIN = 1;
    private static final int LOCAL_PREF = 5;
    private static final int ATOMIC_AGGREGATE = 6;
    private static final byte INCOMPLETE = 2;

    /** It bounds the AS path that a neighbor can make us send. */
    private static final int MAX_PREPENDS = 64;

    private final Speaker speaker;
    private final Peering to;

    /** The NLRI and the attributes of a re-originated path. */
    record ReoriginatedPath(Membership membership, MembershipAttributes attributes) {}

    WholeTargetPaths(Speaker speaker, Peering to) {
        this.speaker = speaker;
        this.to = to;
    }

    static boolean isReoriginated(PathAttributes attributes) {
        return !mayBeReoriginated(attributes) && attributes.has(ATOMIC_AGGREGATE);
    }

    /** The ORIGIN alone decides, since every speaker passes that on. */
    static boolean mayBeReoriginated(PathAttributes attributes) {
        return attributes.origin() != INCOMPLETE;
    }

    /**
     * Returns the attributes for the target of a route in the RIB. A client gets the same as for another client's
     * membership, so no UPDATE is sent when one cause replaces the other. Any other neighbor must prefer a real
     * importer's path, so that it still advertises that to us.
     */
    MembershipAttributes ribTargetAttributes() {
        PathAttributes attributes = originated();
        return new MembershipAttributes(to.relation() == Relation.CLIENT ? attributes : leastPreferred(attributes));
    }

    ReoriginatedPath reoriginate(MembershipPath cause) {
        PathAttributes attributes = leastPreferred(originated())
                .with(PathAttributes.TRANSITIVE, ORIGIN, new byte[] {INCOMPLETE})
                .with(PathAttributes.TRANSITIVE, ATOMIC_AGGREGATE, new byte[0]);
        if (cause.membership.form() == Form.RTC) {
            var target = (ExtendedCommunity) cause.membership.community().first();
            return new ReoriginatedPath(
                    Membership.rtc(speaker.publicAsn(), target), new MembershipAttributes(attributes));
        }
        // The origin AS of Extra RTC is that of the routes, so between ASes the re-originated path competes with its
        // cause, also in speakers that do not know our convention. Prepending keeps it from winning.
        int causeLength = cause.attributes.raw().asPath().length();
        for (int i = 1; to.relation().isExternal() && i < Math.min(causeLength, MAX_PREPENDS); i++) {
            attributes = speaker.originate(attributes, to.relation());
        }
        return new ReoriginatedPath(cause.membership, new MembershipAttributes(attributes));
    }

    /** Inside the AS the path carries our cluster ID, so that we detect its loop whoever rewrites its originator. */
    private PathAttributes originated() {
        var self =
                new Peering(Relation.CLIENT, speaker.asn(), speaker.routerId(), to.localAddress(), to.localAddress());
        return speaker.passOn(PathAttributes.LOCAL, self, to.relation())
                .withNextHop(to.localAddress().getAddress());
    }

    private PathAttributes leastPreferred(PathAttributes attributes) {
        return to.relation().isExternal()
                ? attributes
                : attributes.with(PathAttributes.TRANSITIVE, LOCAL_PREF, new byte[4]);
    }
}

package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;

/**
 * The paths that we originate toward a neighbor that is sent whole targets alone.
 *
 * <p>Demand that came from the neighbor's own cluster or AS cannot be passed back, since the neighbor would drop it as
 * a loop. We originate a <em>reply</em> in its place. A reply has lost the trail of its cause, so two speakers that
 * replied to each other's replies would keep a target for ever. A reply therefore has the ORIGIN INCOMPLETE, and such a
 * path is passed on but never replied to. With ATOMIC_AGGREGATE, which says that path information was lost, it also
 * ranks below every other path. It thus never hides its own cause, and the exchange comes to rest.
 */
final class TargetPaths {
    private static final int ORIGIN = 1;
    private static final int LOCAL_PREF = 5;
    private static final int ATOMIC_AGGREGATE = 6;
    private static final byte INCOMPLETE = 2;

    /** It bounds the AS path that a neighbor can make us send. */
    private static final int MOST_PREPENDS = 64;

    private final Speaker speaker;
    private final Peering to;

    /** A reply, and the membership that it is a path of. */
    record Reply(Membership membership, Trail path) {}

    TargetPaths(Speaker speaker, Peering to) {
        this.speaker = speaker;
        this.to = to;
    }

    static boolean isReply(PathAttributes path) {
        return !mayBeRepliedTo(path) && path.has(ATOMIC_AGGREGATE);
    }

    /** The ORIGIN alone decides, since every speaker passes that on. */
    static boolean mayBeRepliedTo(PathAttributes path) {
        return path.origin() != INCOMPLETE;
    }

    /**
     * Returns the path of a held route's target. A client gets what it would for another client's demand, so it is sent
     * nothing when one cause follows the other. Any other neighbor must prefer real demand, which it has to send us.
     */
    Trail held() {
        PathAttributes path = originated();
        return new Trail(to.relation() == Relation.CLIENT ? path : leastPreferred(path));
    }

    Reply replyTo(Claim cause) {
        PathAttributes path = leastPreferred(originated())
                .with(PathAttributes.TRANSITIVE, ORIGIN, new byte[] {INCOMPLETE})
                .with(PathAttributes.TRANSITIVE, ATOMIC_AGGREGATE, new byte[0]);
        if (cause.membership.form() == Form.RTC) {
            var target = (ExtendedCommunity) cause.membership.community().first();
            return new Reply(Membership.rtc(speaker.publicAsn(), target), new Trail(path));
        }
        // The origin AS of Extra RTC is that of the routes, so between ASes the reply competes with its cause, also in
        // speakers that know nothing of replies.
        int causeLength = cause.trail.attributes().asPath().length();
        for (int i = 1; to.relation().isExternal() && i < Math.min(causeLength, MOST_PREPENDS); i++) {
            path = speaker.originate(path, to.relation());
        }
        return new Reply(cause.membership, new Trail(path));
    }

    /** Inside the AS it names our cluster, so that we know it again whoever rewrites its originator. */
    private PathAttributes originated() {
        var self =
                new Peering(Relation.CLIENT, speaker.asn(), speaker.routerId(), to.localAddress(), to.localAddress());
        return speaker.passOn(PathAttributes.LOCAL, self, to.relation())
                .withNextHop(to.localAddress().getAddress());
    }

    private PathAttributes leastPreferred(PathAttributes path) {
        return to.relation().isExternal() ? path : path.with(PathAttributes.TRANSITIVE, LOCAL_PREF, new byte[4]);
    }
}

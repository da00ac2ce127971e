package io.xrtc.bgp;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.path.PathAttributes;

/** Applies transitivity to the communities that one session's memberships carry, as a host does for its routes. */
final class MembershipTransitivity {
    private final Crossing crossing;
    private final int xxcAttribute;

    // The memberships of one UPDATE share their attributes, which are checked once.
    private PathAttributes lastReceived = PathAttributes.NONE;
    private Decoded<PathAttributes> lastResult = new Decoded.Value<>(PathAttributes.NONE);

    MembershipTransitivity(Crossing crossing, int xxcAttribute) {
        this.crossing = crossing;
        this.xxcAttribute = xxcAttribute;
    }

    /** Returns the attributes that a received membership keeps, or why it counts as withdrawn. */
    Decoded<PathAttributes> inbound(PathAttributes received) {
        if (!received.equals(lastReceived)) {
            lastResult = check(received);
            lastReceived = received;
        }
        return lastResult;
    }

    /** Returns a sink that strips the communities that transitivity forbids, and passes the rest to this one. */
    MembershipSink outbound(MembershipSink sink) {
        return new MembershipSink() {
            @Override
            public void announce(Membership membership, int pathId, PathAttributes attributes) {
                sink.announce(membership, pathId, stripped(attributes));
            }

            @Override
            public void withdraw(Membership membership, int pathId) {
                sink.withdraw(membership, pathId);
            }

            @Override
            public void complete(Form form) {
                sink.complete(form);
            }
        };
    }

    private Decoded<PathAttributes> check(PathAttributes received) {
        Decoded<Communities> carried = CommunityCodec.read(received, xxcAttribute);
        if (carried instanceof Decoded.TreatAsWithdraw<Communities> malformed) {
            return new Decoded.TreatAsWithdraw<>("RFC 7606, as " + malformed.reason());
        }
        Crossing.Inbound result = crossing.inbound(((Decoded.Value<Communities>) carried).value());
        if (result instanceof Crossing.Inbound.TreatAsWithdraw barred) {
            return new Decoded.TreatAsWithdraw<>("transitivity, as " + barred.reason());
        }
        Communities kept = ((Crossing.Inbound.Accept) result).communities();
        return new Decoded.Value<>(CommunityCodec.write(received, xxcAttribute, kept));
    }

    /** Every path here has passed {@link #inbound} on some session, or is our own. */
    private PathAttributes stripped(PathAttributes path) {
        Communities carried = ((Decoded.Value<Communities>) CommunityCodec.read(path, xxcAttribute)).value();
        Communities leaving = crossing.outbound(carried);
        return leaving.equals(carried) ? path : CommunityCodec.write(path, xxcAttribute, leaving);
    }
}

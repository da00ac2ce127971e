package io.xrtc.server.bmp;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.rib.UpdateGroup;

/** Writes the memberships of one Adj-RIB-Out to a station, in the form that its update group gives them. */
record MembershipFeed(BmpWriter writer, PerPeerHeader rib, CodePoints codePoints, UpdateGroup group)
        implements MembershipSink {
    @Override
    public void announce(Membership membership, int pathId, PathAttributes attributes) {
        writer.membership(
                rib, codePoints.family(membership.form()), group.ofMembership(attributes), pathId, membership);
    }

    @Override
    public void withdraw(Membership membership, int pathId) {
        writer.membership(rib, codePoints.family(membership.form()), null, pathId, membership);
    }

    @Override
    public void complete(Form form) {
        writer.endOfRib(rib, codePoints.family(form));
    }
}

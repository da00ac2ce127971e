package io.xrtc.examples.embedding;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.path.PathAttributes;

/** Sends a client our memberships, each in an UPDATE of its own. There is no ADD-PATH, so path IDs are left out. */
record MembershipSender(ClientSession client) implements MembershipSink {
    @Override
    public void announce(Membership membership, int pathId, PathAttributes attributes) {
        client.send(MpUpdate.reach(CodePoints.DEFAULT.family(membership.form()), nlri(membership), attributes));
    }

    @Override
    public void withdraw(Membership membership, int pathId) {
        client.send(MpUpdate.unreach(CodePoints.DEFAULT.family(membership.form()), nlri(membership)));
    }

    @Override
    public void complete(Form form) {
        client.send(MpUpdate.unreach(CodePoints.DEFAULT.family(form), ""));
    }

    private static String nlri(Membership membership) {
        ByteBuf out = Unpooled.buffer();
        MembershipCodec.encode(membership, out);
        return ByteBufUtil.hexDump(out);
    }
}

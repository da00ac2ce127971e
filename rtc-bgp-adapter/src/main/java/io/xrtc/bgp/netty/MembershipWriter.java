package io.xrtc.bgp.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.path.PathAttributes;
import java.util.function.Consumer;

/** Packs the memberships of one turn. */
record MembershipWriter(Dialect dialect, Attributes attributes, Packer out, Consumer<Form> onComplete)
        implements MembershipSink {
    @Override
    public void announce(Membership membership, int pathId, PathAttributes path) {
        if (!out.announce(family(membership), attributes.told(path), octets(membership))) {
            withdraw(membership, pathId);
        }
    }

    @Override
    public void withdraw(Membership membership, int pathId) {
        out.withdraw(family(membership), octets(membership));
    }

    @Override
    public void complete(Form form) {
        onComplete.accept(form);
    }

    private Family family(Membership membership) {
        return dialect.codePoints().family(membership.form());
    }

    private static byte[] octets(Membership membership) {
        byte[] octets = new byte[MembershipCodec.encodedLength(membership)];
        ByteBuf buffer = Unpooled.wrappedBuffer(octets).clear();
        MembershipCodec.encode(membership, buffer);
        return octets;
    }
}

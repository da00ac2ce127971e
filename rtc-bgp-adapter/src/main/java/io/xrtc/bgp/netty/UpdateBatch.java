package io.xrtc.bgp.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.TwoOctetAsTranslator;
import io.xrtc.bgp.wire.UpdateWriter;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.path.PathAttributes;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The messages of one flush. NLRI that follow each other with equal attributes share an UPDATE, as far as it holds. */
final class UpdateBatch implements MembershipSink {
    private final NegotiatedSession negotiated;
    private final BiConsumer<Form, UpdateBatch> onComplete;
    private final UpdateWriter writer = new UpdateWriter(true);
    private final ByteBuf messages = Unpooled.buffer(0);

    // The writer's run: its family, or null if there is none, and its attributes, or null if it withdraws.
    private @Nullable Family family;
    private @Nullable PathAttributes attributes;

    UpdateBatch(NegotiatedSession negotiated, BiConsumer<Form, UpdateBatch> onComplete) {
        this.negotiated = negotiated;
        this.onComplete = onComplete;
    }

    @Override
    public void announce(Membership membership, int pathId, PathAttributes path) {
        PathAttributes sent = negotiated.fourOctetAs() ? path : TwoOctetAsTranslator.narrow(path);
        if (!announce(negotiated.family(membership.form()), sent, octets(membership, pathId))) {
            withdraw(membership, pathId);
        }
    }

    /** Returns false, and adds nothing, if the attributes leave no room for the route. */
    boolean announce(Family of, PathAttributes path, byte[] nlri) {
        if (!of.equals(family) || !path.equals(attributes)) {
            family = of;
            attributes = path;
            writer.announce(of, path, negotiated.maxMessageLength());
        }
        return writer.add(nlri, 0, nlri.length) >= 0;
    }

    @Override
    public void withdraw(Membership membership, int pathId) {
        withdraw(negotiated.family(membership.form()), octets(membership, pathId));
    }

    void withdraw(Family of, byte[] nlri) {
        if (!of.equals(family) || attributes != null) {
            family = of;
            attributes = null;
            writer.withdraw(of, negotiated.maxMessageLength());
        }
        writer.add(nlri, 0, nlri.length);
    }

    @Override
    public void complete(Form form) {
        onComplete.accept(form, this);
    }

    void endOfRib(Family of) {
        writer.endOfRib(of);
        family = null;
    }

    void message(byte[] message) {
        endRun();
        messages.writeBytes(message);
    }

    /** Returns the number of octets so far. */
    int size() {
        return messages.readableBytes() + writer.size();
    }

    /** Returns the messages, one after another. */
    ByteBuf finish() {
        endRun();
        return messages;
    }

    private void endRun() {
        writer.finish();
        messages.writeBytes(writer.array(), 0, writer.size());
        writer.clear();
        family = null;
    }

    /** Returns a BoRR or an EoRR. */
    static byte[] refreshMarker(Family family, RouteRefresh.Subtype subtype) {
        return MessageHeader.toBytes(new RouteRefresh(family, subtype)::encode);
    }

    private byte[] octets(Membership membership, int pathId) {
        boolean withPathId = negotiated.terms().sendsPathIds(membership.form());
        return MessageHeader.toBytes(
                out -> MembershipCodec.encode(membership, withPathId ? out.writeInt(pathId) : out));
    }
}

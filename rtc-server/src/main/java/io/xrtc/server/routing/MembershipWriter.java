package io.xrtc.server.routing;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.MinimalAttributes;
import io.xrtc.bgp.wire.UpdateWriter;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.rib.UpdateGroup;
import io.xrtc.server.text.MembershipText;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Packs one turn's memberships into UPDATEs. Those that follow each other with equal attributes share a message. */
final class MembershipWriter implements MembershipSink {
    private final SessionParameters parameters;
    private final UpdateGroup updateGroup;
    private final SessionErrors errors;
    private final ByteBuf out;
    private final BiConsumer<Family, ByteBuf> onComplete;
    private final UpdateWriter writer = new UpdateWriter();
    private final ByteBuf nlri = Unpooled.buffer(64);

    // The current run: its form, or null if there is none, and its attributes, or null if it withdraws.
    private @Nullable Form form;
    private @Nullable PathAttributes attributes;

    MembershipWriter(
            SessionParameters parameters,
            UpdateGroup updateGroup,
            SessionErrors errors,
            ByteBuf out,
            BiConsumer<Family, ByteBuf> onComplete) {
        this.parameters = parameters;
        this.updateGroup = updateGroup;
        this.errors = errors;
        this.out = out;
        this.onComplete = onComplete;
    }

    @Override
    public void announce(Membership membership, int pathId, PathAttributes path) {
        if (membership.form() != form || !path.equals(attributes)) {
            form = membership.form();
            attributes = path;
            writer.announce(family(form), updateGroup.ofMembership(path), updateGroup.maxMessageLength());
        }
        if (!add(membership, pathId)) {
            announceBare(membership, pathId, path);
        }
    }

    /** One path is advertised for all who announced a membership, so its size must not cost the others their routes. */
    private void announceBare(Membership membership, int pathId, PathAttributes path) {
        form = null;
        writer.announce(
                family(membership.form()),
                updateGroup.ofMembership(MinimalAttributes.of(path)),
                updateGroup.maxMessageLength());
        boolean sent = add(membership, pathId);
        errors.log("the membership \"" + MembershipText.of(membership) + "\" is " + (sent ? "sent bare" : "withheld")
                + ", as its attributes do not fit in a message of " + updateGroup.maxMessageLength() + " octets");
        if (!sent) {
            withdraw(membership, pathId);
        }
    }

    @Override
    public void withdraw(Membership membership, int pathId) {
        if (membership.form() != form || attributes != null) {
            form = membership.form();
            attributes = null;
            writer.withdraw(family(form), updateGroup.maxMessageLength());
        }
        add(membership, pathId);
    }

    @Override
    public void complete(Form completed) {
        flush();
        onComplete.accept(family(completed), out);
    }

    void flush() {
        writer.finish();
        out.writeBytes(writer.array(), 0, writer.size());
        writer.clear();
        form = null;
    }

    private boolean add(Membership membership, int pathId) {
        nlri.clear();
        if (parameters.negotiated().addPathSend().contains(family(membership.form()))) {
            nlri.writeInt(pathId);
        }
        MembershipCodec.encode(membership, nlri);
        return writer.add(nlri.array(), nlri.arrayOffset(), nlri.readableBytes()) >= 0;
    }

    private Family family(Form of) {
        return parameters.config().codePoints().family(of);
    }
}

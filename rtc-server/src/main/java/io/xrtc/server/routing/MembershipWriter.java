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
import io.xrtc.server.rib.Export;
import io.xrtc.server.text.MembershipText;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Packs one turn's memberships into UPDATEs. Those that follow each other with equal attributes share a message. */
final class MembershipWriter implements MembershipSink {
    private final Terms terms;
    private final Export export;
    private final Complaints complaints;
    private final ByteBuf out;
    private final BiConsumer<Family, ByteBuf> onComplete;
    private final UpdateWriter writer = new UpdateWriter();
    private final ByteBuf nlri = Unpooled.buffer(64);

    // The run in hand: its form, or null if there is none, and its attributes, or null if it withdraws.
    private @Nullable Form form;
    private @Nullable PathAttributes attributes;

    MembershipWriter(
            Terms terms, Export export, Complaints complaints, ByteBuf out, BiConsumer<Family, ByteBuf> onComplete) {
        this.terms = terms;
        this.export = export;
        this.complaints = complaints;
        this.out = out;
        this.onComplete = onComplete;
    }

    @Override
    public void announce(Membership membership, int pathId, PathAttributes path) {
        if (membership.form() != form || !path.equals(attributes)) {
            form = membership.form();
            attributes = path;
            writer.announce(family(form), export.ofMembership(path), export.maxMessageLength());
        }
        if (!add(membership, pathId)) {
            announceBare(membership, pathId, path);
        }
    }

    /** One path speaks for all who ask for a membership, so its bulk must not cost the others their routes. */
    private void announceBare(Membership membership, int pathId, PathAttributes path) {
        form = null;
        writer.announce(
                family(membership.form()), export.ofMembership(MinimalAttributes.of(path)), export.maxMessageLength());
        boolean sent = add(membership, pathId);
        complaints.log(
                "the membership \"" + MembershipText.of(membership) + "\" is " + (sent ? "sent bare" : "withheld")
                        + ", as its attributes do not fit in a message of " + export.maxMessageLength() + " octets");
        if (!sent) {
            withdraw(membership, pathId);
        }
    }

    @Override
    public void withdraw(Membership membership, int pathId) {
        if (membership.form() != form || attributes != null) {
            form = membership.form();
            attributes = null;
            writer.withdraw(family(form), export.maxMessageLength());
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
        if (terms.negotiated().addPathSend().contains(family(membership.form()))) {
            nlri.writeInt(pathId);
        }
        MembershipCodec.encode(membership, nlri);
        return writer.add(nlri.array(), nlri.arrayOffset(), nlri.readableBytes()) >= 0;
    }

    private Family family(Form of) {
        return terms.config().codePoints().family(of);
    }
}

package io.xrtc.server.routing;

import io.netty.buffer.ByteBuf;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.server.rib.Recipient;
import io.xrtc.server.session.Session;
import io.xrtc.server.update.UpdateWriter;
import io.xrtc.server.wire.RouteRefresh;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes what one neighbor has to be told, a slice each turn and only while its socket takes it. Memberships go first
 * and never wait, since the neighbor may be holding its routes back until it has them.
 */
final class Sender implements Recipient.Owner {
    private static final int MEMBERSHIPS_PER_TURN = 1024;

    private final Session session;
    private final Terms terms;
    private final Complaints complaints;
    private final Turns turns;
    private final List<Family> families;

    /** The families that get an End-of-RIB or the end of a refresh, once what is pending has been written. */
    private final Set<Family> unfinished = new HashSet<>();

    /** The families whose End-of-RIB has been sent. */
    private final Set<Family> complete = new HashSet<>();

    /** Of those, the ones with a refresh whose beginning is still to be sent. */
    private final Set<Family> beginning = new HashSet<>();

    private @Nullable Recipient recipient;
    private boolean membershipsWait;
    private boolean queued;

    Sender(Session session, Terms terms, Complaints complaints, Turns turns) {
        this.session = session;
        this.terms = terms;
        this.complaints = complaints;
        this.turns = turns;
        this.families = terms.routeFamilies().stream()
                .sorted(Comparator.comparingInt(Family::afi).thenComparingInt(Family::safi))
                .toList();
    }

    void start(Recipient of) {
        recipient = of;
    }

    void stop() {
        recipient = null;
    }

    @Override
    public void routesWait() {
        wake();
    }

    @Override
    public void membershipsWait() {
        membershipsWait = true;
        wake();
    }

    @Override
    public void routesComplete() {
        families.forEach(this::finishAfterPending);
    }

    @Override
    public void tooLong(String route) {
        complaints.log("the route " + route + " is withheld, as its attributes do not fit in a message of "
                + terms.negotiated().maxMessageLength() + " octets");
    }

    /** RFC 2918, with the markers of RFC 7313 if they were negotiated; but none before End-of-RIB. */
    void refresh(Family family) {
        boolean marked = terms.negotiated().enhancedRefresh() && complete.contains(family);
        if (marked) {
            beginning.add(family);
        }
        Optional<Form> form = terms.config().codePoints().form(family);
        if (form.isPresent()) {
            recipient().rtc().refresh(form.get());
            return;
        }
        recipient().resend(family);
        if (marked || unfinished.contains(family)) {
            finishAfterPending(family);
        }
        wake();
    }

    void wake() {
        if (!queued) {
            queued = true;
            turns.add(this);
        }
    }

    /** Sends one slice, and asks for another turn if there is more. A full socket asks for it when it has room. */
    void takeTurn() {
        queued = false;
        if (recipient == null || !session.isWritable()) {
            return;
        }
        ByteBuf out = turns.buffer();
        beginning.forEach(family -> new RouteRefresh(family, RouteRefresh.Kind.BEGIN).encode(out));
        beginning.clear();
        if (membershipsWait) {
            var writer = new MembershipWriter(terms, recipient.export(), complaints, out, this::finish);
            membershipsWait = recipient.rtc().tell(MEMBERSHIPS_PER_TURN, writer);
            writer.flush();
        }
        boolean more = membershipsWait || writeRoutes(out);
        if (out.isReadable()) {
            session.send(session.alloc().ioBuffer(out.readableBytes()).writeBytes(out));
        }
        if (more) {
            wake();
        }
    }

    /** Returns true if more is pending. */
    private boolean writeRoutes(ByteBuf out) {
        boolean more = false;
        for (Family family : families) {
            if (recipient().hasWork(family)) {
                recipient().writeRoutes(family, out);
                if (!recipient().isSweeping(family) && unfinished.remove(family)) {
                    finish(family, out);
                }
                more |= recipient().hasWork(family);
            }
        }
        return more;
    }

    private void finishAfterPending(Family family) {
        unfinished.add(family);
        recipient().beginSweep(family);
        wake();
    }

    private void finish(Family family, ByteBuf out) {
        if (complete.add(family)) {
            UpdateWriter.writeEndOfRib(family, out);
        } else if (terms.negotiated().enhancedRefresh()) {
            new RouteRefresh(family, RouteRefresh.Kind.END).encode(out);
        }
    }

    private Recipient recipient() {
        return Objects.requireNonNull(recipient);
    }
}

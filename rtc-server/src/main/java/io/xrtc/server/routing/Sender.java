package io.xrtc.server.routing;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.UpdateWriter;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.server.rib.Recipient;
import io.xrtc.server.session.Session;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes what one neighbor has to be told, a slice each turn and only while its socket takes it. Memberships go first
 * and never wait, since the neighbor may be holding its routes back until it has them. Past their End-of-RIB they
 * share each turn with the routes, so that another neighbor's flood of memberships holds up no route.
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

    /** The families that are to be sent again. A request costs the neighbor 23 octets, and us a pass over a table. */
    private final Set<Family> requested = new HashSet<>();

    /** The membership families that are being sent again. A further request waits for the end of that. */
    private final Set<Family> repeating = new HashSet<>();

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
    public void routesComplete(Family family) {
        finishAfterPending(family);
    }

    @Override
    public void demandUndrawn() {
        complaints.log(
                "it may lack routes",
                () -> UndrawnDemand.of(recipient().rtc())
                        .map(demand -> ": " + demand.reason() + "; " + demand.mend())
                        .orElse(""));
    }

    @Override
    public void tooLong(String route) {
        complaints.log("the route " + route + " is withheld, as its attributes do not fit in a message of "
                + terms.negotiated().maxMessageLength() + " octets");
    }

    void refresh(Family family) {
        requested.add(family);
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
        if (!requested.isEmpty()) {
            beginRefreshes(out);
        }
        if (membershipsWait) {
            var writer = new MembershipWriter(terms, recipient.export(), complaints, out, this::finish);
            membershipsWait = recipient.rtc().tell(MEMBERSHIPS_PER_TURN, writer);
            writer.flush();
        }
        boolean more = (!membershipsWait || firstMembershipsAreSent()) && writeRoutes(out);
        if (out.isReadable()) {
            session.send(session.alloc().ioBuffer(out.readableBytes()).writeBytes(out));
        }
        if (more || membershipsWait || !requested.isEmpty()) {
            wake();
        }
    }

    private void beginRefreshes(ByteBuf out) {
        for (Family family : List.copyOf(requested)) {
            if (!repeating.contains(family)) {
                requested.remove(family);
                beginRefresh(family, out);
            }
        }
    }

    /** RFC 2918, with the markers of RFC 7313 if they were negotiated; but none before End-of-RIB. */
    private void beginRefresh(Family family, ByteBuf out) {
        boolean marked = terms.negotiated().enhancedRefresh() && complete.contains(family);
        if (marked) {
            new RouteRefresh(family, RouteRefresh.Subtype.BEGIN).encode(out);
        }
        Optional<Form> form = terms.config().codePoints().form(family);
        if (form.isPresent()) {
            recipient().rtc().refresh(form.get());
            repeating.add(family);
            membershipsWait = true;
            return;
        }
        recipient().resend(family);
        if (marked || unfinished.contains(family)) {
            finishAfterPending(family);
        }
    }

    private boolean firstMembershipsAreSent() {
        return terms.negotiated().families().stream()
                .allMatch(family -> families.contains(family) || complete.contains(family));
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
        repeating.remove(family);
        if (complete.add(family)) {
            UpdateWriter.writeEndOfRib(family, out);
        } else if (terms.negotiated().enhancedRefresh()) {
            new RouteRefresh(family, RouteRefresh.Subtype.END).encode(out);
        }
    }

    private Recipient recipient() {
        return Objects.requireNonNull(recipient);
    }
}

package io.xrtc.bgp.netty;

import io.xrtc.bgp.MembershipCodec.Entry;
import io.xrtc.bgp.RtcSession;
import io.xrtc.bgp.netty.RestartTimers.RestartTimer;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.distribution.SessionTerms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A neighbor's session in the module. Under graceful restart it outlives a connection, so that its memberships stay and
 * no other neighbor notices. Its routes are the speaker's to keep. All of it is under the shared module's lock.
 */
final class HandlerNeighbor {
    /** How long stale memberships wait for the End-of-RIB of a neighbor that is back. */
    private static final Duration STALE_TIME = Duration.ofMinutes(6);

    private static final Duration FIRST_MEMBERSHIP_WAIT = Duration.ofSeconds(5);

    final RtcSession<HandlerNeighbor, HeldRouteGroup> session;

    private final SharedModule shared;
    private final List<RestartTimer> timers = new ArrayList<>();

    /** The forms whose stale memberships have outlasted the restart time. */
    private final Set<Form> longLived = EnumSet.noneOf(Form.class);

    /** The memberships that carry NO_LLGR. */
    private final Set<Entry> noLlgr = new HashSet<>();

    private NegotiatedSession negotiated;

    /** Null while it is away. */
    private @Nullable OutboundMessages connection;

    private HandlerNeighbor(SharedModule shared, NegotiatedSession negotiated) {
        this.shared = shared;
        this.negotiated = negotiated;
        this.session = shared.module.open(this, negotiated.terms());
    }

    /** Returns the neighbor of a connection that has just been established: one that has restarted, or a new one. */
    static HandlerNeighbor connect(SharedModule shared, NegotiatedSession negotiated, OutboundMessages connection) {
        SessionTerms terms = negotiated.terms();
        HandlerNeighbor known = shared.restartable.get(terms.peering());
        if (known != null && known.connection != null) {
            // RFC 4724 4.2: a new connection shows that the old one is dead.
            known.connection.supersede();
        }
        HandlerNeighbor neighbor = shared.restartable.get(terms.peering());
        if (neighbor != null && neighbor.session.terms().canBecome(terms)) {
            neighbor.resume(negotiated);
        } else {
            if (neighbor != null) {
                neighbor.close();
            }
            neighbor = new HandlerNeighbor(shared, negotiated);
        }
        neighbor.attach(connection);
        return neighbor;
    }

    /** Returns its connection. The module calls the host for no neighbor that is away. */
    OutboundMessages connection() {
        return Objects.requireNonNull(connection);
    }

    /** Notes whether it now has a membership with NO_LLGR. */
    void setNoLlgr(Entry entry, boolean carried) {
        if (carried) {
            noLlgr.add(entry);
        } else {
            noLlgr.remove(entry);
        }
    }

    void dropStale(Form form) {
        session.dropStale(form);
        longLived.remove(form);
        noLlgr.removeIf(entry -> session.entries(entry.membership()).isEmpty());
    }

    /** Its connection is lost: keeps the memberships for as long as its OPEN has asked, if at all. */
    void suspend() {
        Duration longest = longestRetention();
        if (longest.isZero()) {
            close();
            return;
        }
        detach();
        session.suspend();
        negotiated.terms().forms().forEach(this::retain);
        after(longest, this::close);
    }

    void close() {
        detach();
        session.close();
        shared.restartable.remove(negotiated.terms().peering(), this);
    }

    private void attach(OutboundMessages established) {
        connection = established;
        if (longestRetention().isZero()) {
            shared.restartable.remove(negotiated.terms().peering(), this);
        } else {
            shared.restartable.put(negotiated.terms().peering(), this);
        }
        if (negotiated.restart().graceful().restarted()) {
            stopAwaitingMemberships();
        }
    }

    private void detach() {
        connection = null;
        timers.forEach(shared.timers::cancel);
        timers.clear();
    }

    private void retain(Form form) {
        Family family = negotiated.family(form);
        NegotiatedRestart restart = negotiated.restart();
        // RFC 4724 4.2 drops what is stale from the restart before. RFC 8538 4.1 and RFC 9494 leave it to a timer.
        if (!restart.notification() && !longLived.contains(form)) {
            dropStale(form);
        }
        session.markStale(form);
        if (!restart.longLivedTime(family).isZero()) {
            after(restart.restartTime(family), () -> keepLongLived(form));
        }
        after(retention(form), () -> dropStale(form));
    }

    /** Memberships get no LLGR_STALE, which would withdraw them from some neighbors and so stop drawing routes. */
    private void keepLongLived(Form form) {
        longLived.add(form);
        for (Entry entry : List.copyOf(noLlgr)) {
            if (entry.membership().form() == form) {
                noLlgr.remove(entry);
                session.withdraw(entry.membership(), entry.pathId());
            }
        }
    }

    /** RFC 4724 4.2: stale paths stay only in the families whose Forwarding State bit is set. */
    private void resume(NegotiatedSession next) {
        detach();
        negotiated = next;
        session.amend(next.terms());
        session.resume();
        for (Form form : next.terms().forms()) {
            if (next.restart().keptForwarding(next.family(form), longLived.contains(form))) {
                after(STALE_TIME, () -> connection().staleTimeEnded(form));
            } else {
                dropStale(form);
            }
        }
    }

    /**
     * RFC 4724 4.1: a neighbor that has restarted may send no membership until it has our End-of-RIB. Its stale
     * memberships say what it needs before that. Without any, it is given a moment to show that it does not wait.
     */
    private void stopAwaitingMemberships() {
        if (session.learned() > 0) {
            session.stopWaiting();
            return;
        }
        after(FIRST_MEMBERSHIP_WAIT, () -> {
            if (session.learned() == 0) {
                session.stopWaiting();
            }
        });
    }

    private Duration longestRetention() {
        Duration longest = Duration.ZERO;
        for (Form form : negotiated.terms().forms()) {
            longest = Collections.max(List.of(longest, retention(form)));
        }
        return longest;
    }

    private Duration retention(Form form) {
        Family family = negotiated.family(form);
        return negotiated
                .restart()
                .restartTime(family)
                .plus(negotiated.restart().longLivedTime(family));
    }

    private void after(Duration delay, Runnable action) {
        timers.add(shared.timers.after(delay, action));
    }
}

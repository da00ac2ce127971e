package io.xrtc.bgp;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.distribution.MembershipTable;
import io.xrtc.core.distribution.Neighbor;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One BGP session in an {@link RtcModule}, for the module's thread. What is reported here takes effect in the next
 * {@link RtcModule#doWork}. Reporting to a closed session throws {@link IllegalStateException}.
 *
 * @param <S> what the host knows a session by
 * @param <R> what the host knows a group of routes by
 */
public final class RtcSession<S, R> {
    private final RtcModule<S, R> module;
    private final Neighbor neighbor;
    private final S handle;

    /** The forms whose End-of-RIB is still to come. */
    private final Set<Form> awaited = EnumSet.noneOf(Form.class);

    private RouteIndex<S, R>.@Nullable Follower follower;
    private long deadline;
    private boolean suspended;

    RtcSession(RtcModule<S, R> module, MembershipTable table, SessionTerms terms, S handle) {
        this.module = module;
        this.handle = handle;
        this.neighbor = table.connect(terms, this::noteNews);
    }

    /** Reports a membership that the neighbor announced, and returns what became of it. The path ID is 0 by default. */
    public Admission announce(Membership membership, int pathId, PathAttributes attributes) {
        return neighbor.announce(membership, pathId, attributes);
    }

    /** Reports a membership that the neighbor withdrew. */
    public void withdraw(Membership membership, int pathId) {
        neighbor.withdraw(membership, pathId);
    }

    /** Reports the neighbor's End-of-RIB in a form. What is still stale in that form goes. */
    public void endOfRib(Form form) {
        neighbor.dropStale(form);
        if (awaited.remove(form) && awaited.isEmpty()) {
            stopWaiting();
        }
    }

    /** Reports that the neighbor asked for a route refresh in a form. */
    public void refresh(Form form) {
        neighbor.tellAgain(form);
    }

    /** See {@link Neighbor#markStale}. */
    public void markStale(Form form) {
        neighbor.markStale(form);
    }

    /** See {@link Neighbor#dropStale}. */
    public void dropStale(Form form) {
        neighbor.dropStale(form);
    }

    /** Tells whether the filter lets a group's routes through. Ask for every outgoing route; it allocates nothing. */
    public boolean wants(RouteIndex<S, R>.Group group) {
        return follower != null && follower.has(group);
    }

    /** See {@link Neighbor#tell}. */
    public boolean tell(int limit, MembershipSink sink) {
        return neighbor.tell(limit, sink);
    }

    /**
     * Reports that the session is down while the neighbor restarts gracefully (RFC 4724). Its memberships stay, so that
     * no other neighbor notices; mark them stale. The host hears nothing more of it until {@link #resume}.
     */
    public void suspend() {
        suspended = true;
        module.forget(this);
        awaited.clear();
        if (follower != null) {
            follower.close();
            follower = null;
        }
    }

    /**
     * Reports that the neighbor is back on the same terms. It is told everything anew.
     *
     * @throws IllegalStateException if the session was not suspended
     */
    public void resume() {
        if (!suspended) {
            throw new IllegalStateException("the session with " + peer() + " is up; suspend it before resuming it");
        }
        suspended = false;
        neighbor.forgetWhatItWasTold();
        begin();
    }

    /** Reports that the session is over. Closing it again does nothing. */
    public void close() {
        suspend();
        neighbor.close();
    }

    /** Returns the terms that it was opened on. */
    public SessionTerms terms() {
        return neighbor.terms();
    }

    /** Returns the peer to ask a {@link RtcModule#snapshot} about. Change its memberships through this session only. */
    public Peer peer() {
        return neighbor.peer();
    }

    /** See {@link Neighbor#learned}. */
    public int learned() {
        return neighbor.learned();
    }

    /** See {@link Neighbor#entries}. */
    public List<FilterEntry> entries() {
        return neighbor.entries();
    }

    /** See {@link Neighbor#told}. */
    public List<Membership> told() {
        return neighbor.told();
    }

    void begin() {
        awaited.addAll(terms().forms());
        if (awaited.isEmpty()) {
            stopWaiting();
            return;
        }
        deadline = module.awaitEndOfRib(this);
        if (!module.routesWait()) {
            follow();
        }
    }

    void stopWaiting() {
        awaited.clear();
        follow();
        module.completeSoon(this);
    }

    boolean isSettled() {
        return follower != null && follower.isSettled();
    }

    long deadline() {
        return deadline;
    }

    S handle() {
        return handle;
    }

    private void follow() {
        if (follower == null) {
            follower = module.index().follow(peer(), terms().families(), handle);
        }
    }

    private void noteNews() {
        if (!suspended) {
            module.hasNews(this);
        }
    }
}

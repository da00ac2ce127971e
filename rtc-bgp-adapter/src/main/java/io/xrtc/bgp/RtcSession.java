package io.xrtc.bgp;

import io.xrtc.core.Family;
import io.xrtc.core.Follower;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.core.distribution.MembershipObserver;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.distribution.internal.MembershipLocRib;
import io.xrtc.core.distribution.internal.MembershipNeighbor;
import io.xrtc.core.path.PathAttributes;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One BGP session in an {@link RtcModule}, for the module's thread. What is reported here takes effect in the next
 * {@link RtcModule#doWork}. Reporting to a closed session throws {@link IllegalStateException}. A method costs a few
 * hash lookups, unless it says otherwise.
 *
 * @param <S> the host's handle for a session
 * @param <R> the host's handle for a group of routes
 */
public final class RtcSession<S, R> implements AutoCloseable {
    private final RtcModule<S, R> module;
    private final MembershipNeighbor neighbor;
    private final S handle;

    private MembershipTransitivity transitivity;
    private EndOfRibWait endOfRibWait;
    private @Nullable Follower<S, R> follower;
    private long deadline;
    private boolean suspended;

    RtcSession(RtcModule<S, R> module, MembershipLocRib locRib, SessionTerms terms, S handle) {
        this.module = module;
        this.handle = handle;
        this.transitivity = transitivity(module, terms);
        this.endOfRibWait = new EndOfRibWait(terms);
        this.neighbor = locRib.connect(terms, this::onPendingUpdates, this::onUnadvertisable);
    }

    /**
     * Reports a membership that the neighbor announced, and returns what became of it. One that loops or is refused
     * still withdraws the path that it replaces. The session's {@link io.xrtc.core.community.Crossing} is applied to
     * the communities among the attributes, here and in {@link #tell}, so pass them as they came.
     *
     * @param pathId 0 without ADD-PATH
     * @param attributes those of its UPDATE, which the host has checked
     * @throws IllegalArgumentException if the membership's form was not negotiated
     */
    public Admission announce(Membership membership, int pathId, PathAttributes attributes) {
        module.markUnpublished();
        Decoded<PathAttributes> verdict = transitivity.inbound(attributes);
        if (verdict instanceof Decoded.TreatAsWithdraw<PathAttributes> barred) {
            neighbor.withdraw(membership, pathId);
            return new Admission.Refused(barred.reason());
        }
        return neighbor.announce(membership, pathId, ((Decoded.Value<PathAttributes>) verdict).value());
    }

    /** Reports a membership that the neighbor withdrew. One that it never announced is ignored. */
    public void withdraw(Membership membership, int pathId) {
        module.markUnpublished();
        neighbor.withdraw(membership, pathId);
    }

    /** Reports the neighbor's End-of-RIB in a form. That includes {@link #dropStale}. */
    public void endOfRib(Form form) {
        dropStale(form);
        if (endOfRibWait.arrived(form)) {
            releaseFamilies();
        }
    }

    /**
     * Ends the wait for the neighbor's End-of-RIB, and keeps its stale memberships. A neighbor that has restarted may
     * send nothing until it has our End-of-RIB (RFC 4724 4.1). If nothing is awaited, this does nothing.
     */
    public void stopWaiting() {
        if (isWaiting()) {
            endOfRibWait.abandon();
            releaseFamilies();
        }
    }

    /** Reports the neighbor's ROUTE-REFRESH for a form, at a cost that follows the memberships advertised to it. */
    public void refresh(Form form) {
        module.markUnpublished();
        neighbor.refresh(form);
    }

    /**
     * Marks the neighbor's paths in a form as stale (RFC 4724, RFC 7313). They match routes until {@link #dropStale}.
     */
    public void markStale(Form form) {
        neighbor.markStale(form);
    }

    /** Withdraws the stale paths of a form that were not announced again. If there are any, it reads all of that form. */
    public void dropStale(Form form) {
        module.markUnpublished();
        neighbor.dropStale(form);
    }

    /** Tells whether the filter lets a group's routes through. Call it for every outgoing route; it allocates nothing. */
    public boolean wants(RouteIndex.Group<S, R> group) {
        return follower != null && follower.has(group);
    }

    /**
     * Passes the pending membership UPDATEs to the sink, for about {@code limit} memberships at most. Announcements
     * come before withdrawals, so that no route is lost while an aggregate replaces its parts, or the reverse. Returns
     * true if more are pending. While the session is suspended or closed, none is.
     *
     * @throws IllegalArgumentException if the limit is less than 1
     */
    public boolean tell(int limit, MembershipSink sink) {
        if (limit < 1) {
            throw new IllegalArgumentException("the limit is 1 or more memberships, not " + limit);
        }
        return !suspended && neighbor.drain(limit, transitivity.outbound(sink));
    }

    /**
     * Reports that the session is down while the neighbor restarts gracefully (RFC 4724). Its memberships stay, so that
     * no other neighbor notices; mark them stale. The host gets no callback for it until {@link #resume}.
     */
    public void suspend() {
        module.markUnpublished();
        suspended = true;
        module.forget(this);
        endOfRibWait.abandon();
        if (follower != null) {
            follower.close();
            follower = null;
        }
    }

    /**
     * Reports that the session is established again, on the same terms. Everything is advertised to it again.
     *
     * @throws IllegalStateException if the session is closed, or was not suspended
     */
    public void resume() {
        if (!suspended) {
            throw new IllegalStateException("the session with " + peer() + " is up; suspend it before resuming it");
        }
        neighbor.clearAdjRibOut();
        module.markUnpublished();
        suspended = false;
        if (!terms().forms().isEmpty()) {
            onPendingUpdates();
        }
        endOfRibWait = new EndOfRibWait(terms());
        begin();
    }

    /** Reports that the session is over, at a cost that follows its memberships. Closing it again does nothing. */
    @Override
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

    /** Returns the number of paths that the neighbor has announced, and that were accepted. */
    public int learned() {
        return neighbor.learned();
    }

    /** Returns roughly how many bytes of memory the neighbor's memberships take, with their attributes. */
    public long bytesIn() {
        return neighbor.bytesIn();
    }

    /** Returns the same for the memberships that are advertised to the neighbor, or wait to be. */
    public long bytesOut() {
        return neighbor.bytesOut();
    }

    /** Returns the entries of its filter, in no order, at a cost that follows their number. */
    public List<FilterEntry> entries() {
        return neighbor.entries();
    }

    /** Returns the memberships advertised to the neighbor, in no order, at a cost that follows their number. */
    public List<Membership> told() {
        return neighbor.advertised();
    }

    /** Announces to the sink each path that {@link #tell} has advertised, at a cost that follows their number. */
    public void replayTold(MembershipSink sink) {
        neighbor.replayAdvertised(transitivity.outbound(sink));
    }

    /** Shows the observer each path that {@link #learned} counts, at a cost that follows their number. */
    public void replayLearned(MembershipObserver observer) {
        neighbor.replayLearned(observer);
    }

    /** Sets the one observer that is shown each later change to those paths, until the session is closed. */
    public void observeLearned(MembershipObserver observer) {
        neighbor.observeLearned(observer);
    }

    /**
     * Returns, sorted, this neighbor's memberships that cannot be advertised to some other neighbor, whose terms have
     * {@link SessionTerms#advertisesTargets}: a range, the default, or a membership in a form that the other lacks. The
     * RTC default also stands for an unfiltered neighbor. A static list of whole targets brings in the missing routes.
     * The answer is as of the last {@link RtcModule#doWork}; unless it is empty, the cost follows the neighbor's
     * memberships.
     */
    public List<Membership> undrawn() {
        return neighbor.unadvertisable();
    }

    /** Returns one entry of the filter once for each path behind it, static or learned; none if there is no such entry. */
    public List<FilterEntry> entries(Membership membership) {
        return neighbor.entries(membership);
    }

    /**
     * Applies new terms, at a cost that follows the memberships received and advertised. Paths that the new inbound
     * policy refuses are removed; to get those that the old one refused, send the neighbor a route refresh. Terms with
     * another profile give it another {@link #peer}.
     *
     * @throws IllegalArgumentException unless its terms {@link SessionTerms#canBecome} these
     */
    public void amend(SessionTerms next) {
        Peer old = peer();
        neighbor.amend(next);
        if (follower != null && !peer().equals(old)) {
            follower.moveTo(peer());
        }
        transitivity = transitivity(module, next);
        if (endOfRibWait.awaitsAny()) {
            releaseFamilies();
        }
        module.markUnpublished();
    }

    void begin() {
        if (endOfRibWait.awaitsAny()) {
            deadline = module.awaitEndOfRib(this);
        }
        if (!module.routesWait()) {
            follow(terms().families());
        }
        releaseFamilies();
    }

    boolean isWaiting() {
        return endOfRibWait.awaitsAny();
    }

    void notePublished() {
        endOfRibWait.notePublished();
    }

    /** Returns the next family whose End-of-RIB is due, each once; or null. */
    @Nullable
    Family takeComplete() {
        return isSettled() ? endOfRibWait.takePublished() : null;
    }

    /** Tells whether every family whose wait is over has been taken. */
    boolean isUpToDate() {
        return isSettled() && endOfRibWait.isAllTaken();
    }

    long deadline() {
        return deadline;
    }

    S handle() {
        return handle;
    }

    private boolean isSettled() {
        return follower != null && follower.isSettled();
    }

    private void releaseFamilies() {
        Set<Family> released = endOfRibWait.release(terms());
        if (!isWaiting()) {
            module.stopAwaiting(this);
        }
        if (!released.isEmpty() || !isWaiting()) {
            follow(released);
            module.queueEndOfRib(this);
        }
    }

    private void follow(Set<Family> families) {
        if (follower == null) {
            follower = module.index().follow(peer(), families, handle);
        } else {
            follower.include(families);
        }
    }

    private static MembershipTransitivity transitivity(RtcModule<?, ?> module, SessionTerms terms) {
        return new MembershipTransitivity(
                terms.profile().crossing(), module.codePoints().xxcAttribute());
    }

    private void onUnadvertisable() {
        if (!suspended) {
            module.queueUnadvertisableWarning(this);
        }
    }

    private void onPendingUpdates() {
        if (!suspended) {
            module.queuePendingUpdates(this);
        }
    }
}

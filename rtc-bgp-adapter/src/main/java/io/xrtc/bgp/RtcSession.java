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
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One BGP session of an {@link RtcModule} or an {@link RtcExporter}, under the same rule for threads. The host reports
 * what the neighbor sends in the membership families, and takes from {@link #tell} what to send it in them. A report
 * takes effect in the next {@code doWork}. A method costs a few hash lookups, unless it says otherwise.
 *
 * <p>A report throws {@link IllegalStateException} if the session is closed, or if it comes from the session's own
 * observer or replay. A closed session still answers questions, and wants nothing.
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
    private Follower<S, R> follower;
    private Runnable onDown = () -> {};
    private long deadline;
    private boolean suspended;
    private boolean closed;
    private boolean telling;

    /** Whether its paths are being changed or walked, during which the host's observer may be called. */
    private boolean busy;

    /** What that observer has thrown. It waits for the end of the report, which must not be left half done. */
    private @Nullable RuntimeException observerFailure;

    RtcSession(RtcModule<S, R> module, MembershipLocRib locRib, SessionTerms terms, S handle) {
        this.module = module;
        this.handle = handle;
        this.transitivity = transitivity(module, terms);
        this.endOfRibWait = new EndOfRibWait(terms);
        this.neighbor = locRib.connect(terms, this::onPendingUpdates, this::onUnadvertisable);
        this.follower = follow(module, neighbor, handle);
    }

    /**
     * Reports a membership that the neighbor announced, and returns what became of it. One that loops or is refused
     * still withdraws the path that it replaces. The session's {@link io.xrtc.core.community.Crossing} is applied to
     * the communities among the attributes, here and in {@link #tell}, so pass them as they came.
     *
     * @param pathId 0 without ADD-PATH
     * @param attributes those of its UPDATE, which the host has checked; {@link PathAttributes#LOCAL} if it keeps none
     * @return the outcome; on {@link Admission.OverLimit} the host commonly ends the session (RFC 4486)
     * @throws IllegalArgumentException if the membership's form was not negotiated, or if an attribute that ranks the
     *     path or detects its loops is malformed
     */
    public Admission announce(Membership membership, int pathId, PathAttributes attributes) {
        beginReport();
        try {
            Decoded<PathAttributes> verdict = transitivity.inbound(attributes);
            if (verdict instanceof Decoded.TreatAsWithdraw<PathAttributes> barred) {
                neighbor.withdraw(membership, pathId);
                return new Admission.Refused(barred.reason());
            }
            return neighbor.announce(membership, pathId, ((Decoded.Value<PathAttributes>) verdict).value());
        } finally {
            endReport();
        }
    }

    /** Reports a membership that the neighbor withdrew. One that it never announced is ignored. */
    public void withdraw(Membership membership, int pathId) {
        report(() -> neighbor.withdraw(membership, pathId));
    }

    /** Reports the neighbor's End-of-RIB in a form. That includes {@link #dropStale}. */
    public void endOfRib(Form form) {
        report(() -> {
            neighbor.dropStale(form);
            if (endOfRibWait.arrived(form)) {
                releaseFamilies();
            }
        });
    }

    /**
     * Ends the wait for the neighbor's End-of-RIB, and keeps its stale memberships. A neighbor that has restarted may
     * send nothing until it has our End-of-RIB (RFC 4724 4.1). If nothing is awaited, this does nothing.
     */
    public void stopWaiting() {
        module.guard().run(() -> {
            if (isWaiting()) {
                endOfRibWait.abandon();
                releaseFamilies();
            }
        });
    }

    /** Reports the neighbor's ROUTE-REFRESH for a form, at a cost that follows the memberships advertised to it. */
    public void refresh(Form form) {
        report(() -> neighbor.refresh(form));
    }

    /**
     * Marks the neighbor's paths in a form as stale (RFC 4724, RFC 7313). They match routes until {@link #dropStale}.
     */
    public void markStale(Form form) {
        report(() -> neighbor.markStale(form));
    }

    /** Withdraws the stale paths of a form that were not announced again. If there are any, it reads all of that form. */
    public void dropStale(Form form) {
        report(() -> neighbor.dropStale(form));
    }

    /**
     * Tells whether the session is in a group's audience, and allocates nothing. The answer changes with the callback
     * that announces or withdraws the group, not with the report that causes it. It is false for a removed group, and
     * while the session is suspended or closed. The host of an {@link RtcExporter} has no need of it.
     *
     * @throws IllegalArgumentException if the group is another module's
     */
    public boolean wants(RouteIndex.Group<S, R> group) {
        return follower.has(group);
    }

    /**
     * Passes to the sink the membership UPDATEs that the host must send the neighbor, for about {@code limit}
     * memberships at most. Call it on {@link RtcHost#membershipsWait}. Announcements come before withdrawals, so that no
     * route is lost while an aggregate replaces its parts, or the reverse. Returns true if more are pending. While the
     * session is suspended or closed, none is.
     *
     * @throws IllegalArgumentException if the limit is less than 1
     * @throws IllegalStateException if the sink calls it
     */
    public boolean tell(int limit, MembershipSink sink) {
        if (limit < 1) {
            throw new IllegalArgumentException("the limit is 1 or more memberships, not " + limit);
        }
        return module.guard().call(() -> !suspended && drain(limit, sink));
    }

    /**
     * Reports that the session is down while the neighbor restarts gracefully (RFC 4724). Its memberships stay, so that
     * no other neighbor notices; {@link #markStale mark them stale}. It leaves every audience without a callback, and
     * gets none until {@link #resume}. For a closed session this does nothing.
     */
    public void suspend() {
        if (!closed) {
            report(this::goDown);
        }
    }

    /**
     * Reports that the session is established again, on the same terms. As after {@code open}, the host is called with
     * all memberships and routes that the neighbor is to have.
     *
     * @throws IllegalStateException if the session is closed, or was not suspended, or if its own sink calls this
     */
    public void resume() {
        report(() -> {
            if (!suspended) {
                throw new IllegalStateException("the session with " + peer() + " is up; suspend it before resuming it");
            }
            if (telling) {
                throw new IllegalStateException("a sink must not call resume(); do that after tell() has returned");
            }
            neighbor.clearAdjRibOut();
            suspended = false;
            if (!terms().forms().isEmpty()) {
                onPendingUpdates();
            }
            endOfRibWait = new EndOfRibWait(terms());
            follower = follow(module, neighbor, handle);
            begin();
        });
    }

    /**
     * Reports that the session is over, at a cost that follows its memberships. The host is not called for it again, not
     * even to withdraw. The routes that the neighbor sent are the host's to remove. Closing it again does nothing.
     */
    @Override
    public void close() {
        if (!closed) {
            report(() -> {
                closed = true;
                goDown();
                neighbor.close();
            });
        }
    }

    /** Returns the terms that it was opened on, or has been amended to. Any thread may call this. */
    public SessionTerms terms() {
        return neighbor.terms();
    }

    /**
     * Returns the peer to ask a {@link RtcModule#snapshot} about. Any thread may call this. Only this session changes the
     * peer: its own {@code announce}, {@code withdraw} and {@code close} throw {@link IllegalStateException}.
     */
    public Peer peer() {
        return neighbor.peer();
    }

    /** Returns the number of paths that the neighbor has announced, and that were accepted. */
    public int learned() {
        module.guard().check();
        return neighbor.learned();
    }

    /** Returns roughly how many bytes of memory the neighbor's memberships take, with their attributes. */
    public long bytesIn() {
        module.guard().check();
        return neighbor.bytesIn();
    }

    /** Returns the same for the memberships that are advertised to the neighbor, or wait to be. */
    public long bytesOut() {
        module.guard().check();
        return neighbor.bytesOut();
    }

    /** Returns the entries of its filter, in no order, at a cost that follows their number. */
    public List<FilterEntry> entries() {
        module.guard().check();
        return neighbor.entries();
    }

    /** Returns the memberships advertised to the neighbor, in no order, at a cost that follows their number. */
    public List<Membership> told() {
        module.guard().check();
        return neighbor.advertised();
    }

    /** Announces to the sink each path that {@link #tell} has advertised, at a cost that follows their number. */
    public void replayTold(MembershipSink sink) {
        walk(() -> neighbor.replayAdvertised(transitivity.outbound(sink)));
    }

    /** Shows the observer each path that {@link #learned} counts, at a cost that follows their number. */
    public void replayLearned(MembershipObserver observer) {
        walk(() -> neighbor.replayLearned(observer));
    }

    /** Sets the one observer that is shown each later change to those paths, until the session is closed. */
    public void observeLearned(MembershipObserver observer) {
        Objects.requireNonNull(observer, "observer");
        module.guard().run(() -> neighbor.observeLearned(withFailureDeferred(observer)));
    }

    /**
     * Returns, sorted, this neighbor's memberships that cannot be advertised to some other neighbor, whose terms have
     * {@link SessionTerms#advertisesTargets}: a range, the default, or a membership in a form that the other lacks. The
     * RTC default also stands for an unfiltered neighbor. A static list of whole targets brings in the missing routes.
     * The answer is as of the last {@link RtcModule#doWork}; unless it is empty, the cost follows the neighbor's
     * memberships.
     */
    public List<Membership> undrawn() {
        module.guard().check();
        return neighbor.unadvertisable();
    }

    /** Returns one entry of the filter once for each path behind it, static or learned; none if there is no such entry. */
    public List<FilterEntry> entries(Membership membership) {
        module.guard().check();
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
        report(() -> {
            Peer old = peer();
            neighbor.amend(next);
            if (!suspended && !peer().equals(old)) {
                follower.moveTo(peer());
            }
            transitivity = transitivity(module, next);
            if (endOfRibWait.awaitsAny()) {
                releaseFamilies();
            }
        });
    }

    void begin() {
        if (endOfRibWait.awaitsAny()) {
            deadline = module.awaitEndOfRib(this);
        }
        releaseFamilies();
    }

    /** Sets what runs when the session is suspended or closed. */
    void whenDown(Runnable action) {
        onDown = action;
    }

    boolean isClosed() {
        return closed;
    }

    void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the session with " + peer() + " is closed; open a new one");
        }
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

    private void report(Runnable change) {
        beginReport();
        try {
            change.run();
        } finally {
            endReport();
        }
    }

    private void beginReport() {
        module.guard().enter();
        if (closed || busy) {
            module.guard().leave();
            checkOpen();
            throw reentry();
        }
        busy = true;
        module.markUnpublished();
    }

    private void endReport() {
        RuntimeException failure = observerFailure;
        observerFailure = null;
        busy = false;
        module.guard().leave();
        if (failure != null) {
            throw failure;
        }
    }

    private MembershipObserver withFailureDeferred(MembershipObserver observer) {
        return (membership, pathId, attributes) -> {
            try {
                observer.path(membership, pathId, attributes);
            } catch (RuntimeException failure) {
                observerFailure = observerFailure == null ? failure : observerFailure;
            }
        };
    }

    private void walk(Runnable replay) {
        module.guard().run(() -> {
            boolean wasBusy = busy;
            busy = true;
            try {
                replay.run();
            } finally {
                busy = wasBusy;
            }
        });
    }

    private boolean drain(int limit, MembershipSink sink) {
        if (telling) {
            throw new IllegalStateException("a sink must not call tell(); call it again when it returns true");
        }
        if (busy) {
            throw reentry();
        }
        telling = true;
        try {
            return neighbor.drain(limit, transitivity.outbound(sink)) && !suspended;
        } finally {
            telling = false;
        }
    }

    private IllegalStateException reentry() {
        return new IllegalStateException("an observer or a replay must not change the session with " + peer()
                + "; do that after the call has returned");
    }

    private void goDown() {
        suspended = true;
        module.forget(this);
        endOfRibWait.abandon();
        follower.close();
        onDown.run();
    }

    private boolean isSettled() {
        return !suspended && follower.isSettled();
    }

    private void releaseFamilies() {
        Set<Family> released = endOfRibWait.release(terms());
        if (!isWaiting()) {
            module.stopAwaiting(this);
        }
        if (!released.isEmpty() || !isWaiting()) {
            follower.include(released);
            module.queueEndOfRib(this);
        }
    }

    /** Families whose routes wait for End-of-RIB are included when it comes. */
    private static <S, R> Follower<S, R> follow(RtcModule<S, R> module, MembershipNeighbor neighbor, S handle) {
        Set<Family> families = module.routesWait() ? Set.of() : neighbor.terms().families();
        return module.index().follow(neighbor.peer(), families, handle);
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

package io.xrtc.bgp;

import io.xrtc.core.Family;
import io.xrtc.core.Publication;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.Snapshot;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.distribution.internal.MembershipLocRib;
import io.xrtc.core.internal.ThreadGuard;
import io.xrtc.core.path.Speaker;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Constrained route distribution, in both forms, for a BGP implementation that keeps its own Adj-RIBs-Out. It knows
 * groups of routes and no single route, and so <b>calls the host only when a filter changes</b>. A host that wants a call
 * for everything that it must send uses an {@link RtcExporter} instead.
 *
 * <ol>
 *   <li>{@link #open} each established session, and report its memberships to the {@link RtcSession}.
 *   <li>When a route comes or changes, {@link #find} its group, or else {@link #add} it. <b>Send the route yourself</b>
 *       to the group's audience, which {@link RouteIndex.Group#forEachPeer} lists: no callback follows.
 *   <li>When a route goes or changes its group, withdraw it yourself where it was sent and is no longer wanted. {@link
 *       RouteIndex.Group#remove Remove} a group with its last route.
 *   <li>Call {@link #doWork} after each batch of input, and when {@link #nanosToNextTimer} has passed. The {@link
 *       RtcHost} is then called with the groups that each session's filter has begun or ceased to let through.
 * </ol>
 *
 * <p>The module starts no thread and does no I/O. One thread at a time uses it, its sessions and its groups; only {@link
 * #snapshot} is for any thread. A call that overlaps another thread's, or that fails the {@link Builder#threadCheck},
 * throws {@link IllegalStateException} and changes nothing. A callback is part of the call that made it, so it
 * must not wait for another thread to use the module.
 *
 * @param <S> the host's handle for a session
 * @param <R> the host's handle for a group of routes
 */
public final class RtcModule<S, R> {
    /** RFC 4684 section 6. */
    private static final Duration MAX_END_OF_RIB_WAIT = Duration.ofSeconds(60);

    /** About a millisecond of work. */
    private static final int GROUPS_PER_CALL = 8192;

    private final RtcHost<S, R> host;
    private final ThreadGuard guard;
    private final Speaker speaker;
    private final RtcEngine engine;
    private final MembershipLocRib locRib;
    private final RouteIndex<S, R> index;
    private final RouteIndex.Listener<S, R> toHost;
    private final Consumer<? super Publication> observer;
    private final LongSupplier nanoClock;
    private final long waitNanos;
    private final boolean routesWait;
    private final CodePoints codePoints;

    /** Sessions that wait for the neighbor's End-of-RIB. All wait equally long, so the first is due first. */
    private final Set<RtcSession<S, R>> awaitingEndOfRib = new LinkedHashSet<>();

    /** Sessions with a family whose wait has ended, and whose initial routes are still being looked up. */
    private final Set<RtcSession<S, R>> completing = new LinkedHashSet<>();

    private final Set<RtcSession<S, R>> withPendingUpdates = new LinkedHashSet<>();
    private final Set<RtcSession<S, R>> withUnadvertisable = new LinkedHashSet<>();

    private boolean working;

    /** Whether a session has reported something since the last publication. */
    private boolean unpublished;

    RtcModule(Builder builder, RtcHost<S, R> host, ThreadGuard guard) {
        this.host = Objects.requireNonNull(host, "host");
        this.guard = guard;
        this.speaker = builder.speaker;
        // The host's own batches bound the queue, which grows in chunks and is emptied by each doWork().
        this.engine = builder.engine.queueCapacity(1 << 29).build();
        this.index = new RouteIndex<>(engine, guard);
        this.locRib = new MembershipLocRib(engine, index, builder.speaker, builder.externalPaths, builder.nanoClock);
        this.codePoints = builder.codePoints;
        this.observer = builder.observer;
        this.nanoClock = builder.nanoClock;
        this.waitNanos = builder.endOfRibWait.toNanos();
        this.routesWait = builder.routesWait;
        this.toHost = new RouteIndex.Listener<>() {
            @Override
            public void announce(S session, R routes) {
                host.announce(session, routes);
            }

            @Override
            public void withdraw(S session, R routes) {
                host.withdraw(session, routes);
            }
        };
    }

    /** Returns a builder for the module of this speaker. */
    public static Builder builder(Speaker speaker) {
        return new Builder(speaker);
    }

    /**
     * Registers a session that has just been established. From the next {@link #doWork} on, the host is called with each
     * group that its filter lets through, so do not send it the table yourself. If learned memberships are advertised to
     * it, the cost follows their number.
     *
     * @param handle what the callbacks will name the session by
     * @throws IllegalStateException if 65,535 are open
     */
    public RtcSession<S, R> open(S handle, SessionTerms terms) {
        return guard.call(() -> {
            var session = new RtcSession<>(this, locRib, terms, handle);
            session.begin();
            unpublished = true;
            return session;
        });
    }

    /** Returns the group of such routes, or null if none has been added. It costs one hash lookup. */
    public RouteIndex.@Nullable Group<S, R> find(Route route) {
        return index.find(route);
    }

    /**
     * Adds the group of such routes. <b>The host is not called for the sessions that want it already</b>: {@link
     * RouteIndex.Group#forEachPeer} lists them at once. It is called for later changes to that audience. The cost is a
     * walk of the trie for each community.
     *
     * @param routes what the callbacks will name the group by, such as the host's list of its routes
     * @throws IllegalStateException if there is one already
     */
    public RouteIndex.Group<S, R> add(Route route, R routes) {
        return index.add(route, routes);
    }

    /**
     * Publishes the memberships reported since the last call, and calls the host with the resulting announcements and
     * withdrawals, a slice at a time. The cost follows those memberships and the groups that they match, of which one
     * call looks at 8,192 at most. Returns true if it should be called again at once.
     *
     * @throws IllegalStateException if the host calls it from a callback
     */
    public boolean doWork() {
        return guard.call(() -> asWork(this::workOneSlice));
    }

    /**
     * Returns how soon {@link #doWork} must be called though no input comes, or {@link Long#MAX_VALUE}. It is 0 once a
     * group has been added or removed that changes the targets which a neighbor is sent, and negative when it is overdue.
     */
    public long nanosToNextTimer() {
        guard.check();
        return Math.min(locRib.nanosToNextFlush(), nanosToNextDeadline());
    }

    /** Returns every filter as of the last {@link #doWork}. Any thread may call this, and it never blocks. */
    public Snapshot snapshot() {
        return engine.snapshot();
    }

    /** Returns the speaker that it was built for. */
    public Speaker speaker() {
        return speaker;
    }

    /** Runs what calls the host, which must not start the same again. */
    boolean asWork(BooleanSupplier work) {
        if (working) {
            throw new IllegalStateException("a callback must not call doWork(); call it again when it returns true");
        }
        working = true;
        try {
            return work.getAsBoolean();
        } finally {
            working = false;
        }
    }

    boolean workOneSlice() {
        Publication publication = publish();
        // A family whose wait ends in a callback has memberships that are not published yet.
        List<RtcSession<S, R>> published = copy(completing);
        published.forEach(RtcSession::notePublished);
        if (!publication.changes().isEmpty()) {
            observer.accept(publication);
        }
        notifyEach(withPendingUpdates, host::membershipsWait);
        notifyEach(withUnadvertisable, host::demandUndrawn);
        boolean more = index.review(GROUPS_PER_CALL, toHost);
        notifyComplete(published);
        return more || unpublished || locRib.nanosToNextFlush() <= 0;
    }

    ThreadGuard guard() {
        return guard;
    }

    boolean hasUnpublished() {
        return unpublished;
    }

    void markUnpublished() {
        unpublished = true;
    }

    RouteIndex<S, R> index() {
        return index;
    }

    boolean routesWait() {
        return routesWait;
    }

    CodePoints codePoints() {
        return codePoints;
    }

    /** Returns the deadline. */
    long awaitEndOfRib(RtcSession<S, R> session) {
        awaitingEndOfRib.add(session);
        return nanoClock.getAsLong() + waitNanos;
    }

    void stopAwaiting(RtcSession<S, R> session) {
        awaitingEndOfRib.remove(session);
    }

    void queueUnadvertisableWarning(RtcSession<S, R> session) {
        withUnadvertisable.add(session);
    }

    void queueEndOfRib(RtcSession<S, R> session) {
        completing.add(session);
    }

    void queuePendingUpdates(RtcSession<S, R> session) {
        withPendingUpdates.add(session);
    }

    void forget(RtcSession<S, R> session) {
        awaitingEndOfRib.remove(session);
        completing.remove(session);
        withPendingUpdates.remove(session);
        withUnadvertisable.remove(session);
    }

    private long nanosToNextDeadline() {
        return awaitingEndOfRib.isEmpty()
                ? Long.MAX_VALUE
                : awaitingEndOfRib.iterator().next().deadline() - nanoClock.getAsLong();
    }

    private Publication publish() {
        while (nanosToNextDeadline() <= 0) {
            awaitingEndOfRib.iterator().next().stopWaiting();
        }
        locRib.flush();
        unpublished = false;
        Publication publication = engine.publish();
        index.apply(publication);
        return publication;
    }

    private void notifyEach(Set<RtcSession<S, R>> sessions, Consumer<S> callback) {
        // The loop runs over a copy, since the host may close a session from its callback.
        for (RtcSession<S, R> session : copy(sessions)) {
            if (sessions.remove(session)) {
                callback.accept(session.handle());
            }
        }
    }

    private void notifyComplete(List<RtcSession<S, R>> published) {
        for (RtcSession<S, R> session : published) {
            for (Family family = session.takeComplete(); family != null; family = session.takeComplete()) {
                host.familyComplete(session.handle(), family);
            }
            if (session.isUpToDate() && completing.remove(session) && !session.isWaiting()) {
                host.routesComplete(session.handle());
            }
        }
    }

    private List<RtcSession<S, R>> copy(Set<RtcSession<S, R>> sessions) {
        return sessions.isEmpty() ? List.of() : List.copyOf(sessions);
    }

    /** The settings of a module or an exporter, for one thread. Each has a default. */
    public static final class Builder {
        private final Speaker speaker;
        private final RtcEngine.Builder engine;
        private CodePoints codePoints = CodePoints.DEFAULT;
        private int externalPaths;
        private Duration endOfRibWait = MAX_END_OF_RIB_WAIT;
        private boolean routesWait;
        private LongSupplier nanoClock = System::nanoTime;
        private Consumer<? super Publication> observer = publication -> {};
        private @Nullable BooleanSupplier threadCheck;

        private Builder(Speaker speaker) {
            this.speaker = speaker;
            this.engine = RtcEngine.builder().localAs(speaker.publicAsn());
        }

        /** See {@link RtcEngine.Builder#ignoreOrigin}. */
        public Builder ignoreOrigin(boolean ignore) {
            engine.ignoreOrigin(ignore);
            return this;
        }

        /** See {@link RtcEngine.Builder#blockIpv6Targets}. */
        public Builder blockIpv6Targets(boolean block) {
            engine.blockIpv6Targets(block);
            return this;
        }

        /**
         * Lets only the best so many eBGP paths of each RTC membership count (RFC 4684 3.1). By default, 0, all do.
         *
         * @throws IllegalArgumentException if the number is negative
         */
        public Builder externalPaths(int paths) {
            if (paths < 0) {
                throw new IllegalArgumentException("external paths are 0, for all, or more, not " + paths);
            }
            externalPaths = paths;
            return this;
        }

        /**
         * Sets how long a neighbor's membership End-of-RIB is waited for: 60 seconds by default.
         *
         * @throws IllegalArgumentException unless it is 0 to 60 seconds
         */
        public Builder endOfRibWait(Duration wait) {
            if (wait.isNegative() || wait.compareTo(MAX_END_OF_RIB_WAIT) > 0) {
                throw new IllegalArgumentException("the wait for End-of-RIB is 0 to 60 seconds, not " + wait);
            }
            endOfRibWait = wait;
            return this;
        }

        /** Sets the code points, by which the XXC attribute of a membership is found. */
        public Builder codePoints(CodePoints inUse) {
            codePoints = Objects.requireNonNull(inUse, "inUse");
            return this;
        }

        /** Makes the routes that it constrains wait for it too. By default only their End-of-RIB does. */
        public Builder routesWaitForEndOfRib(boolean wait) {
            routesWait = wait;
            return this;
        }

        /** Sets the clock, which by default is {@link System#nanoTime}. */
        public Builder nanoClock(LongSupplier clock) {
            nanoClock = Objects.requireNonNull(clock, "clock");
            return this;
        }

        /** Sets an observer of each change to the filters. It is called under the same rules as an {@link RtcHost}. */
        public Builder observer(Consumer<? super Publication> onPublication) {
            observer = Objects.requireNonNull(onPublication, "onPublication");
            return this;
        }

        /**
         * Says which threads may call, such as {@code eventLoop::inEventLoop} or {@code () -> Thread.holdsLock(table)}. A
         * call for which the check is false throws {@link IllegalStateException}. By default a module takes any thread
         * while no other is inside it, and an exporter only the first thread that uses it. The check runs for every call,
         * {@link RtcSession#wants} included, so keep it cheap.
         */
        public Builder threadCheck(BooleanSupplier mayCall) {
            threadCheck = Objects.requireNonNull(mayCall, "mayCall");
            return this;
        }

        /** Returns a module, which calls the host for groups of routes, and only when a filter changes. */
        public <S, R> RtcModule<S, R> build(RtcHost<S, R> host) {
            return new RtcModule<>(this, host, ThreadGuard.oneAtATime("the module", threadCheck));
        }

        /** Returns an exporter, which calls the host for every route that it must announce or withdraw. */
        public <S, K> RtcExporter<S, K> buildExporter(RtcHost<S, K> host) {
            ThreadGuard guard = threadCheck == null
                    ? ThreadGuard.firstThreadOnly("the exporter")
                    : ThreadGuard.oneAtATime("the exporter", threadCheck);
            return new RtcExporter<>(this, host, guard);
        }
    }
}

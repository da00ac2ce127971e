package io.xrtc.bgp;

import io.xrtc.core.Family;
import io.xrtc.core.Publication;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.Snapshot;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.distribution.internal.MembershipTable;
import io.xrtc.core.path.Speaker;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Constrained route distribution for a BGP implementation, in both forms.
 *
 * <ol>
 *   <li>{@link #open} each established session, and report its memberships to the {@link RtcSession}.
 *   <li>{@link #add} a group for each distinct {@link Route} in the table, and send a route only where {@link
 *       RtcSession#wants} its group.
 *   <li>Call {@link #doWork} after each batch of input. The {@link RtcHost} is then told what to send.
 * </ol>
 *
 * <p>The module starts no thread and does no I/O. One thread at a time uses it and its sessions; only {@link #snapshot}
 * is for any thread.
 *
 * @param <S> what the host knows a session by
 * @param <R> what the host knows a group of routes by
 */
public final class RtcModule<S, R> {
    /** RFC 4684 section 6. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);

    /** About a millisecond of work. */
    private static final int GROUPS_PER_CALL = 8192;

    private final RtcHost<S, R> host;
    private final Speaker speaker;
    private final RtcEngine engine;
    private final MembershipTable table;
    private final RouteIndex<S, R> index;
    private final RouteIndex.Listener<S, R> toHost;
    private final Consumer<? super Publication> observer;
    private final LongSupplier nanoClock;
    private final long waitNanos;
    private final boolean routesWait;
    private final CodePoints codePoints;

    /** Sessions that wait for the neighbor's End-of-RIB. All wait equally long, so the first is due first. */
    private final Set<RtcSession<S, R>> awaitingEndOfRib = new LinkedHashSet<>();

    /** Sessions with a family past that wait, whose first routes are still being looked up. */
    private final Set<RtcSession<S, R>> completing = new LinkedHashSet<>();

    private final Set<RtcSession<S, R>> withNews = new LinkedHashSet<>();
    private final Set<RtcSession<S, R>> withUndrawn = new LinkedHashSet<>();

    private boolean working;

    /** Whether a session has reported something since the last publication. */
    private boolean unpublished;

    private RtcModule(Builder builder, RtcHost<S, R> host) {
        this.host = Objects.requireNonNull(host, "host");
        this.speaker = builder.speaker;
        // The host's own batches bound the queue, which grows in chunks and is emptied by each doWork().
        this.engine = builder.engine.queueCapacity(1 << 29).build();
        this.index = new RouteIndex<>(engine);
        this.table = new MembershipTable(engine, index, builder.speaker, builder.externalPaths, builder.nanoClock);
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
     * Takes a session that has just been established. If it is told what the others ask for, the cost follows the
     * number of their memberships.
     *
     * @throws IllegalStateException if 65,535 are open
     */
    public RtcSession<S, R> open(S handle, SessionTerms terms) {
        var session = new RtcSession<>(this, table, terms, handle);
        session.begin();
        unpublished = true;
        return session;
    }

    /** Returns the group of such routes, or null if none has been added. It costs one hash lookup. */
    public RouteIndex.@Nullable Group<S, R> find(Route route) {
        return index.find(route);
    }

    /**
     * Adds the group of such routes; remove it with the last of them. It knows its audience at once, and the host is
     * told of later changes to that. It costs a walk of the trie for each community.
     *
     * @throws IllegalStateException if there is one already
     */
    public RouteIndex.Group<S, R> add(Route route, R routes) {
        return index.add(route, routes);
    }

    /**
     * Publishes the memberships reported since the last call, and tells the host what follows from them, a slice at a
     * time. The cost follows those memberships and the groups that they match, of which one call looks at 8,192 at most.
     * Returns true if it should be called again at once.
     *
     * @throws IllegalStateException if the host calls it from a callback
     */
    public boolean doWork() {
        if (working) {
            throw new IllegalStateException("a callback must not call doWork(); call it again when it returns true");
        }
        working = true;
        try {
            Publication publication = publish();
            // A family whose wait ends in a callback has memberships that are not published yet.
            List<RtcSession<S, R>> published = copy(completing);
            published.forEach(RtcSession::notePublished);
            if (!publication.changes().isEmpty()) {
                observer.accept(publication);
            }
            tellNews();
            boolean more = index.review(GROUPS_PER_CALL, toHost);
            tellComplete(published);
            return more || unpublished || table.nanosToNextFlush() <= 0;
        } finally {
            working = false;
        }
    }

    /**
     * Returns how soon {@link #doWork} must be called though no input comes, or {@link Long#MAX_VALUE}. It is 0 once a
     * group has been added or removed that changes the targets which a neighbor is sent.
     */
    public long nanosToNextTimer() {
        return Math.min(table.nanosToNextFlush(), nanosToNextDeadline());
    }

    /** Returns every filter as of the last {@link #doWork}. Any thread may call this, and it never blocks. */
    public Snapshot snapshot() {
        return engine.snapshot();
    }

    /** Returns the speaker that it was built for. */
    public Speaker speaker() {
        return speaker;
    }

    void noteReport() {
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

    void hasUndrawn(RtcSession<S, R> session) {
        withUndrawn.add(session);
    }

    void completeSoon(RtcSession<S, R> session) {
        completing.add(session);
    }

    void hasNews(RtcSession<S, R> session) {
        withNews.add(session);
    }

    void forget(RtcSession<S, R> session) {
        awaitingEndOfRib.remove(session);
        completing.remove(session);
        withNews.remove(session);
        withUndrawn.remove(session);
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
        table.flush();
        unpublished = false;
        Publication publication = engine.publish();
        index.apply(publication);
        return publication;
    }

    // These loops run over a copy, since the host may close a session from its callback.
    private void tellNews() {
        for (RtcSession<S, R> session : copy(withNews)) {
            if (withNews.remove(session)) {
                host.membershipsWait(session.handle());
            }
        }
        for (RtcSession<S, R> session : copy(withUndrawn)) {
            if (withUndrawn.remove(session)) {
                host.demandUndrawn(session.handle());
            }
        }
    }

    private void tellComplete(List<RtcSession<S, R>> published) {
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

    /** The settings of a module, for one thread. Each has a default. */
    public static final class Builder {
        private final Speaker speaker;
        private final RtcEngine.Builder engine;
        private CodePoints codePoints = CodePoints.DEFAULT;
        private int externalPaths;
        private Duration endOfRibWait = LONGEST_WAIT;
        private boolean routesWait;
        private LongSupplier nanoClock = System::nanoTime;
        private Consumer<? super Publication> observer = publication -> {};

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
            if (wait.isNegative() || wait.compareTo(LONGEST_WAIT) > 0) {
                throw new IllegalArgumentException("the wait for End-of-RIB is 0 to 60 seconds, not " + wait);
            }
            endOfRibWait = wait;
            return this;
        }

        /** Sets the code points, by which the XXC attribute of a membership is found. */
        public Builder codePoints(CodePoints inUse) {
            codePoints = inUse;
            return this;
        }

        /** Makes the routes that it constrains wait for it too. By default only their End-of-RIB does. */
        public Builder routesWaitForEndOfRib(boolean wait) {
            routesWait = wait;
            return this;
        }

        /** Sets the clock, which by default is {@link System#nanoTime}. */
        public Builder nanoClock(LongSupplier clock) {
            nanoClock = clock;
            return this;
        }

        /** Sets who is shown each change to the filters, as an {@link RtcHost} is called. */
        public Builder observer(Consumer<? super Publication> onPublication) {
            observer = onPublication;
            return this;
        }

        /** Returns the module. */
        public <S, R> RtcModule<S, R> build(RtcHost<S, R> host) {
            return new RtcModule<>(this, host);
        }
    }
}

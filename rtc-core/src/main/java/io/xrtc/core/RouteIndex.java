package io.xrtc.core;

import io.xrtc.core.internal.ThreadGuard;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The index from community to routes. It turns changed filters into the fewest announcements and withdrawals (RFC 4684
 * section 6), at a cost that depends on the routes that the changed memberships match, never on the size of the table.
 *
 * <p>Routes that a filter cannot tell apart form a {@link Group}, which records the peers that it has been announced
 * to. {@link #apply} only notes which key ranges must be reviewed for each peer. {@link #review} goes through them, a
 * slice at a time and peer by peer in turn, and reports where a filter now disagrees with that record.
 *
 * <p>One thread at a time uses an index, its groups and its followers. A call that overlaps another thread's change
 * throws {@link IllegalStateException}, and changes nothing.
 *
 * @param <P> the host's handle for a peer
 * @param <R> the host's handle for a group of routes
 */
public final class RouteIndex<P, R> {
    final ThreadGuard guard;

    /** A HashMap keeps the hashes, so it grows without reading every route. */
    private final Map<Route, Group<P, R>> groups = new HashMap<>();

    private final GroupIndex<Group<P, R>> byKey;
    private final FollowerTable<P, R> followers = new FollowerTable<>();
    private final PeerSet scratch = new PeerSet();
    private Snapshot snapshot;
    private @Nullable ObjIntConsumer<Route> watcher;
    private boolean inWatcher;

    /**
     * Receives the announcements and withdrawals to send.
     *
     * @param <P> the host's handle for a peer
     * @param <R> the host's handle for a group of routes
     */
    public interface Listener<P, R> {
        /** These routes now pass the peer's filter. */
        void announce(P peer, R routes);

        /** These routes no longer pass the peer's filter. */
        void withdraw(P peer, R routes);
    }

    /** Makes an empty index that starts from the engine's latest snapshot. */
    public RouteIndex(RtcEngine engine) {
        this(engine, ThreadGuard.oneAtATime("the index", null));
    }

    /** Makes an index under its module's rule for threads. This is no API. */
    @SuppressWarnings("exports")
    public RouteIndex(RtcEngine engine, ThreadGuard guard) {
        this.guard = guard;
        byKey = new GroupIndex<>(engine.keys(), Group::isRemoved);
        snapshot = engine.snapshot();
    }

    /** Returns the group of such routes, or null. */
    public @Nullable Group<P, R> find(Route route) {
        guard.check();
        return groups.get(route);
    }

    /**
     * Adds a group. Its audience is known at once, and the listener is called only for later changes to it.
     *
     * @throws IllegalStateException if the route has a group already
     */
    public Group<P, R> add(Route route, R routes) {
        var group = new Group<>(this, Objects.requireNonNull(route, "route"), routes);
        beginChange();
        try {
            insert(group);
        } finally {
            guard.leave();
        }
        return group;
    }

    /**
     * Sets the one watcher, or with null none. It gets 1 with the route of each group that there is now or that is
     * added later, and -1 with that of a group that is removed. One that adds or removes a group gets
     * an {@link IllegalStateException}.
     */
    public void watch(@Nullable ObjIntConsumer<Route> next) {
        guard.run(() -> {
            watcher = next;
            if (next != null) {
                groups.keySet().forEach(route -> report(route, 1));
            }
        });
    }

    /**
     * Starts to keep a peer up to date in some families. Every group that passes its filter is announced.
     *
     * @throws IllegalStateException if the peer is followed already
     * @throws IllegalArgumentException if it is another engine's
     */
    public Follower<P, R> follow(Peer peer, Set<Family> families, P handle) {
        return guard.call(() -> {
            if (followers.of(peer) != null) {
                throw new IllegalStateException("peer " + peer + " is followed already; close its follower first");
            }
            var follower = new Follower<>(this, followers, peer, families, handle);
            follower.scheduleAll();
            followers.add(peer, follower);
            return follower;
        });
    }

    /**
     * Moves on to the publication's snapshot, and notes what must be reviewed.
     *
     * @throws IllegalArgumentException if a publication was left out
     */
    public void apply(Publication publication) {
        guard.enter();
        try {
            scheduleChanges(publication);
        } finally {
            guard.leave();
        }
    }

    /**
     * Reviews about {@code budget} groups, and reports each change to the listener. Returns true if more is to be done.
     *
     * @throws IllegalStateException if the listener calls it
     */
    public boolean review(int budget, Listener<P, R> listener) {
        guard.enter();
        try {
            return followers.review(budget, listener);
        } finally {
            guard.leave();
        }
    }

    /** Returns the number of groups. */
    public int size() {
        guard.check();
        return groups.size();
    }

    boolean hasKeys() {
        return !byKey.isEmpty();
    }

    Snapshot snapshot() {
        return snapshot;
    }

    GroupIndex<Group<P, R>> byKey() {
        return byKey;
    }

    /** Precedes adding or removing a group. The caller leaves the guard. */
    private void beginChange() {
        guard.enter();
        if (inWatcher) {
            guard.leave();
            throw new IllegalStateException("a watcher must not add or remove a group; do that after it has returned");
        }
    }

    private void insert(Group<P, R> group) {
        Route route = group.route;
        if (groups.putIfAbsent(route, group) != null) {
            throw new IllegalStateException(route + " has a group already; look for it with find() first");
        }
        byKey.add(route, group);
        snapshot.audience(route, scratch).forEach(peer -> {
            Follower<P, R> follower = followers.of(peer);
            if (follower != null && follower.hasFamily(route.family())) {
                group.markAnnounced(follower.slot);
            }
        });
        report(route, 1);
    }

    private void scheduleChanges(Publication publication) {
        if (publication.before() != snapshot) {
            throw new IllegalArgumentException("the index is at version " + snapshot.version() + ", not "
                    + publication.before().version() + "; apply every publication of its engine once, in order");
        }
        for (Change change : publication.changes()) {
            Follower<P, R> follower = followers.of(change.peer());
            if (follower == null) {
                continue;
            }
            if (change instanceof Change.Gained gained) {
                follower.schedule(byKey.under(gained.membership()));
            } else if (change instanceof Change.Lost lost) {
                follower.schedule(byKey.under(lost.membership()));
            } else if (change instanceof Change.Connected) {
                follower.scheduleAll();
            } else {
                follower.close();
            }
        }
        snapshot = publication.after();
    }

    private void report(Route route, int change) {
        if (watcher != null) {
            inWatcher = true;
            try {
                watcher.accept(route, change);
            } finally {
                inWatcher = false;
            }
        }
    }

    /**
     * The routes that agree in family, origin AS and communities, and so share one audience.
     *
     * @param <P> the host's handle for a peer
     * @param <R> the host's handle for a group of routes
     */
    public static final class Group<P, R> {
        private final RouteIndex<P, R> index;
        private final Route route;
        private final R routes;
        private char[] audience = PeerSlots.NONE;
        private boolean removed;

        private Group(RouteIndex<P, R> index, Route route, R routes) {
            this.index = index;
            this.route = route;
            this.routes = routes;
        }

        /** Returns what a filter sees of these routes. */
        public Route route() {
            return route;
        }

        /** Returns the host's handle for them. */
        public R routes() {
            return routes;
        }

        /**
         * Calls the action for each peer to which the group has been announced, and not withdrawn since. A removed group
         * has none, so withdraw its last route before you {@link #remove} it.
         */
        public void forEachPeer(Consumer<? super P> action) {
            index.guard.check();
            for (int slot = PeerSlots.next(audience, 0); slot >= 0; slot = PeerSlots.next(audience, slot + 1)) {
                Follower<P, R> follower = index.followers.at(slot);
                if (!follower.isClosed()) {
                    action.accept(follower.handle);
                }
            }
        }

        /** Takes the group out of the index. The listener is not called. */
        public void remove() {
            index.beginChange();
            try {
                if (!removed) {
                    removed = true;
                    audience = PeerSlots.NONE;
                    index.groups.remove(route);
                    index.byKey.removed(route);
                    index.report(route, -1);
                }
            } finally {
                index.guard.leave();
            }
        }

        boolean isIn(RouteIndex<P, R> other) {
            return index == other;
        }

        boolean isAnnouncedTo(int slot) {
            return PeerSlots.contains(audience, slot);
        }

        void markAnnounced(int slot) {
            audience = PeerSlots.add(audience, slot);
        }

        void markWithdrawn(int slot) {
            audience = PeerSlots.remove(audience, slot);
        }

        private boolean isRemoved() {
            return removed;
        }
    }
}

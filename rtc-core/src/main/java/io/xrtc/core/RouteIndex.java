package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.collections.impl.map.mutable.UnifiedMap;
import org.jspecify.annotations.Nullable;

/**
 * The index from community to routes. It turns changed filters into the fewest announcements and withdrawals (RFC 4684
 * section 6), at a cost that follows the routes under the changed entries, never the size of the table.
 *
 * <p>Routes that a filter cannot tell apart form a {@link Group}, which remembers the peers that have been given it.
 * {@link #apply} only notes which ranges of the index each peer must look at again. {@link #review} does that, a slice
 * at a time and peer by peer in turn, and reports where a filter and a group's memory differ.
 *
 * <p>One thread uses an index and all that it returns.
 *
 * @param <P> what the host knows a peer by
 * @param <R> what the host knows a group of routes by
 */
public final class RouteIndex<P, R> {
    /** How many groups one peer may look at before the next peer's turn. */
    private static final int TURN = 256;

    /** So many ranges may wait for a peer, and one more for each group. */
    private static final int WAITING_RANGES = 1024;

    private final MatchKeys keys;
    private final Map<Route, Group<P, R>> groups = new UnifiedMap<>();
    private final Shelves<Group<P, R>> byRtcKey = new Shelves<>(Group::isRemoved);
    private final Shelves<Group<P, R>> byExtraKey = new Shelves<>(Group::isRemoved);

    /** Groups that some filtered peers get without asking, by family. */
    private final Shelves<Group<P, R>> unasked = new Shelves<>(Group::isRemoved);

    private final Map<Peer, Follower> followers = new HashMap<>();

    // Not the engine's slots: one of these is used again only when no group remembers it.
    private final List<@Nullable Follower> bySlot = new ArrayList<>();
    private final BitSet takenSlots = new BitSet();

    private final Deque<Follower> behind = new ArrayDeque<>();
    private final PeerSet scratch = new PeerSet();
    private Snapshot snapshot;
    private boolean reviewing;

    /**
     * Who is told what to send.
     *
     * @param <P> what the host knows a peer by
     * @param <R> what the host knows a group of routes by
     */
    public interface Listener<P, R> {
        /** The peer may now have these routes. */
        void announce(P peer, R routes);

        /** The peer may no longer have these routes. */
        void withdraw(P peer, R routes);
    }

    /** Makes an empty index that starts from the engine's latest snapshot. */
    public RouteIndex(RtcEngine engine) {
        keys = engine.keys();
        snapshot = engine.snapshot();
    }

    /** Returns the group of such routes, or null. */
    public @Nullable Group<P, R> find(Route route) {
        return groups.get(route);
    }

    /**
     * Adds a group. Its audience is known at once, and the listener is told only of later changes to it.
     *
     * @throws IllegalStateException if the route has a group already
     */
    public Group<P, R> add(Route route, R routes) {
        var group = new Group<>(this, route, routes);
        if (groups.putIfAbsent(route, group) != null) {
            throw new IllegalStateException(route + " has a group already; look for it with find() first");
        }
        for (Range<Group<P, R>> place : places(route)) {
            place.shelves.add(place.prefix, group);
        }
        snapshot.audience(route, scratch).forEach(peer -> {
            Follower follower = followers.get(peer);
            if (follower != null && follower.families.contains(route.family())) {
                group.audience = PeerSlots.add(group.audience, follower.slot);
            }
        });
        return group;
    }

    /**
     * Starts to keep a peer up to date in some families. The listener is told of every group that it may have.
     *
     * @throws IllegalStateException if the peer is followed already
     * @throws IllegalArgumentException if it is another engine's
     */
    public Follower follow(Peer peer, Set<Family> families, P handle) {
        if (followers.containsKey(peer)) {
            throw new IllegalStateException("peer " + peer + " is followed already; close its follower first");
        }
        var follower = new Follower(peer, Set.copyOf(families), handle, takenSlots.nextClearBit(0));
        follower.revisitAll();
        takenSlots.set(follower.slot);
        if (follower.slot == bySlot.size()) {
            bySlot.add(null);
        }
        bySlot.set(follower.slot, follower);
        followers.put(peer, follower);
        return follower;
    }

    /**
     * Moves on to the publication's snapshot, and notes what must be reviewed.
     *
     * @throws IllegalArgumentException if a publication was left out
     */
    public void apply(Publication publication) {
        if (publication.before() != snapshot) {
            throw new IllegalArgumentException("the index is at version " + snapshot.version() + ", not "
                    + publication.before().version() + "; apply every publication of its engine once, in order");
        }
        for (Change change : publication.changes()) {
            Follower follower = followers.get(change.peer());
            if (follower == null) {
                continue;
            }
            if (change instanceof Change.Gained gained) {
                follower.revisit(range(gained.membership()));
            } else if (change instanceof Change.Lost lost) {
                follower.revisit(range(lost.membership()));
            } else if (change instanceof Change.Connected) {
                follower.revisitAll();
            } else {
                follower.close();
            }
        }
        snapshot = publication.after();
    }

    /**
     * Looks at about {@code budget} groups and tells the listener what moved. Returns true if more is to be done.
     *
     * @throws IllegalStateException if the listener calls it
     */
    public boolean review(int budget, Listener<P, R> listener) {
        if (reviewing) {
            throw new IllegalStateException("a listener must not call review(); call it again when it returns true");
        }
        reviewing = true;
        try {
            for (int left = budget; left > 0 && !behind.isEmpty(); ) {
                Follower follower = behind.getFirst();
                left -= follower.takeTurn(Math.min(left, TURN), listener);
                behind.removeFirst();
                follower.endTurn();
            }
        } finally {
            reviewing = false;
        }
        return !behind.isEmpty();
    }

    /** Returns the number of groups. */
    public int size() {
        return groups.size();
    }

    boolean hasShelves() {
        return !(byRtcKey.isEmpty() && byExtraKey.isEmpty() && unasked.isEmpty());
    }

    private Range<Group<P, R>> range(Membership membership) {
        return new Range<>(shelvesOf(membership.form()), keys.of(membership));
    }

    private Range<Group<P, R>> everything() {
        return new Range<>(byExtraKey, Prefix.EMPTY);
    }

    private Range<Group<P, R>> unasked(Family family) {
        return new Range<>(unasked, MatchKeys.of(family, 0));
    }

    private Shelves<Group<P, R>> shelvesOf(Form form) {
        return form == Form.RTC ? byRtcKey : byExtraKey;
    }

    /** Returns where a route is filed, each place once: two XXCs may differ only in what matching ignores. */
    private Set<Range<Group<P, R>>> places(Route route) {
        Set<Range<Group<P, R>>> places = new LinkedHashSet<>();
        Route keyed = keys.keyed(route);
        for (int i = 0; i < keyed.keyCount(); i++) {
            places.add(new Range<>(shelvesOf(keyed.form(i)), keyed.key(i)));
        }
        if (!route.isVpn() || route.unnamed() != Route.Unnamed.NO) {
            places.add(unasked(route.family()));
        }
        return places;
    }

    /** A part of the index. */
    private record Range<G>(Shelves<G> shelves, Prefix prefix) {
        // By hand, as the generated methods are slow until compiled and a first join waits for these.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Range<?> that && shelves == that.shelves && prefix.equals(that.prefix);
        }

        @Override
        public int hashCode() {
            return prefix.hashCode();
        }
    }

    /**
     * The routes that agree in family, origin AS and communities, and so share one audience.
     *
     * @param <P> what the host knows a peer by
     * @param <R> what the host knows a group of routes by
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

        /** Returns what the host knows them by. */
        public R routes() {
            return routes;
        }

        /** Calls the action for each peer that has been given the group, and not been told to withdraw it since. */
        public void forEachPeer(Consumer<? super P> action) {
            for (int slot = PeerSlots.next(audience, 0); slot >= 0; slot = PeerSlots.next(audience, slot + 1)) {
                RouteIndex<P, R>.Follower follower = Objects.requireNonNull(index.bySlot.get(slot));
                if (!follower.closed) {
                    action.accept(follower.handle);
                }
            }
        }

        /** Takes the group out of the index. The listener is told nothing. */
        public void remove() {
            if (!removed) {
                removed = true;
                audience = PeerSlots.NONE;
                index.groups.remove(route);
                index.places(route).forEach(place -> place.shelves.removedFrom(place.prefix));
            }
        }

        private boolean isRemoved() {
            return removed;
        }
    }

    /** A peer that the index keeps up to date. */
    public final class Follower {
        private final Set<Family> families;
        private final P handle;
        private final int slot;

        /** A set, so that an entry that flaps waits once. */
        private Set<Range<Group<P, R>>> waiting = new LinkedHashSet<>();

        private Peer peer;
        private Shelves<Group<P, R>>.@Nullable Cursor cursor;
        private boolean queued;
        private boolean closed;

        private Follower(Peer peer, Set<Family> families, P handle, int slot) {
            this.peer = peer;
            this.families = families;
            this.handle = handle;
            this.slot = slot;
        }

        /**
         * Tells whether the peer has been given the group, and not been told to withdraw it since.
         *
         * @throws IllegalArgumentException if the group is another index's
         */
        public boolean has(Group<P, R> group) {
            if (group.index != RouteIndex.this) {
                throw new IllegalArgumentException("the group of " + group.route + " is another index's; add it here");
            }
            return !closed && PeerSlots.contains(group.audience, slot);
        }

        /** Tells whether the listener has been told all that the applied publications mean for this peer. */
        public boolean isSettled() {
            return !queued;
        }

        /**
         * Follows another peer in this one's place, such as one of the same session with another profile. The listener
         * is told only where the two differ.
         *
         * @throws IllegalStateException if this is closed, or that peer is followed already
         */
        public void moveTo(Peer next) {
            if (closed || followers.containsKey(next)) {
                throw new IllegalStateException("only an open follower can move, and only to a peer that has none");
            }
            revisitAll();
            followers.remove(peer);
            peer = next;
            followers.put(next, this);
            revisitAll();
        }

        /** Stops following. The listener hears no more of this peer. Closing the peer does the same. */
        public void close() {
            if (!closed) {
                closed = true;
                followers.remove(peer);
                revisitAll();
            }
        }

        /** Notes every range in which the peer may have a group. */
        private void revisitAll() {
            for (Form form : Form.values()) {
                snapshot.heldKeys(peer, form).forEach(key -> revisit(new Range<>(shelvesOf(form), key)));
            }
            if (peer.profile().forms().isEmpty()) {
                revisit(everything());
            } else {
                families.forEach(family -> revisit(unasked(family)));
            }
            enqueue();
        }

        private void revisit(Range<Group<P, R>> range) {
            waiting.add(range);
            if (waiting.size() > WAITING_RANGES + groups.size()) {
                // One pass is now the cheaper, and entries that change faster than they are reviewed cannot pile up.
                waiting = new LinkedHashSet<>(List.of(everything()));
            }
            enqueue();
        }

        private void enqueue() {
            if (!queued) {
                queued = true;
                behind.addLast(this);
            }
        }

        /** Returns the number of steps taken. */
        private int takeTurn(int limit, Listener<P, R> listener) {
            int steps = 0;
            for (; steps < limit && (cursor != null || !waiting.isEmpty()); steps++) {
                if (cursor == null) {
                    Iterator<Range<Group<P, R>>> first = waiting.iterator();
                    Range<Group<P, R>> range = first.next();
                    first.remove();
                    cursor = range.shelves.under(range.prefix);
                }
                Group<P, R> group = cursor.next();
                if (group == null) {
                    cursor = null;
                } else {
                    reconsider(group, listener);
                }
            }
            return steps;
        }

        private void endTurn() {
            if (cursor != null || !waiting.isEmpty()) {
                behind.addLast(this);
                return;
            }
            queued = false;
            // A hash set never gives back the table that a burst made it grow.
            waiting = new LinkedHashSet<>();
            if (closed) {
                bySlot.set(slot, null);
                takenSlots.clear(slot);
            }
        }

        private void reconsider(Group<P, R> group, Listener<P, R> listener) {
            boolean permitted =
                    !closed && families.contains(group.route.family()) && snapshot.permits(peer, group.route);
            if (permitted == PeerSlots.contains(group.audience, slot)) {
                return;
            }
            if (permitted) {
                group.audience = PeerSlots.add(group.audience, slot);
                listener.announce(handle, group.routes);
            } else {
                group.audience = PeerSlots.remove(group.audience, slot);
                if (!closed) {
                    listener.withdraw(handle, group.routes);
                }
            }
        }
    }
}

package io.xrtc.core;

import io.xrtc.core.GroupIndex.KeyRange;
import io.xrtc.core.GroupIndex.PrefixMultimap;
import io.xrtc.core.RouteIndex.Group;
import io.xrtc.core.RouteIndex.Listener;
import io.xrtc.core.internal.ThreadGuard;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A peer that a {@link RouteIndex} keeps up to date. It holds the key ranges whose routes must be checked against its
 * filter again, and works through them in its turn. It is under its index's rule for threads.
 *
 * @param <P> the host's handle for a peer
 * @param <R> the host's handle for a group of routes
 */
public final class Follower<P, R> {
    /** With more pending ranges than this plus the number of groups, one pass over the index replaces them. */
    private static final int MAX_PENDING_RANGES = 1024;

    final P handle;
    final int slot;

    private final RouteIndex<P, R> index;
    private final ThreadGuard guard;
    private final FollowerTable<P, R> followers;
    private final Set<Family> families;

    /** A set, so that a flapping membership is pending only once. */
    private Set<KeyRange<Group<P, R>>> pendingRanges = new LinkedHashSet<>();

    private Peer peer;
    private PrefixMultimap<Group<P, R>>.@Nullable RangeCursor cursor;
    private boolean queued;
    private boolean closed;

    Follower(RouteIndex<P, R> index, FollowerTable<P, R> followers, Peer peer, Set<Family> families, P handle) {
        this.index = index;
        this.guard = index.guard;
        this.followers = followers;
        this.peer = peer;
        this.families = new HashSet<>(families);
        this.handle = handle;
        this.slot = followers.freeSlot();
    }

    /**
     * Tells whether the group has been announced to the peer, and not withdrawn since.
     *
     * @throws IllegalArgumentException if the group is another index's
     */
    public boolean has(Group<P, R> group) {
        guard.check();
        if (!group.isIn(index)) {
            throw new IllegalArgumentException("the group of " + group.route() + " is another index's; add it here");
        }
        return !closed && group.isAnnouncedTo(slot);
    }

    /** Tells whether every change that the applied publications cause for this peer has reached the listener. */
    public boolean isSettled() {
        guard.check();
        return !queued;
    }

    /**
     * Follows another peer in this one's place, such as one of the same session with another profile. The listener is
     * called only for the groups on which their filters differ.
     *
     * @throws IllegalStateException if this is closed, or that peer is followed already
     * @throws IllegalArgumentException if it is another engine's
     */
    public void moveTo(Peer next) {
        guard.run(() -> {
            if (closed || followers.of(next) != null) {
                throw new IllegalStateException("only an open follower can move, and only to a peer that has none");
            }
            index.snapshot().checkEngineOf(next);
            scheduleAll();
            followers.move(peer, next);
            peer = next;
            scheduleAll();
        });
    }

    /** Keeps the peer up to date in these families too. Their groups that pass its filter are announced. */
    public void include(Set<Family> more) {
        guard.run(() -> {
            if (!closed && families.addAll(more)) {
                scheduleAll();
            }
        });
    }

    /** Stops following. The listener is not called for this peer again. Closing the peer does the same. */
    public void close() {
        guard.run(() -> {
            if (!closed) {
                closed = true;
                followers.forget(peer);
                scheduleAll();
            }
        });
    }

    boolean isClosed() {
        return closed;
    }

    boolean hasFamily(Family family) {
        return families.contains(family);
    }

    /** Schedules for review every range in which a group may pass the peer's filter. */
    void scheduleAll() {
        GroupIndex<Group<P, R>> byKey = index.byKey();
        for (Form form : Form.values()) {
            index.snapshot().heldKeys(peer, form).forEach(key -> schedule(byKey.under(form, key)));
        }
        if (peer.profile().forms().isEmpty()) {
            schedule(byKey.everything());
        } else {
            families.forEach(family -> schedule(byKey.unconstrained(family)));
        }
        enqueue();
    }

    void schedule(KeyRange<Group<P, R>> range) {
        pendingRanges.add(range);
        if (pendingRanges.size() > MAX_PENDING_RANGES + index.size()) {
            // One pass is now the cheaper, and entries that change faster than they are reviewed cannot pile up.
            pendingRanges = new LinkedHashSet<>(List.of(index.byKey().everything()));
        }
        enqueue();
    }

    /** Returns the number of steps taken. */
    int takeTurn(int limit, Listener<P, R> listener) {
        int steps = 0;
        for (; steps < limit && (cursor != null || !pendingRanges.isEmpty()); steps++) {
            if (cursor == null) {
                Iterator<KeyRange<Group<P, R>>> first = pendingRanges.iterator();
                KeyRange<Group<P, R>> range = first.next();
                first.remove();
                cursor = range.map().under(range.prefix());
            }
            Group<P, R> group = cursor.next();
            if (group == null) {
                cursor = null;
            } else {
                reviewGroup(group, listener);
            }
        }
        return steps;
    }

    void endTurn() {
        if (cursor != null || !pendingRanges.isEmpty()) {
            followers.enqueue(this);
            return;
        }
        queued = false;
        // A hash set never gives back the table that a burst made it grow.
        pendingRanges = new LinkedHashSet<>();
        if (closed) {
            followers.release(slot);
        }
    }

    private void enqueue() {
        if (!queued) {
            queued = true;
            followers.enqueue(this);
        }
    }

    private void reviewGroup(Group<P, R> group, Listener<P, R> listener) {
        boolean permitted =
                !closed && hasFamily(group.route().family()) && index.snapshot().permits(peer, group.route());
        if (permitted == group.isAnnouncedTo(slot)) {
            return;
        }
        if (permitted) {
            group.markAnnounced(slot);
            listener.announce(handle, group.routes());
        } else {
            group.markWithdrawn(slot);
            if (!closed) {
                listener.withdraw(handle, group.routes());
            }
        }
    }
}

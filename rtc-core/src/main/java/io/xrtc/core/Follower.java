package io.xrtc.core;

import io.xrtc.core.Filing.Range;
import io.xrtc.core.RouteIndex.Group;
import io.xrtc.core.RouteIndex.Listener;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A peer that a {@link RouteIndex} keeps up to date. It holds the ranges of the index that it must look at again, and
 * works through them when its turn comes.
 *
 * @param <P> what the host knows a peer by
 * @param <R> what the host knows a group of routes by
 */
public final class Follower<P, R> {
    /** So many ranges may wait for a peer, and one more for each group. */
    private static final int WAITING_RANGES = 1024;

    final P handle;
    final int slot;

    private final RouteIndex<P, R> index;
    private final Followers<P, R> followers;
    private final Set<Family> families;

    /** A set, so that an entry that flaps waits once. */
    private Set<Range<Group<P, R>>> waiting = new LinkedHashSet<>();

    private Peer peer;
    private Shelves<Group<P, R>>.@Nullable Cursor cursor;
    private boolean queued;
    private boolean closed;

    Follower(RouteIndex<P, R> index, Followers<P, R> followers, Peer peer, Set<Family> families, P handle) {
        this.index = index;
        this.followers = followers;
        this.peer = peer;
        this.families = new HashSet<>(families);
        this.handle = handle;
        this.slot = followers.freeSlot();
    }

    /**
     * Tells whether the peer has been given the group, and not been told to withdraw it since.
     *
     * @throws IllegalArgumentException if the group is another index's
     */
    public boolean has(Group<P, R> group) {
        if (!group.isIn(index)) {
            throw new IllegalArgumentException("the group of " + group.route() + " is another index's; add it here");
        }
        return !closed && group.isGivenTo(slot);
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
        if (closed || followers.of(next) != null) {
            throw new IllegalStateException("only an open follower can move, and only to a peer that has none");
        }
        revisitAll();
        followers.move(peer, next);
        peer = next;
        revisitAll();
    }

    /** Keeps the peer up to date in these families too. The listener is told of every group of them that it may have. */
    public void include(Set<Family> more) {
        if (!closed && families.addAll(more)) {
            revisitAll();
        }
    }

    /** Stops following. The listener hears no more of this peer. Closing the peer does the same. */
    public void close() {
        if (!closed) {
            closed = true;
            followers.forget(peer);
            revisitAll();
        }
    }

    boolean isClosed() {
        return closed;
    }

    boolean takes(Family family) {
        return families.contains(family);
    }

    /** Notes every range in which the peer may have a group. */
    void revisitAll() {
        Filing<Group<P, R>> filing = index.filing();
        for (Form form : Form.values()) {
            index.snapshot().heldKeys(peer, form).forEach(key -> revisit(filing.under(form, key)));
        }
        if (peer.profile().forms().isEmpty()) {
            revisit(filing.everything());
        } else {
            families.forEach(family -> revisit(filing.unasked(family)));
        }
        enqueue();
    }

    void revisit(Range<Group<P, R>> range) {
        waiting.add(range);
        if (waiting.size() > WAITING_RANGES + index.size()) {
            // One pass is now the cheaper, and entries that change faster than they are reviewed cannot pile up.
            waiting = new LinkedHashSet<>(List.of(index.filing().everything()));
        }
        enqueue();
    }

    /** Returns the number of steps taken. */
    int takeTurn(int limit, Listener<P, R> listener) {
        int steps = 0;
        for (; steps < limit && (cursor != null || !waiting.isEmpty()); steps++) {
            if (cursor == null) {
                Iterator<Range<Group<P, R>>> first = waiting.iterator();
                Range<Group<P, R>> range = first.next();
                first.remove();
                cursor = range.shelves().under(range.prefix());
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

    void endTurn() {
        if (cursor != null || !waiting.isEmpty()) {
            followers.awaitTurn(this);
            return;
        }
        queued = false;
        // A hash set never gives back the table that a burst made it grow.
        waiting = new LinkedHashSet<>();
        if (closed) {
            followers.release(slot);
        }
    }

    private void enqueue() {
        if (!queued) {
            queued = true;
            followers.awaitTurn(this);
        }
    }

    private void reconsider(Group<P, R> group, Listener<P, R> listener) {
        boolean permitted =
                !closed && takes(group.route().family()) && index.snapshot().permits(peer, group.route());
        if (permitted == group.isGivenTo(slot)) {
            return;
        }
        if (permitted) {
            group.giveTo(slot);
            listener.announce(handle, group.routes());
        } else {
            group.takeFrom(slot);
            if (!closed) {
                listener.withdraw(handle, group.routes());
            }
        }
    }
}

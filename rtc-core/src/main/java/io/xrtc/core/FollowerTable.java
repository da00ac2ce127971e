package io.xrtc.core;

import io.xrtc.core.RouteIndex.Listener;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The followers of one index, and the round-robin queue of those that have ranges to review. */
final class FollowerTable<P, R> {
    /** How many groups are reviewed for one peer before the next peer's turn. */
    private static final int GROUPS_PER_TURN = 256;

    private final Map<Peer, Follower<P, R>> byPeer = new HashMap<>();

    // Not the engine's slots: one of these is reused only when no group's audience holds it.
    private final List<@Nullable Follower<P, R>> bySlot = new ArrayList<>();
    private final BitSet takenSlots = new BitSet();

    private final Deque<Follower<P, R>> pending = new ArrayDeque<>();
    private boolean reviewing;

    @Nullable
    Follower<P, R> of(Peer peer) {
        return byPeer.get(peer);
    }

    Follower<P, R> at(int slot) {
        return Objects.requireNonNull(bySlot.get(slot));
    }

    int freeSlot() {
        return takenSlots.nextClearBit(0);
    }

    void add(Peer peer, Follower<P, R> follower) {
        takenSlots.set(follower.slot);
        if (follower.slot == bySlot.size()) {
            bySlot.add(null);
        }
        bySlot.set(follower.slot, follower);
        byPeer.put(peer, follower);
    }

    void move(Peer from, Peer to) {
        byPeer.put(to, Objects.requireNonNull(byPeer.remove(from)));
    }

    /** The follower keeps its slot until {@link #release}. */
    void forget(Peer peer) {
        byPeer.remove(peer);
    }

    void release(int slot) {
        bySlot.set(slot, null);
        takenSlots.clear(slot);
    }

    void enqueue(Follower<P, R> follower) {
        pending.addLast(follower);
    }

    boolean review(int budget, Listener<P, R> listener) {
        if (reviewing) {
            throw new IllegalStateException("a listener must not call review(); call it again when it returns true");
        }
        reviewing = true;
        try {
            for (int left = budget; left > 0 && !pending.isEmpty(); ) {
                Follower<P, R> follower = pending.getFirst();
                left -= follower.takeTurn(Math.min(left, GROUPS_PER_TURN), listener);
                pending.removeFirst();
                follower.endTurn();
            }
        } finally {
            reviewing = false;
        }
        return !pending.isEmpty();
    }
}

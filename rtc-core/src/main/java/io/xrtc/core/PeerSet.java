package io.xrtc.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The answer of {@link Snapshot#audience(Route, PeerSet)}: a bit for each peer. One thread keeps a set and has it
 * filled again and again, so that asking allocates nothing.
 */
public final class PeerSet {
    private Roster roster = new Roster(new Peer[0]);
    private long[] words = {};

    /** The views that show the community being matched; it rides here so that the walk captures nothing. */
    private int views;

    /** Makes an empty set. */
    public PeerSet() {}

    /** Tells whether the peer is in the set. */
    public boolean contains(Peer peer) {
        return roster.has(peer) && (words[peer.slot >>> 6] & (1L << peer.slot)) != 0;
    }

    /** Returns the number of peers. */
    public int size() {
        int size = 0;
        for (long word : words) {
            size += Long.bitCount(word);
        }
        return size;
    }

    /** Calls the action for each peer. */
    public void forEach(Consumer<? super Peer> action) {
        for (int i = 0; i < words.length; i++) {
            for (long bits = words[i]; bits != 0; bits &= bits - 1) {
                action.accept(Objects.requireNonNull(roster.at(i * 64 + Long.numberOfTrailingZeros(bits))));
            }
        }
    }

    /** Returns the peers in a new list. */
    public List<Peer> toList() {
        List<Peer> peers = new ArrayList<>();
        forEach(peers::add);
        return peers;
    }

    void clear(Roster peers) {
        if (roster != peers) {
            roster = peers;
            words = words.length == peers.rtc().length ? words : new long[peers.rtc().length];
        }
        Arrays.fill(words, 0);
    }

    void add(Peer peer) {
        words[peer.slot >>> 6] |= 1L << peer.slot;
    }

    void addAll(long[] others) {
        for (int i = 0; i < words.length; i++) {
            words[i] |= others[i];
        }
    }

    PeerSet seenBy(int communityViews) {
        views = communityViews;
        return this;
    }

    /** Adds those that see the community, of the askers that take so many places of an array. */
    void addAskers(char[] array, int from, int length) {
        if (views == Views.ALL) {
            PeerSlots.addTo(array, from, length, words);
            return;
        }
        for (int slot = PeerSlots.next(array, from, length, 0);
                slot >= 0;
                slot = PeerSlots.next(array, from, length, slot + 1)) {
            Peer peer = roster.at(slot);
            if (peer != null && (peer.view & views) != 0) {
                add(peer);
            }
        }
    }

    @Override
    public String toString() {
        return toList().toString();
    }
}

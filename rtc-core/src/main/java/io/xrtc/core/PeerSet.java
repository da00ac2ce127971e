package io.xrtc.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The result of {@link Snapshot#audience(Route, PeerSet)}: a bit for each peer. One thread keeps a set and has it
 * filled again and again, so that a query allocates nothing.
 */
public final class PeerSet {
    private PeerTable peerTable = new PeerTable(new Peer[0]);
    private long[] words = {};

    /**
     * The {@link Visibility} of the community being matched. It is kept here so that the trie walk captures nothing.
     */
    private int visibleTo;

    /** Makes an empty set. */
    public PeerSet() {}

    /** Tells whether the peer is in the set. */
    public boolean contains(Peer peer) {
        return peerTable.has(peer) && (words[peer.slot >>> 6] & (1L << peer.slot)) != 0;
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
                action.accept(Objects.requireNonNull(peerTable.at(i * 64 + Long.numberOfTrailingZeros(bits))));
            }
        }
    }

    /** Returns the peers in a new list. */
    public List<Peer> toList() {
        List<Peer> peers = new ArrayList<>();
        forEach(peers::add);
        return peers;
    }

    void clear(PeerTable peers) {
        if (peerTable != peers) {
            peerTable = peers;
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

    PeerSet limitedTo(int visibleTo) {
        this.visibleTo = visibleTo;
        return this;
    }

    /** Adds the peers of a packed {@link PeerSlots} set, except those from which the community is stripped. */
    void addSlots(char[] array, int from, int length) {
        if (visibleTo == Visibility.ALL) {
            PeerSlots.addTo(array, from, length, words);
            return;
        }
        for (int slot = PeerSlots.next(array, from, length, 0);
                slot >= 0;
                slot = PeerSlots.next(array, from, length, slot + 1)) {
            Peer peer = peerTable.at(slot);
            if (peer != null && (peer.visibility & visibleTo) != 0) {
                add(peer);
            }
        }
    }

    @Override
    public String toString() {
        return toList().toString();
    }
}

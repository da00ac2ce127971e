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

    // The state of a walk of the trie. It is kept here so that the walk captures and allocates nothing.
    private long version;
    private int visibleTo;

    /** The peers of one key, while a bucket's edits are applied to them. Empty between keys. */
    private long[] candidates = {};

    /** How often it has been filled. */
    private int fills;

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

    /**
     * Calls the action for each peer.
     *
     * @throws IllegalStateException if the set is filled again meanwhile
     */
    public void forEach(Consumer<? super Peer> action) {
        int fill = fills;
        for (int i = 0; i < words.length; i++) {
            for (long bits = words[i]; bits != 0; bits &= bits - 1) {
                action.accept(Objects.requireNonNull(peerTable.at(i * 64 + Long.numberOfTrailingZeros(bits))));
                if (fills != fill) {
                    throw new IllegalStateException("a set must not be filled during its forEach(); use a second set");
                }
            }
        }
    }

    /** Returns the peers in a new list. */
    public List<Peer> toList() {
        List<Peer> peers = new ArrayList<>();
        forEach(peers::add);
        return peers;
    }

    void clear(PeerTable peers, long snapshotVersion) {
        fills++;
        version = snapshotVersion;
        if (peerTable != peers) {
            peerTable = peers;
        }
        if (words.length != peers.rtc().length) {
            words = new long[peers.rtc().length];
            candidates = new long[words.length];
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

    /** Returns the version of the snapshot that fills the set. */
    long version() {
        return version;
    }

    /** Sets the {@link Visibility} of the community being matched. */
    PeerSet limitedTo(int visibleTo) {
        this.visibleTo = visibleTo;
        return this;
    }

    /** Takes a packed {@link PeerSlots} set. */
    void addCandidates(char[] array, int from, int length) {
        PeerSlots.addTo(array, from, length, candidates);
    }

    void toggleCandidate(int slot) {
        candidates[slot >>> 6] ^= 1L << slot;
    }

    /** Moves the candidates into the set, except those from which the community is stripped. */
    void admitCandidates() {
        for (int i = 0; i < words.length; i++) {
            words[i] |= visibleTo == Visibility.ALL ? candidates[i] : visibleCandidates(i);
            candidates[i] = 0;
        }
    }

    private long visibleCandidates(int word) {
        long visible = 0;
        for (long bits = candidates[word]; bits != 0; bits &= bits - 1) {
            Peer peer = peerTable.at(word * 64 + Long.numberOfTrailingZeros(bits));
            if (peer != null && (peer.visibility & visibleTo) != 0) {
                visible |= Long.lowestOneBit(bits);
            }
        }
        return visible;
    }

    @Override
    public String toString() {
        return toList().toString();
    }
}

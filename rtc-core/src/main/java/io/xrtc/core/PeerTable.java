package io.xrtc.core;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The peers of a snapshot, by slot. Immutable, and made anew only when a peer comes or goes. */
final class PeerTable {
    private final @Nullable Peer[] peers;
    private final long[] rtc;
    private final long[] unfiltered;

    PeerTable(@Nullable Peer[] peers) {
        this.peers = peers;
        this.rtc = new long[(peers.length + 63) / 64];
        this.unfiltered = new long[rtc.length];
        for (Peer peer : peers) {
            if (peer != null && peer.usesRtc) {
                rtc[peer.slot >>> 6] |= 1L << peer.slot;
            } else if (peer != null && !peer.usesExtraRtc) {
                unfiltered[peer.slot >>> 6] |= 1L << peer.slot;
            }
        }
    }

    /** Tells whether the slot belongs to this peer, and not to an earlier or later user of it. */
    boolean has(Peer peer) {
        return at(peer.slot) == peer;
    }

    @Nullable
    Peer at(int slot) {
        return slot < peers.length ? peers[slot] : null;
    }

    int slots() {
        return peers.length;
    }

    List<Peer> list() {
        List<Peer> list = new ArrayList<>();
        for (Peer peer : peers) {
            if (peer != null) {
                list.add(peer);
            }
        }
        return List.copyOf(list);
    }

    /** Returns a bit for each peer that uses RTC. Do not modify the array. */
    long[] rtc() {
        return rtc;
    }

    /** Returns a bit for each peer that uses neither form. Do not modify the array. */
    long[] unfiltered() {
        return unfiltered;
    }
}

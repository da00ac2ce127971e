package io.xrtc.core;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The peers of a snapshot, by slot. Immutable, and made anew only when a peer comes or goes. */
final class Roster {
    private final @Nullable Peer[] peers;
    private final long[] rtc;
    private final long[] unfiltered;

    Roster(@Nullable Peer[] peers) {
        this.peers = peers;
        this.rtc = new long[(peers.length + 63) / 64];
        this.unfiltered = new long[rtc.length];
        for (Peer peer : peers) {
            if (peer != null && peer.speaksRtc) {
                rtc[peer.slot >>> 6] |= 1L << peer.slot;
            } else if (peer != null && !peer.speaksExtraRtc) {
                unfiltered[peer.slot >>> 6] |= 1L << peer.slot;
            }
        }
    }

    /** Tells whether the slot is this very peer's, and not that of one before or after it. */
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

    /** Returns a bit for each peer that speaks RTC. Read it only. */
    long[] rtc() {
        return rtc;
    }

    /** Returns a bit for each peer that speaks neither form. Read it only. */
    long[] unfiltered() {
        return unfiltered;
    }
}

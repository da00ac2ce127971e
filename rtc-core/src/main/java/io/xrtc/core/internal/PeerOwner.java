package io.xrtc.core.internal;

import org.jspecify.annotations.Nullable;

/**
 * The sole right to change a peer. A session's peer is handed out for questions to a snapshot. A change made on it
 * directly would leave the filter at odds with the session's Adj-RIB-In.
 */
public final class PeerOwner {
    /** Not volatile: whatever another thread reads here, it is not that thread. */
    private @Nullable Thread editor;

    /** Makes an owner that is changing nothing. */
    public PeerOwner() {}

    /** Lets this thread change the peer, until {@link #endEdit}. */
    public void beginEdit() {
        editor = Thread.currentThread();
    }

    /** Ends what {@link #beginEdit} began. */
    public void endEdit() {
        editor = null;
    }

    /** Throws unless the owner is the caller. */
    public void check(String peer) {
        if (editor != Thread.currentThread()) {
            throw new IllegalStateException(
                    "peer " + peer + " belongs to a session; announce, withdraw and close through its RtcSession");
        }
    }
}

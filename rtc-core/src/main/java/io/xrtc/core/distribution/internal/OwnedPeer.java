package io.xrtc.core.distribution.internal;

import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.internal.PeerOwner;

/** A neighbor's peer in the engine, which refuses every change that is not made here. */
final class OwnedPeer {
    private final PeerOwner owner = new PeerOwner();
    private final Peer peer;

    OwnedPeer(RtcEngine engine, SessionTerms terms) {
        peer = engine.connectOwned(terms.peering().address().getHostAddress(), terms.profile(), owner);
    }

    Peer peer() {
        return peer;
    }

    void setInFilter(Membership membership, boolean inFilter) {
        owner.beginEdit();
        try {
            if (inFilter) {
                peer.announce(membership);
            } else {
                peer.withdraw(membership);
            }
        } finally {
            owner.endEdit();
        }
    }

    void close() {
        owner.beginEdit();
        try {
            peer.close();
        } finally {
            owner.endEdit();
        }
    }

    @Override
    public String toString() {
        return peer.name();
    }
}

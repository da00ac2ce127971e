package io.xrtc.server.session;

import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.PeerHistory;
import io.xrtc.server.history.ServerHistory;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Optional;

/**
 * The state of one peer.
 *
 * @param shutDown whether an operator keeps it in Idle
 * @param since when its session last came up or went down; before the first, when we learned of the address
 * @param lastError why its last session or attempt ended. It may quote the peer, so escape it for display.
 * @param negotiated the capabilities of the session, while there is one
 * @param history goes on changing, unlike the rest
 */
public record PeerStatus(
        InetAddress address,
        NeighborConfig settings,
        FsmState state,
        boolean shutDown,
        Instant since,
        Optional<String> lastError,
        Optional<NegotiatedCapabilities> negotiated,
        PeerHistory history) {

    /** Returns the state of a member of a range that has not connected since the server started. */
    public static PeerStatus unseen(InetAddress address, NeighborConfig settings, Instant start) {
        PeerHistory none = new ServerHistory().newPeer(address);
        return new PeerStatus(
                address, settings, FsmState.ACTIVE, false, start, Optional.empty(), Optional.empty(), none);
    }

    public long asn() {
        return settings.asn();
    }

    public String description() {
        return settings.description();
    }
}

package io.xrtc.server.session;

import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.core.Family;
import java.util.Optional;
import java.util.Set;

/**
 * What the two OPENs of a session agree on. Every set of families is within {@code families}.
 *
 * @param families those that both sides offered, the membership families among them
 * @param maxMessageLength of what we may send
 * @param xxc whether both sides sent the XXC capability
 * @param addPathSend the families in which we send path IDs
 * @param addPathReceive the families in which the peer does
 * @param extendedNextHop the families in which the peer accepts IPv6 next hops from us (RFC 8950)
 * @param gracefulRestart the peer's capability, if both sides sent one
 */
public record NegotiatedCapabilities(
        long peerAs,
        int peerRouterId,
        Set<Family> families,
        boolean fourOctetAs,
        boolean routeRefresh,
        boolean enhancedRefresh,
        int maxMessageLength,
        boolean xxc,
        Set<Family> addPathSend,
        Set<Family> addPathReceive,
        Set<Family> extendedNextHop,
        Optional<GracefulRestart> gracefulRestart) {

    /** Tells whether both sides offered Extended Messages (RFC 8654). */
    public boolean extendedMessages() {
        return maxMessageLength > MessageHeader.MAX_LENGTH;
    }

    /** Tells whether both sides set the Graceful Notification bit (RFC 8538). */
    public boolean gracefulNotification() {
        return gracefulRestart.filter(GracefulRestart::notification).isPresent();
    }

    /** Tells whether both sides offered long-lived graceful restart (RFC 9494). */
    public boolean longLivedRestart() {
        return gracefulRestart.flatMap(GracefulRestart::longLived).isPresent();
    }

    /** Tells whether the peer set the Restart State bit (RFC 4724 3). */
    public boolean peerRestarted() {
        return gracefulRestart.filter(GracefulRestart::restarted).isPresent();
    }
}

package io.xrtc.bgp.netty;

import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.Capability.GracefulRestartCapability;
import io.xrtc.bgp.wire.Capability.LongLivedRestartCapability;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.core.Family;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The neighbor's graceful restart, as far as the speaker's OPEN says that it helps with it.
 *
 * @param enabled whether both have the capability of RFC 4724
 * @param notification whether both set the Graceful Notification bit (RFC 8538)
 */
record NegotiatedRestart(
        boolean enabled,
        boolean notification,
        GracefulRestartCapability graceful,
        LongLivedRestartCapability longLived) {
    private static final LongLivedRestartCapability NOT_LONG_LIVED = new LongLivedRestartCapability(Map.of(), Set.of());
    static final NegotiatedRestart NONE = new NegotiatedRestart(
            false, false, new GracefulRestartCapability(false, false, 0, Set.of(), Set.of()), NOT_LONG_LIVED);

    static NegotiatedRestart of(Open ours, Open theirs) {
        var speaker = last(ours, GracefulRestartCapability.class);
        var neighbor = last(theirs, GracefulRestartCapability.class);
        if (speaker.isEmpty() || neighbor.isEmpty()) {
            return NONE;
        }
        return new NegotiatedRestart(
                true,
                speaker.get().notification() && neighbor.get().notification(),
                neighbor.get(),
                last(ours, LongLivedRestartCapability.class)
                        .flatMap(offered -> last(theirs, LongLivedRestartCapability.class))
                        .orElse(NOT_LONG_LIVED));
    }

    /** RFC 4724 section 3: of several instances, the last counts. */
    static <C extends Capability> Optional<C> last(Open open, Class<C> kind) {
        return open.all(kind).reduce((earlier, later) -> later);
    }

    Duration restartTime(Family family) {
        return Duration.ofSeconds(graceful.families().contains(family) ? graceful.seconds() : 0);
    }

    /** Returns for how long a family is kept after its restart time (RFC 9494). */
    Duration longLivedTime(Family family) {
        return Duration.ofSeconds(longLived.seconds().getOrDefault(family, 0));
    }

    /** Returns the Forwarding State bit of a family, from the capability under which it has been kept. */
    boolean keptForwarding(Family family, boolean isLongLived) {
        return (isLongLived ? longLived.forwardingKept() : graceful.forwardingKept()).contains(family);
    }

    /** Tells whether a session that ends with this message counts as restarting (RFC 8538 section 4). */
    boolean survives(Notification last) {
        return notification && !last.isHardReset();
    }
}

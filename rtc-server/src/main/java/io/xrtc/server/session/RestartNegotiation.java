package io.xrtc.server.session;

import static java.util.stream.Collectors.toUnmodifiableMap;
import static java.util.stream.Collectors.toUnmodifiableSet;

import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.Capability.GracefulRestartCapability;
import io.xrtc.bgp.wire.Capability.LongLivedRestartCapability;
import io.xrtc.bgp.wire.Capability.WrongLength;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.bgp.wire.Plural;
import io.xrtc.core.Family;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.config.RestartConfig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Offers and negotiates the capabilities of graceful restart (RFC 4724, RFC 8538, RFC 9494) with one neighbor. */
final class RestartNegotiation {
    private final NeighborConfig neighbor;
    private final RestartConfig config;

    RestartNegotiation(NeighborConfig neighbor) {
        this.neighbor = neighbor;
        this.config = neighbor.restart();
    }

    /**
     * Returns our capabilities. A reflector forwards nothing, so a restart of ours loses no forwarding state. Without a
     * restart time we only help, and ask that nothing be kept.
     */
    List<Capability> offer(boolean restarted) {
        if (!neighbor.gracefulRestart()) {
            return List.of();
        }
        Set<Family> kept = config.keepsOurRoutes() ? neighbor.families() : Set.of();
        var restart = new GracefulRestartCapability(
                restarted, config.notification(), (int) config.restartTime().toSeconds(), kept, kept);
        if (!config.isLongLived()) {
            return List.of(restart);
        }
        // Even a helper names its families, since GoBGP sends long-lived stale routes in no others.
        int seconds = kept.isEmpty() ? 0 : (int) config.longLivedStaleTime().toSeconds();
        Map<Family, Integer> times =
                neighbor.families().stream().collect(toUnmodifiableMap(family -> family, family -> seconds));
        return List.of(restart, new LongLivedRestartCapability(times, kept));
    }

    /** Returns the peer's terms within the session's families. Capability 71 counts only beside capability 64. */
    Optional<GracefulRestart> accept(Open theirs, Set<Family> families) throws MessageException {
        Optional<GracefulRestart.LongLived> longLived =
                config.isLongLived() ? longLived(theirs, families) : Optional.empty();
        return last(theirs, GracefulRestartCapability.class)
                .filter(any -> neighbor.gracefulRestart())
                .map(restart -> new GracefulRestart(
                        Duration.ofSeconds(restart.seconds()),
                        within(families, restart.families()),
                        within(families, restart.forwardingKept()),
                        restart.restarted(),
                        restart.notification() && config.notification(),
                        longLived));
    }

    private static Optional<GracefulRestart.LongLived> longLived(Open theirs, Set<Family> families)
            throws MessageException {
        for (WrongLength malformed : theirs.all(WrongLength.class).toList()) {
            if (malformed.code() == LongLivedRestartCapability.CODE) {
                // RFC 4271 6.2.
                throw new MessageException(
                        Notification.MALFORMED_OPEN,
                        "capability " + malformed.code() + " cannot have " + Plural.of(malformed.length(), "octet"));
            }
        }
        return last(theirs, LongLivedRestartCapability.class)
                .map(offer -> new GracefulRestart.LongLived(
                        offer.seconds().entrySet().stream()
                                .filter(time -> time.getValue() > 0 && families.contains(time.getKey()))
                                .collect(toUnmodifiableMap(
                                        Map.Entry::getKey, time -> Duration.ofSeconds(time.getValue()))),
                        within(families, offer.forwardingKept())));
    }

    /** RFC 4724 3: of several such capabilities, the last one counts. */
    private static <C extends Capability> Optional<C> last(Open open, Class<C> kind) {
        return open.all(kind).reduce((earlier, later) -> later);
    }

    private static Set<Family> within(Set<Family> allowed, Set<Family> families) {
        return families.stream().filter(allowed::contains).collect(toUnmodifiableSet());
    }
}

package io.xrtc.server.session;

import io.xrtc.core.Family;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A peer's Graceful Restart capability (RFC 4724 3), with the extensions that both sides offered.
 *
 * @param restartTime how long it may take to come back
 * @param families those whose routes we keep meanwhile; none if it is only a helper
 * @param forwardingKept those whose Forwarding State bit is set: it kept forwarding through its last restart
 * @param restarted its Restart State bit: it may send nothing until it has our End-of-RIB
 * @param notification whether only a Hard Reset ends the session for good (RFC 8538)
 */
public record GracefulRestart(
        Duration restartTime,
        Set<Family> families,
        Set<Family> forwardingKept,
        boolean restarted,
        boolean notification,
        Optional<LongLived> longLived) {

    /**
     * A peer's Long-Lived Graceful Restart capability (RFC 9494).
     *
     * @param staleTimes how long each family may be kept after the restart time; none is zero
     */
    public record LongLived(Map<Family, Duration> staleTimes, Set<Family> forwardingKept) {}

    /** Makes the capability of RFC 4724 alone, from a peer that has not just restarted. */
    public GracefulRestart(Duration restartTime, Set<Family> families, Set<Family> forwardingKept) {
        this(restartTime, families, forwardingKept, false, false, Optional.empty());
    }

    /** Returns the peer's long-lived stale time for each family that has one. */
    public Map<Family, Duration> staleTimes() {
        return longLived.map(LongLived::staleTimes).orElse(Map.of());
    }

    /** Tells whether anything of the peer is kept when its session is lost. */
    public boolean keepsAnyFamily() {
        return !families.isEmpty() || !staleTimes().isEmpty();
    }
}

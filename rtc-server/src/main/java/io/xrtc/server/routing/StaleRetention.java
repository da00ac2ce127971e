package io.xrtc.server.routing;

import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Family;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.rib.AdjRibIn;
import io.xrtc.server.rib.TimerQueue;
import io.xrtc.server.session.GracefulRestart;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what is kept of a neighbor whose session is lost, and for how long. A family is first kept unchanged for the
 * restart time (RFC 4724 4.2), and then as long-lived stale for its stale time (RFC 9494). Either may be zero.
 */
final class StaleRetention {
    private static final Logger LOG = LoggerFactory.getLogger(StaleRetention.class);
    private static final int BYTES_PER_NO_LLGR = 120;

    private final TimerQueue timers;
    private final AdjRibIn ribIn;
    private final Supplier<RtcSession<?, ?>> memberships;

    /** Empty unless the neighbor is away. */
    private final List<TimerQueue.Timer> running = new ArrayList<>();

    /** The memberships that carry NO_LLGR. */
    private final Set<MembershipCodec.Entry> noLlgr = new HashSet<>();

    StaleRetention(TimerQueue timers, AdjRibIn ribIn, Supplier<RtcSession<?, ?>> memberships) {
        this.timers = timers;
        this.ribIn = ribIn;
        this.memberships = memberships;
    }

    /** Notes whether the neighbor now has a membership with NO_LLGR. */
    void setNoLlgr(MembershipCodec.Entry entry, boolean carried) {
        if (carried) {
            noLlgr.add(entry);
        } else if (!noLlgr.isEmpty()) {
            noLlgr.remove(entry);
        }
    }

    /** Removes what is stale in a family, as the neighbor has sent all of it again. */
    void dropStale(Family family) {
        ribIn.dropStale(family);
        forgetDropped();
    }

    long bytes() {
        return (long) noLlgr.size() * BYTES_PER_NO_LLGR;
    }

    boolean isRunning() {
        return !running.isEmpty();
    }

    /** Starts the timers of a session that was lost. The last one calls {@code onExpiry}. */
    void start(SessionParameters lost, GracefulRestart restart, Runnable onExpiry) {
        String name = Addresses.text(lost.peering().address());
        Duration longest = Duration.ZERO;
        for (Family family : lost.negotiated().families()) {
            longest = Collections.max(List.of(longest, retain(family, lost, restart)));
        }
        running.add(timers.after(longest, () -> {
            LOG.warn("{}: not back within its restart time, so its routes and memberships are removed", name);
            onExpiry.run();
        }));
        LOG.info("{}: keeping its routes and memberships for {} s while it restarts", name, longest.toSeconds());
    }

    /** Stale paths stay only in the families whose Forwarding State bit is set, in the capability that keeps them. */
    void resume(SessionParameters next) {
        cancel();
        Optional<GracefulRestart> restart = next.negotiated().gracefulRestart();
        Set<Family> kept = restart.map(GracefulRestart::forwardingKept).orElse(Set.of());
        Set<Family> keptLongLived = restart.flatMap(GracefulRestart::longLived)
                .map(GracefulRestart.LongLived::forwardingKept)
                .orElse(Set.of());
        for (Family family : ribIn.staleFamilies()) {
            if ((ribIn.isLongLived(family) ? keptLongLived : kept).contains(family)) {
                ribIn.keepStale(family, next.neighbor().staleTime());
            } else {
                dropStale(family);
            }
        }
    }

    void cancel() {
        running.forEach(timers::cancel);
        running.clear();
    }

    private void forgetDropped() {
        noLlgr.removeIf(entry -> memberships.get().entries(entry.membership()).isEmpty());
    }

    /** Returns for how long the family is kept. */
    private Duration retain(Family family, SessionParameters lost, GracefulRestart restart) {
        Duration restartTime = restart.families().contains(family) ? restart.restartTime() : Duration.ZERO;
        Duration staleTime = Collections.min(List.of(
                restart.staleTimes().getOrDefault(family, Duration.ZERO),
                lost.neighbor().restart().longLivedStaleTime()));
        Duration total = restartTime.plus(staleTime);
        if (total.isZero()) {
            ribIn.drop(family);
            return total;
        }
        // RFC 4724 4.2 drops what is stale from the restart before. RFC 8538 4.1 and RFC 9494 leave it to its timer.
        ribIn.markLost(family, total, restart.notification());
        forgetDropped();
        if (staleTime.isZero()) {
            running.add(timers.after(restartTime, () -> dropStale(family)));
        } else {
            running.add(timers.after(restartTime, () -> keepLongLived(family, lost, staleTime)));
        }
        return total;
    }

    /** Memberships get no LLGR_STALE, which would withdraw them from some neighbors and so stop drawing routes. */
    private void keepLongLived(Family family, SessionParameters lost, Duration staleTime) {
        LOG.info(
                "{}: not back within its restart time, so {} is long-lived stale for at most {} s",
                Addresses.text(lost.peering().address()),
                FamilyNames.name(family, lost.config().codePoints()),
                staleTime.toSeconds());
        ribIn.keepLongLived(family, staleTime);
        for (MembershipCodec.Entry entry : List.copyOf(noLlgr)) {
            if (lost.config().codePoints().family(entry.membership().form()).equals(family)) {
                noLlgr.remove(entry);
                memberships.get().withdraw(entry.membership(), entry.pathId());
            }
        }
    }
}

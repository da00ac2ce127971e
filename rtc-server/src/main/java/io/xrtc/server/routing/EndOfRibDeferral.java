package io.xrtc.server.routing;

import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.rib.TimerQueue;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Defers the End-of-RIB of routes after our start (RFC 4724 4.1). A neighbor that has kept our routes drops, at that
 * marker, those that we have not sent again. So it waits until every neighbor has sent us its routes, or for its
 * {@code restart-time}. Routes, memberships and the memberships' End-of-RIB do not wait.
 *
 * <p>A neighbor's End-of-RIB covers only what it had been asked for by then, and no marker follows the routes that a
 * later membership draws. So a neighbor that was sent memberships must also have sent no new route for a while. Who is
 * missing from a range cannot be known, so with one in the config the whole time runs.
 */
final class EndOfRibDeferral {
    private static final Logger LOG = LoggerFactory.getLogger(EndOfRibDeferral.class);

    /** The neighbors are polled, so that taking in a route costs nothing more. */
    private static final Duration POLL_INTERVAL = Duration.ofMillis(250);

    private static final Duration QUIET_TIME = Duration.ofSeconds(5);

    /** How many neighbors have sent all their routes. */
    private enum Completion {
        SOME,
        /** Those with the Restart State bit may be waiting for our End-of-RIB, so they are now sent it. */
        ALL_BUT_RESTARTED,
        ALL
    }

    /** What had passed on a session when it last changed, at that time after our start. */
    private record Activity(long membershipBatches, long paths, Duration at) {}

    private final TimerQueue timers;
    private final LongSupplier nanoClock;
    private final long startNanos;
    private final Map<InetAddress, Neighbor> neighbors;
    private final List<AddressRange> configured;
    private final Duration longest;
    private final Map<UpdateSender, Activity> activity = new HashMap<>();
    private Completion lastPolled = Completion.SOME;
    private Completion confirmed = Completion.SOME;
    private boolean over;

    EndOfRibDeferral(Config config, TimerQueue timers, LongSupplier nanoClock, Map<InetAddress, Neighbor> neighbors) {
        this.timers = timers;
        this.nanoClock = nanoClock;
        this.startNanos = nanoClock.getAsLong();
        this.neighbors = neighbors;
        this.configured =
                config.neighbors().stream().map(NeighborConfig::address).toList();
        this.longest = config.neighbors().stream()
                .map(neighbor -> neighbor.restart().restartTime())
                .max(Comparator.naturalOrder())
                .orElse(Duration.ZERO);
        this.over = longest.isZero();
        if (!over) {
            timers.after(POLL_INTERVAL, this::poll);
        }
    }

    /** Tells whether the End-of-RIB of a session's routes must wait. */
    boolean defers(SessionParameters session) {
        return !over
                && session.negotiated().gracefulRestart().isPresent()
                && uptime().compareTo(session.neighbor().restart().restartTime()) < 0
                && (confirmed == Completion.SOME || !session.negotiated().peerRestarted());
    }

    private void poll() {
        // What a neighbor has just asked for is pending for the others only a round later, so two polls must agree.
        Completion now = completion();
        confirmed = now.compareTo(lastPolled) < 0 ? now : lastPolled;
        lastPolled = now;
        over = confirmed == Completion.ALL || uptime().compareTo(longest) >= 0;
        for (Neighbor neighbor : neighbors.values()) {
            if (neighbor.isUp() && !defers(neighbor.parameters())) {
                neighbor.sender().releaseEndOfRib();
            }
        }
        if (over) {
            activity.clear();
            LOG.info(
                    "End-of-RIB is no longer deferred, as {}",
                    confirmed == Completion.ALL ? "every neighbor has sent its routes" : "restart-time has run out");
        } else {
            timers.after(POLL_INTERVAL, this::poll);
        }
    }

    private Completion completion() {
        boolean allAreBack =
                configured.stream().allMatch(each -> each.isSingle() && neighbors.containsKey(each.first()));
        if (!allAreBack) {
            return Completion.SOME;
        }
        List<Neighbor> unfinished = neighbors.values().stream()
                .filter(neighbor -> !isQuiet(neighbor) || !neighbor.hasSentEveryEndOfRib())
                .toList();
        if (unfinished.isEmpty()) {
            return Completion.ALL;
        }
        return unfinished.stream()
                        .allMatch(each -> each.parameters().negotiated().peerRestarted())
                ? Completion.ALL_BUT_RESTARTED
                : Completion.SOME;
    }

    /** Once a neighbor has been quiet, its further routes are ordinary changes until it is sent another membership. */
    private boolean isQuiet(Neighbor neighbor) {
        if (!neighbor.isUp()) {
            return true;
        }
        UpdateSender sender = neighbor.sender();
        var now = new Activity(sender.membershipBatches(), neighbor.paths(), uptime());
        Activity last = activity.get(sender);
        boolean quiet = last != null && now.at.minus(last.at).compareTo(QUIET_TIME) >= 0;
        if (last == null || last.membershipBatches != now.membershipBatches || (!quiet && last.paths != now.paths)) {
            activity.put(sender, now);
            quiet = false;
        }
        return !sender.hasMembershipsPending() && (quiet || now.membershipBatches == 0);
    }

    private Duration uptime() {
        return Duration.ofNanos(nanoClock.getAsLong() - startNanos);
    }
}

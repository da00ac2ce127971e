package io.xrtc.server.rib;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.core.community.Community;
import io.xrtc.server.policy.TargetLimit;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the targets that near or reach their limits: each event of a target once a period, and only so many in all. */
public final class TargetLimitLog {
    private static final Logger LOG = LoggerFactory.getLogger(TargetLimitLog.class);
    private static final Duration PERIOD = Duration.ofMinutes(5);
    private static final int MAX_LINES = 100;

    private record LimitEvent(Community target, boolean refusal) {}

    private final TimerQueue timers;
    private final Set<LimitEvent> logged = new HashSet<>();

    TargetLimitLog(TimerQueue timers) {
        this.timers = timers;
    }

    public void warningLevelReached(Community target, long paths, TargetLimit limit) {
        log(
                new LimitEvent(target, false),
                () -> "has " + Plural.of(paths, "route") + ", and its limit is " + limit.maxRoutes());
    }

    /** The text says who sent the routes, and names one. */
    public void refused(Community target, TargetLimit limit, Supplier<String> routes) {
        log(
                new LimitEvent(target, true),
                () -> "is at its limit of " + Plural.of(limit.maxRoutes(), "route") + ", and refuses " + routes.get());
    }

    private void log(LimitEvent event, Supplier<String> text) {
        if (logged.size() == MAX_LINES || !logged.add(event)) {
            return;
        }
        LOG.warn("{} {}", event.target, text.get());
        if (logged.size() == 1) {
            timers.after(PERIOD, logged::clear);
        } else if (logged.size() == MAX_LINES) {
            LOG.warn("further targets at or near their limits are not logged for now; \"rtc audit\" lists them");
        }
    }
}

package io.xrtc.server.routing;

import io.netty.util.NetUtil;
import io.xrtc.server.history.DropReason;
import io.xrtc.server.history.EventLog.EventKind;
import io.xrtc.server.history.PeerHistory;
import io.xrtc.server.session.Session;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * The malformed or refused input of one session. All of it is counted; each cause is logged once, and only so many causes,
 * so that no neighbor can flood the log or the events. Any thread.
 */
final class SessionErrors {
    private static final Logger LOG = LoggerFactory.getLogger(SessionErrors.class);
    private static final int MAX_CAUSES = 100;

    final AtomicLong refusedRoutes = new AtomicLong();
    final AtomicLong refusedMemberships = new AtomicLong();
    final AtomicLong malformedUpdates = new AtomicLong();

    private final String peer;
    private final PeerHistory history;
    private final Set<String> logged = ConcurrentHashMap.newKeySet(0);
    private final Set<String> limitedTargets = ConcurrentHashMap.newKeySet(0);

    SessionErrors(Session session) {
        this.peer = NetUtil.toAddressString(session.remoteAddress());
        this.history = session.history();
    }

    /** Counts for this session, and in the peer's history. */
    void count(DropReason reason, String cause, long count) {
        AtomicLong counter = switch (reason.what()) {
            case ROUTES -> refusedRoutes;
            case MEMBERSHIPS -> refusedMemberships;
            case UPDATES -> malformedUpdates;
        };
        counter.addAndGet(count);
        history.dropped(reason, cause, count);
    }

    long refused() {
        return refusedRoutes.get() + refusedMemberships.get();
    }

    void log(String cause) {
        log(cause, () -> "");
    }

    /** The detail is that of the cause's first occurrence. */
    void log(String cause, Supplier<String> detail) {
        log(Level.WARN, EventKind.REFUSAL, cause, detail);
    }

    /** As {@link #log}, for what also happens in a sound network. */
    void note(String cause, Supplier<String> detail) {
        log(Level.INFO, EventKind.REFUSAL, cause, detail);
    }

    /** As {@link #log}, for the neighbor's own limits. */
    void limitNear(String cause) {
        log(Level.WARN, EventKind.LIMIT, cause, () -> "");
    }

    /** Only adds an event, since the log has one line for a target, whoever sends to it. */
    void targetLimit(String cause) {
        // These have their own allowance, so that many full targets do not keep other causes out of the log.
        if (limitedTargets.size() < MAX_CAUSES && limitedTargets.add(cause)) {
            history.event(EventKind.LIMIT, cause);
        }
    }

    private void log(Level level, EventKind kind, String cause, Supplier<String> detail) {
        if (logged.size() < MAX_CAUSES && logged.add(cause)) {
            LOG.atLevel(level).log("{}: {}{}", peer, cause, detail.get());
            history.event(kind, cause);
            if (logged.size() == MAX_CAUSES) {
                LOG.warn("{}: further refusals and faults of this session are only counted", peer);
            }
        }
    }
}

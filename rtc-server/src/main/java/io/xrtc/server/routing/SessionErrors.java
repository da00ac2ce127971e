package io.xrtc.server.routing;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * The malformed or refused input of one session. All of it is counted; each cause is logged once, and only so many causes,
 * so that no neighbor can flood the log. Any thread.
 */
final class SessionErrors {
    private static final Logger LOG = LoggerFactory.getLogger(SessionErrors.class);
    private static final int MAX_CAUSES = 100;

    final AtomicLong refusedRoutes = new AtomicLong();
    final AtomicLong refusedMemberships = new AtomicLong();
    final AtomicLong malformedUpdates = new AtomicLong();

    private final String peer;
    private final Set<String> logged = ConcurrentHashMap.newKeySet(0);

    SessionErrors(InetAddress peer) {
        this.peer = NetUtil.toAddressString(peer);
    }

    long refused() {
        return refusedRoutes.get() + refusedMemberships.get();
    }

    void log(String cause) {
        log(cause, () -> "");
    }

    /** The detail is that of the cause's first occurrence. */
    void log(String cause, Supplier<String> detail) {
        log(Level.WARN, cause, detail);
    }

    /** As {@link #log}, for what also happens in a sound network. */
    void note(String cause, Supplier<String> detail) {
        log(Level.INFO, cause, detail);
    }

    private void log(Level level, String cause, Supplier<String> detail) {
        if (logged.size() < MAX_CAUSES && logged.add(cause)) {
            LOG.atLevel(level).log("{}: {}{}", peer, cause, detail.get());
            if (logged.size() == MAX_CAUSES) {
                LOG.warn("{}: further refusals and faults of this session are only counted", peer);
            }
        }
    }
}

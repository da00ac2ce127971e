package io.xrtc.server.history;

import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.history.DropReason.Dropped;
import io.xrtc.server.history.EventLog.EventKind;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one peer has been through, in all its sessions. */
public final class PeerHistory {
    static final int MAX_LOST_SESSIONS = 10;

    /** A cause may quote the peer, which could otherwise make up any number of them. */
    static final int MAX_DROP_CAUSES = 32;

    /** A session that has ended, and why. */
    public record LostSession(Instant time, Duration lasted, String reason) {}

    /** A NOTIFICATION, and when it was sent or received. */
    public record TimedNotification(Instant time, Notification notification) {}

    /** A reason, and the rule, check or target within it. */
    public record DropCause(DropReason reason, String cause) {}

    private final ServerHistory server;
    private final InetAddress address;
    private final long number;
    private final List<LostSession> latestLost = new ArrayList<>();
    private final Map<DropCause, Long> drops = new LinkedHashMap<>();
    private long sessionsLost;
    private @Nullable TimedNotification lastSent;
    private @Nullable TimedNotification lastReceived;
    private byte[] lastOpen = {};

    PeerHistory(ServerHistory server, InetAddress address, long number) {
        this.server = server;
        this.address = address;
        this.number = number;
    }

    public void event(EventKind kind, String text) {
        server.events().add(kind, Optional.of(address), text);
    }

    public synchronized void sessionLost(Duration lasted, String reason) {
        if (latestLost.size() == MAX_LOST_SESSIONS) {
            latestLost.remove(0);
        }
        latestLost.add(new LostSession(Instant.now(), lasted, reason));
        sessionsLost++;
        server.sessionsLost.incrementAndGet();
        event(EventKind.SESSION_DOWN, reason);
    }

    public synchronized void notified(Notification notification, boolean byUs) {
        if (byUs) {
            lastSent = new TimedNotification(Instant.now(), notification);
        } else {
            lastReceived = new TimedNotification(Instant.now(), notification);
        }
    }

    /** Keeps the body of the peer's OPEN, which the caller must not change. */
    public synchronized void openReceived(byte[] body) {
        lastOpen = body;
    }

    public synchronized void dropped(DropReason reason, String cause, long count) {
        var exact = new DropCause(reason, cause);
        boolean fits = drops.size() < MAX_DROP_CAUSES || drops.containsKey(exact);
        drops.merge(fits ? exact : new DropCause(reason, "other causes"), count, Long::sum);
        server.drops.merge(reason, count, Long::sum);
    }

    /** Returns its place in the order in which the peers became known. */
    public long number() {
        return number;
    }

    public synchronized long sessionsLost() {
        return sessionsLost;
    }

    /** Returns the last few, the oldest first. */
    public synchronized List<LostSession> latestLost() {
        return List.copyOf(latestLost);
    }

    public synchronized Optional<TimedNotification> lastSent() {
        return Optional.ofNullable(lastSent);
    }

    public synchronized Optional<TimedNotification> lastReceived() {
        return Optional.ofNullable(lastReceived);
    }

    /** Returns the body of the OPEN of its session, or else of its last attempt; empty if it has sent none. */
    public synchronized byte[] lastOpen() {
        return lastOpen.clone();
    }

    /** Returns the counts, in the order in which their causes first occurred. */
    public synchronized Map<DropCause, Long> drops() {
        return new LinkedHashMap<>(drops);
    }

    public synchronized long total(Dropped what) {
        return drops.entrySet().stream()
                .filter(drop -> drop.getKey().reason.what() == what)
                .mapToLong(Map.Entry::getValue)
                .sum();
    }
}

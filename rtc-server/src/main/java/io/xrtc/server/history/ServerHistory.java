package io.xrtc.server.history;

import java.net.InetAddress;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The events and the totals of all peers. A total never falls, not even when a peer leaves the config. */
public final class ServerHistory {
    final AtomicLong sessionsLost = new AtomicLong();
    final Map<DropReason, Long> drops = new ConcurrentHashMap<>();

    private final Instant start = Instant.now();
    private final EventLog events = new EventLog();
    private final AtomicLong peers = new AtomicLong();
    private final AtomicLong connectionsRefused = new AtomicLong();

    /** Starts the history of a peer. */
    public PeerHistory newPeer(InetAddress address) {
        return new PeerHistory(this, address, peers.incrementAndGet());
    }

    public void connectionRefused() {
        connectionsRefused.incrementAndGet();
    }

    public Instant start() {
        return start;
    }

    public EventLog events() {
        return events;
    }

    public long connectionsRefused() {
        return connectionsRefused.get();
    }

    public long sessionsLost() {
        return sessionsLost.get();
    }

    public long dropped(DropReason reason) {
        return drops.getOrDefault(reason, 0L);
    }
}

package io.xrtc.server.history;

import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The latest events, for an operator who does not have the log at hand. */
public final class EventLog {
    static final int KEPT = 1000;

    /** What an event is about. */
    public enum EventKind {
        SESSION_UP,
        SESSION_DOWN,
        /** A connection was refused, or failed before it was established. */
        NO_SESSION,
        /** Routes or memberships were refused or withheld, or an UPDATE was malformed. */
        REFUSAL,
        /** A peer or a target is near its limit, or at it. */
        LIMIT,
        RELOAD,
        RELOAD_REFUSED,
        /** An operator shut a peer down, enabled it or drained it. */
        OPERATOR;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /**
     * One event.
     *
     * @param number its place among all since the start, from 1
     * @param text may quote a peer, so escape it for display
     */
    public record Event(long number, Instant time, EventKind kind, Optional<InetAddress> peer, String text) {}

    private final Deque<Event> events = new ArrayDeque<>();
    private final Map<EventKind, Long> lastOfKind = new EnumMap<>(EventKind.class);
    private long last;

    EventLog() {}

    public synchronized void add(EventKind kind, Optional<InetAddress> peer, String text) {
        if (events.size() == KEPT) {
            events.removeFirst();
        }
        events.addLast(new Event(++last, Instant.now(), kind, peer, text));
        lastOfKind.put(kind, last);
    }

    /** Returns the events that are kept, the oldest first. */
    public synchronized List<Event> all() {
        return List.copyOf(events);
    }

    /** Returns the number of the latest event of a kind, even if it is no longer kept; or 0. */
    public synchronized long last(EventKind kind) {
        return lastOfKind.getOrDefault(kind, 0L);
    }
}

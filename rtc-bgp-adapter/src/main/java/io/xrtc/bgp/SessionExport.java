package io.xrtc.bgp;

import io.xrtc.core.Family;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The Adj-RIB-Out of one session of an {@link RtcExporter}. A route is pending once, however often it changes. What to
 * send is decided in its turn, from the table as it is then, so the host is never told to announce a route that is gone.
 */
final class SessionExport<S, K> {
    private final S handle;
    private final RtcHost<S, K> host;
    private final Map<K, ExportedRoute<S, K>> routes;
    private final Set<SessionExport<S, K>> turns;
    private final RtcSession<SessionExport<S, K>, Set<K>> session;
    private final Deque<Marker> markers = new ArrayDeque<>();

    /** The version of each route that the neighbor has, or null where it has asked for the route again. */
    private Map<K, @Nullable ExportedRoute<S, K>> advertised = new HashMap<>();

    private Set<K> pending = new LinkedHashSet<>();

    /** How many pending routes have been dealt with. */
    private long reviewed;

    /** A call that follows the routes that were pending when it was queued, and no later ones. */
    private record Marker(long dueAt, Runnable call) {}

    SessionExport(
            S handle,
            RtcHost<S, K> host,
            Map<K, ExportedRoute<S, K>> routes,
            Set<SessionExport<S, K>> turns,
            Function<SessionExport<S, K>, RtcSession<SessionExport<S, K>, Set<K>>> open) {
        this.handle = handle;
        this.host = host;
        this.routes = routes;
        this.turns = turns;
        this.session = open.apply(this);
    }

    S handle() {
        return handle;
    }

    RtcSession<?, ?> session() {
        return session;
    }

    void markPending(K key) {
        pending.add(key);
        turns.add(this);
    }

    void refresh(Family family) {
        for (var entry : advertised.entrySet()) {
            ExportedRoute<S, K> sent = entry.getValue();
            if (sent != null && sent.route().family().equals(family)) {
                entry.setValue(null);
                markPending(entry.getKey());
            }
        }
    }

    void afterPendingRoutes(Runnable call) {
        markers.add(new Marker(reviewed + pending.size(), call));
        turns.add(this);
    }

    /** A session that goes down loses all its routes. */
    void clear() {
        advertised = new HashMap<>();
        pending = new LinkedHashSet<>();
        markers.clear();
        turns.remove(this);
    }

    /** Returns the number of steps taken. If the host throws, the session keeps its turn. */
    int takeTurn(int limit) {
        int steps = 0;
        for (; steps < limit && hasPending(); steps++) {
            if (!markers.isEmpty() && markers.getFirst().dueAt <= reviewed) {
                markers.removeFirst().call.run();
            } else {
                reviewFirst();
            }
        }
        turns.remove(this);
        if (hasPending()) {
            turns.add(this);
        } else {
            // A hash set never gives back the table that a burst made it grow.
            pending = new LinkedHashSet<>();
        }
        return steps;
    }

    private boolean hasPending() {
        return !pending.isEmpty() || !markers.isEmpty();
    }

    private void reviewFirst() {
        Iterator<K> first = pending.iterator();
        K key = first.next();
        first.remove();
        reviewed++;
        ExportedRoute<S, K> route = routes.get(key);
        if (route != null && isToHave(route)) {
            if (advertised.put(key, route) != route) {
                host.announce(handle, key);
            }
        } else if (advertised.containsKey(key)) {
            advertised.remove(key);
            host.withdraw(handle, key);
        }
    }

    private boolean isToHave(ExportedRoute<S, K> route) {
        return !handle.equals(route.source)
                && session.wants(route.group)
                && session.terms().profile().crossing().maySend(route.route().communities());
    }
}

package io.xrtc.bgp;

import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;
import io.xrtc.core.Snapshot;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.internal.ThreadGuard;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Constrained route distribution, in both forms, for a BGP implementation that sends what it is told to. It calls the
 * {@link RtcHost} for every route that a neighbor must be sent or must lose, whether the route or the filter has
 * changed. {@link RtcModule.Builder#buildExporter} makes one.
 *
 * <ol>
 *   <li>{@link #open} each established session, and report its memberships to the {@link RtcSession}.
 *   <li>{@link #put} each best route when it comes or changes, and {@link #remove} it when it goes.
 *   <li>Call {@link #doWork} after each batch of input, and when {@link #nanosToNextTimer} has passed.
 *   <li>Send routes from the callbacks, and nowhere else.
 * </ol>
 *
 * <p>It keeps the Adj-RIBs-Out, at an entry of a hash map for each route that each neighbor has. A host that has its own
 * saves that memory with an {@link RtcModule}.
 *
 * <p>It starts no thread and does no I/O. It and its sessions belong to the first thread that uses them, or to those
 * that pass the {@link RtcModule.Builder#threadCheck}. Any other gets an {@link IllegalStateException}, except from
 * {@link #snapshot}.
 *
 * @param <S> the host's handle for a session
 * @param <K> the host's key for a route, such as its family and NLRI; keys are compared by {@code equals}
 */
public final class RtcExporter<S, K> {
    private static final int CALLS_PER_SLICE = 8192;

    /** How many calls are made for one session before the next session's turn. */
    private static final int CALLS_PER_TURN = 256;

    private final RtcHost<S, K> host;
    private final ThreadGuard guard;
    private final RtcModule<SessionExport<S, K>, Set<K>> module;
    private final Map<K, ExportedRoute<S, K>> routes = new HashMap<>();
    private final Map<RtcSession<?, ?>, SessionExport<S, K>> sessions = new HashMap<>();

    /** The sessions that have calls pending, in the order of their turns. */
    private final Set<SessionExport<S, K>> turns = new LinkedHashSet<>();

    RtcExporter(RtcModule.Builder settings, RtcHost<S, K> host, ThreadGuard guard) {
        this.host = Objects.requireNonNull(host, "host");
        this.guard = guard;
        this.module = new RtcModule<>(settings, new GroupListener(), guard);
    }

    /**
     * Registers a session that has just been established. From the next {@link #doWork} on, the host is called with all
     * that the neighbor is to have. Close the session when it ends.
     *
     * @param handle what the callbacks will name the session by
     * @throws IllegalStateException if 65,535 are open
     */
    public RtcSession<?, ?> open(S handle, SessionTerms terms) {
        Objects.requireNonNull(handle, "handle");
        return guard.call(() -> {
            var export = new SessionExport<>(handle, host, routes, turns, self -> module.open(self, terms));
            RtcSession<?, ?> session = export.session();
            sessions.put(session, export);
            session.whenDown(() -> {
                export.clear();
                if (session.isClosed()) {
                    sessions.remove(session);
                }
            });
            return session;
        });
    }

    /**
     * Reports a route of our own that is new or has changed in any way. It is announced to every neighbor that wants it,
     * and withdrawn from those that had it and no longer do. The cost follows their number.
     *
     * @param route what a filter sees of it
     */
    public void put(K key, Route route) {
        guard.run(() -> store(key, route, null));
    }

    /**
     * As {@link #put(Object, Route)}, for a route that a neighbor sent. That neighbor does not get it back.
     *
     * @param source the handle of its session
     */
    public void put(K key, Route route, S source) {
        Objects.requireNonNull(source, "source");
        guard.run(() -> store(key, route, source));
    }

    /** Reports a route that is gone. It is withdrawn from the neighbors that have it. An unknown key is ignored. */
    public void remove(K key) {
        guard.run(() -> {
            ExportedRoute<S, K> old = routes.remove(key);
            if (old != null) {
                leave(old.group, key);
            }
        });
    }

    /**
     * Has the routes that a neighbor holds in a family announced again, for its ROUTE-REFRESH or a changed export
     * policy. The cost follows the routes that it holds. {@link RtcSession#refresh} serves the membership families.
     *
     * @throws IllegalStateException if the session is closed
     * @throws IllegalArgumentException if another exporter or a module opened it
     */
    public void refresh(RtcSession<?, ?> session, Family family) {
        guard.run(() -> {
            session.checkOpen();
            SessionExport<S, K> export = sessions.get(session);
            if (export == null) {
                throw new IllegalArgumentException(
                        "the session with " + session.peer() + " is not this exporter's; ask the one that opened it");
            }
            export.refresh(family);
        });
    }

    /**
     * Calls the host with what the reports so far have made necessary, for 8,192 routes at most, and session by session
     * in turn. A route that has changed several times is announced once. Returns true if it should be called again at
     * once.
     *
     * @throws IllegalStateException if the host calls it from a callback
     */
    public boolean doWork() {
        return guard.call(() -> module.asWork(() -> {
            boolean more = module.workOneSlice();
            callHost();
            return more || nanosToNextTimer() <= 0;
        }));
    }

    /**
     * Returns how soon {@link #doWork} must be called though no input comes: 0 or less if there is work now, and {@link
     * Long#MAX_VALUE} if there is no timer.
     */
    public long nanosToNextTimer() {
        long timer = module.nanosToNextTimer();
        return turns.isEmpty() && !module.hasUnpublished() ? timer : 0;
    }

    /** Returns every filter as of the last {@link #doWork}. Any thread may call this, and it never blocks. */
    public Snapshot snapshot() {
        return module.snapshot();
    }

    private void store(K key, Route route, @Nullable S source) {
        Objects.requireNonNull(key, "key");
        var group = module.find(Objects.requireNonNull(route, "route"));
        if (group == null) {
            group = module.add(route, new LinkedHashSet<>());
        }
        ExportedRoute<S, K> old = routes.put(key, new ExportedRoute<>(group, source));
        if (old != null && old.group != group) {
            leave(old.group, key);
        }
        group.routes().add(key);
        group.forEachPeer(export -> export.markPending(key));
    }

    private void leave(RouteIndex.Group<SessionExport<S, K>, Set<K>> group, K key) {
        group.forEachPeer(export -> export.markPending(key));
        group.routes().remove(key);
        if (group.routes().isEmpty()) {
            group.remove();
        }
    }

    private void callHost() {
        for (int left = CALLS_PER_SLICE; left > 0 && !turns.isEmpty(); ) {
            left -= turns.iterator().next().takeTurn(Math.min(left, CALLS_PER_TURN));
        }
    }

    /** Turns the module's calls for groups into pending calls for routes. */
    private final class GroupListener implements RtcHost<SessionExport<S, K>, Set<K>> {
        @Override
        public void announce(SessionExport<S, K> export, Set<K> keys) {
            keys.forEach(export::markPending);
        }

        @Override
        public void withdraw(SessionExport<S, K> export, Set<K> keys) {
            keys.forEach(export::markPending);
        }

        @Override
        public void membershipsWait(SessionExport<S, K> export) {
            host.membershipsWait(export.handle());
        }

        @Override
        public void routesComplete(SessionExport<S, K> export) {
            export.afterPendingRoutes(() -> host.routesComplete(export.handle()));
        }

        @Override
        public void familyComplete(SessionExport<S, K> export, Family family) {
            export.afterPendingRoutes(() -> host.familyComplete(export.handle(), family));
        }

        @Override
        public void demandUndrawn(SessionExport<S, K> export) {
            host.demandUndrawn(export.handle());
        }
    }
}

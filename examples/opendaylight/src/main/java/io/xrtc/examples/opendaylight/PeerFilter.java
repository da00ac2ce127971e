package io.xrtc.examples.opendaylight;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.Route;
import io.xrtc.core.RtcEngine;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;

/**
 * One session's place in the engine. The host calls it from the session's thread and from those of its RIB.
 *
 * <p>The host withdraws a refused route only while it re-evaluates the whole peer. This class asks for that when the
 * memberships change, and when the peer may hold a route that it must not have.
 */
final class PeerFilter implements AutoCloseable {
    /** Static entries take a path of their own, so that the peer cannot withdraw them. */
    private static final int STATIC_PATH = 1;

    private record Key(Family family, String route) {}

    private final RtcEngine engine;
    private final Peer peer;
    private final Executor executor;
    private final Runnable reevaluation;

    /** What was permitted since the last re-evaluation. The host tells of no withdrawal, so some may be gone. */
    private final Set<Key> permitted = new HashSet<>();

    private boolean reevaluationWaits;

    PeerFilter(RtcEngine engine, Client client, boolean speaksRtc, Executor executor, Runnable reevaluation) {
        this.engine = engine;
        this.executor = executor;
        this.reevaluation = reevaluation;
        boolean constrained = speaksRtc || !client.staticMembership().isEmpty();
        peer = constrained ? engine.connect(client.address(), Form.RTC) : engine.connect(client.address());
        client.staticMembership().forEach(membership -> peer.announce(membership, STATIC_PATH));
        engine.publish();
    }

    synchronized boolean permits(String routeKey, Route route) {
        var key = new Key(route.family(), routeKey);
        if (engine.snapshot().permits(peer, route)) {
            permitted.add(key);
            return true;
        }
        // If the route's targets have changed, the host would leave its old version with the peer.
        if (permitted.remove(key)) {
            askForReevaluation();
        }
        return false;
    }

    synchronized void learn(List<Membership> withdrawn, List<Membership> announced) {
        peer.replace(withdrawn, announced);
        engine.publish();
        askForReevaluation();
    }

    @Override
    public void close() {
        peer.close();
        engine.publish();
    }

    /** On another thread, as the host holds the locks of its RIB while it asks us. */
    private void askForReevaluation() {
        if (!reevaluationWaits) {
            reevaluationWaits = true;
            executor.execute(this::reevaluate);
        }
    }

    private void reevaluate() {
        synchronized (this) {
            reevaluationWaits = false;
            permitted.clear();
        }
        reevaluation.run();
    }
}

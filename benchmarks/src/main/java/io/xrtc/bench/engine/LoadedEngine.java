package io.xrtc.bench.engine;

import io.xrtc.bench.engine.Workload.MembershipChange;
import io.xrtc.bench.engine.Workload.WorkloadQuery;
import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.PeerSet;
import io.xrtc.core.QueryBatch;
import io.xrtc.core.Route;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.Snapshot;
import io.xrtc.core.community.Communities;
import io.xrtc.trie.Prefix;
import java.util.Arrays;

/** An engine that holds a workload, with its peers by number. Each query takes the latest snapshot anew. */
final class LoadedEngine implements AutoCloseable {
    /** How many queries are asked in one call. */
    static final int AT_ONCE = 64;

    private final RtcEngine engine;
    private final QueryBatch batch = new QueryBatch();
    private final PeerSet audience = new PeerSet();
    private Peer[] peers;

    /** Loads the workload's first so many peers. Later changes wait for {@link #publish}. */
    LoadedEngine(Workload workload, int peers) {
        this(RtcEngine.builder().localAs(Workload.ORIGIN).build(), workload, peers);
    }

    private LoadedEngine(RtcEngine engine, Workload workload, int count) {
        this.engine = engine;
        peers = new Peer[count];
        for (int number = 0; number < count; number++) {
            peers[number] = engine.connect("pe" + number, workload.form());
            for (Membership membership : workload.of(number)) {
                peers[number].announce(freshCopy(membership));
            }
            engine.publish();
        }
    }

    /** An engine whose own thread publishes. */
    static LoadedEngine withWriter(Workload workload) {
        return new LoadedEngine(RtcEngine.builder().localAs(Workload.ORIGIN).start(), workload, workload.peers());
    }

    static Route route(WorkloadQuery query) {
        return Route.of(Family.VPNV4, Workload.ORIGIN, Communities.of(query.community()));
    }

    boolean permits(int peer, Route route) {
        return engine.snapshot().permits(peers[peer], route);
    }

    /** Asks a run of the queries in one call, and returns a bit for each answer. Filling the batch is on the clock. */
    long permits(int[] peersOf, Route[] routes, int from) {
        batch.clear();
        for (int query = from; query < from + AT_ONCE; query++) {
            batch.add(peers[peersOf[query]], routes[query]);
        }
        engine.snapshot().answer(batch);
        long answers = 0;
        for (int i = 0; i < AT_ONCE; i++) {
            answers |= (batch.isPermitted(i) ? 1L : 0L) << i;
        }
        return answers;
    }

    /** The set is filled again by the next call. */
    PeerSet audience(Route route) {
        return engine.snapshot().audience(route, audience);
    }

    Peer peer(int number) {
        return peers[number];
    }

    void submit(MembershipChange change) {
        if (change.announce()) {
            peers[change.peer()].announce(change.membership());
        } else {
            peers[change.peer()].withdraw(change.membership());
        }
    }

    void publish() {
        engine.publish();
    }

    /** Spins until the engine's own thread has published this change, which must be the only one under way. */
    void submitAndAwait(MembershipChange change) {
        Snapshot before = engine.snapshot();
        submit(change);
        while (engine.snapshot().version() == before.version()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new IllegalStateException("the engine never published " + change);
            }
            Thread.onSpinWait();
        }
    }

    /** All but the first so many peers leave. */
    void keepOnly(int count) {
        Arrays.stream(peers, count, peers.length).forEach(Peer::close);
        peers = Arrays.copyOf(peers, count);
        engine.publish();
    }

    /** A decoder makes new objects for each announcement, so the engine must not owe its size to shared ones. */
    private static Membership freshCopy(Membership membership) {
        Prefix nlri = membership.nlri();
        return Membership.of(
                membership.form(), Prefix.of(nlri.word(0), nlri.word(1), nlri.word(2), nlri.word(3), nlri.length()));
    }

    @Override
    public void close() {
        engine.close();
    }
}

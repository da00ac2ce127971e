package io.xrtc.bench.engine;

import io.xrtc.bench.engine.Workload.MembershipChange;
import io.xrtc.bench.engine.Workload.WorkloadQuery;
import io.xrtc.core.Form;
import io.xrtc.core.Route;
import io.xrtc.trie.Prefix;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** What the benchmarks work on. Each contender has the same queries and changes, in the shape that suits it. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls each setup method.
public final class States {
    /** Enough queries that neither the caches nor the branch predictor can learn them. */
    static final int QUERIES = 1 << 18;

    private States() {}

    @State(Scope.Benchmark)
    public static class Size {
        @Param({"RTC", "EXTRA_RTC"})
        public Form form;

        @Param("1000000")
        public int memberships;

        @Param("1000")
        public int peers;

        Workload workload() {
            return new Workload(form, memberships, peers);
        }
    }

    /** A thread's place among the queries, or in the cycle of changes. */
    @State(Scope.Thread)
    public static class Position {
        private int next;

        int advance(int length) {
            int current = next;
            next = current + 1 == length ? 0 : current + 1;
            return current;
        }
    }

    @State(Scope.Benchmark)
    public static class BatchSize {
        @Param("1000")
        public int batch;
    }

    /** The benchmark's own thread is the writer. */
    @State(Scope.Benchmark)
    public static class Engine {
        LoadedEngine engine;
        int[] peersOf;
        Route[] routes;
        MembershipChange[] changes;

        @Setup
        public void load(Size size) {
            Workload workload = size.workload();
            engine = new LoadedEngine(workload, workload.peers());
            List<WorkloadQuery> queries = workload.queries(QUERIES);
            peersOf = peersOf(queries);
            routes = queries.stream().map(LoadedEngine::route).toArray(Route[]::new);
            changes = workload.changes().toArray(MembershipChange[]::new);
        }
    }

    /** A second engine, which shares nothing with the first but the machine. */
    @State(Scope.Benchmark)
    public static class OtherEngine extends Engine {}

    /** The engine's own thread is the writer. */
    @State(Scope.Benchmark)
    public static class ThreadedEngine {
        LoadedEngine engine;
        MembershipChange[] changes;

        @Setup
        public void load(Size size) {
            Workload workload = size.workload();
            engine = LoadedEngine.withWriter(workload);
            changes = workload.changes().toArray(MembershipChange[]::new);
        }

        @TearDown
        public void stop() {
            engine.close();
        }
    }

    @State(Scope.Benchmark)
    public static class Patricia {
        final ReadWriteLock lock = new ReentrantReadWriteLock();
        PatriciaTable table;
        int[] peersOf;
        PatriciaTable.Probe[] probes;
        PatriciaTable.StemEdit[] edits;

        @Setup
        public void load(Size size) {
            Workload workload = size.workload();
            table = new PatriciaTable(workload);
            List<WorkloadQuery> queries = workload.queries(QUERIES);
            peersOf = peersOf(queries);
            probes = queries.stream().map(query -> table.probe(query.key())).toArray(PatriciaTable.Probe[]::new);
            edits = workload.changes().stream().map(table::edit).toArray(PatriciaTable.StemEdit[]::new);
        }
    }

    @State(Scope.Benchmark)
    public static class Sets {
        SetPerPeer sets;
        int[] peersOf;
        Prefix[] keys;
        SetPerPeer.Hashed[][] candidates;
        long[] audience;

        @Setup
        public void load(Size size) {
            Workload workload = size.workload();
            sets = new SetPerPeer(workload);
            List<WorkloadQuery> queries = workload.queries(QUERIES);
            peersOf = peersOf(queries);
            keys = queries.stream().map(WorkloadQuery::key).toArray(Prefix[]::new);
            candidates =
                    queries.stream().map(query -> sets.candidates(query.key())).toArray(SetPerPeer.Hashed[][]::new);
            audience = new long[(size.peers + 63) / 64];
        }
    }

    private static int[] peersOf(List<WorkloadQuery> queries) {
        return queries.stream().mapToInt(WorkloadQuery::peer).toArray();
    }
}

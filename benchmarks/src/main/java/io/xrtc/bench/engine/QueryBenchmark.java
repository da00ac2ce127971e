package io.xrtc.bench.engine;

import static io.xrtc.bench.engine.LoadedEngine.AT_ONCE;
import static io.xrtc.bench.engine.States.QUERIES;

import io.xrtc.bench.engine.States.Engine;
import io.xrtc.bench.engine.States.Patricia;
import io.xrtc.bench.engine.States.Position;
import io.xrtc.bench.engine.States.Sets;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;

/** May this peer have this route, and who may? Nothing changes meanwhile, so the baselines take no lock. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class QueryBenchmark {
    @Benchmark
    public boolean permits(Engine state, Position position) {
        int query = position.advance(QUERIES);
        return state.engine.permits(state.peersOf[query], state.routes[query]);
    }

    @Benchmark
    @OperationsPerInvocation(AT_ONCE)
    public long permitsMany(Engine state, Position position) {
        return state.engine.permits(state.peersOf, state.routes, position.advance(QUERIES / AT_ONCE) * AT_ONCE);
    }

    @Benchmark
    public boolean permitsByPatricia(Patricia state, Position position) {
        int query = position.advance(QUERIES);
        return state.table.permits(state.peersOf[query], state.probes[query]);
    }

    @Benchmark
    public boolean lookUpMembership(Sets state, Position position) {
        int query = position.advance(QUERIES);
        return state.sets.holdsWhole(state.peersOf[query], state.keys[query]);
    }

    @Benchmark
    public boolean lookUpCommunity(Sets state, Position position) {
        return state.sets.isKnown(state.keys[position.advance(QUERIES)]);
    }

    @Benchmark
    public Object audience(Engine state, Position position) {
        return state.engine.audience(state.routes[position.advance(QUERIES)]);
    }

    @Benchmark
    public long[] audienceByPackedSets(Sets state, Position position) {
        state.sets.askPackedSets(state.candidates[position.advance(QUERIES)], state.audience);
        return state.audience;
    }

    @Benchmark
    public long[] audienceByHashSets(Sets state, Position position) {
        state.sets.askHashSets(state.candidates[position.advance(QUERIES)], state.audience);
        return state.audience;
    }
}

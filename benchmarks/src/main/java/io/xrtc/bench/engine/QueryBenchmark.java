package io.xrtc.bench.engine;

import static io.xrtc.bench.engine.States.QUERIES;

import io.xrtc.bench.engine.States.Cursor;
import io.xrtc.bench.engine.States.Engine;
import io.xrtc.bench.engine.States.Patricia;
import io.xrtc.bench.engine.States.Sets;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;

/** May this peer have this route, and who may? Nothing changes meanwhile, so the baselines take no lock. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class QueryBenchmark {
    @Benchmark
    public boolean permits(Engine state, Cursor cursor) {
        int query = cursor.advance(QUERIES);
        return state.engine.permits(state.askers[query], state.routes[query]);
    }

    @Benchmark
    public boolean permitsByPatricia(Patricia state, Cursor cursor) {
        int query = cursor.advance(QUERIES);
        return state.table.permits(state.askers[query], state.probes[query]);
    }

    @Benchmark
    public boolean lookUpMembership(Sets state, Cursor cursor) {
        int query = cursor.advance(QUERIES);
        return state.sets.holdsWhole(state.askers[query], state.keys[query]);
    }

    @Benchmark
    public boolean lookUpCommunity(Sets state, Cursor cursor) {
        return state.sets.isKnown(state.keys[cursor.advance(QUERIES)]);
    }

    @Benchmark
    public Object audience(Engine state, Cursor cursor) {
        return state.engine.audience(state.routes[cursor.advance(QUERIES)]);
    }

    @Benchmark
    public long[] audienceByPackedSets(Sets state, Cursor cursor) {
        state.sets.askPackedSets(state.candidates[cursor.advance(QUERIES)], state.audience);
        return state.audience;
    }

    @Benchmark
    public long[] audienceByHashSets(Sets state, Cursor cursor) {
        state.sets.askHashSets(state.candidates[cursor.advance(QUERIES)], state.audience);
        return state.audience;
    }
}

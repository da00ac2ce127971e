package io.xrtc.bench.engine;

import static io.xrtc.bench.engine.States.QUERIES;

import io.xrtc.bench.engine.States.BatchSize;
import io.xrtc.bench.engine.States.Engine;
import io.xrtc.bench.engine.States.OtherEngine;
import io.xrtc.bench.engine.States.Patricia;
import io.xrtc.bench.engine.States.Position;
import io.xrtc.bench.engine.States.ThreadedEngine;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;

/** Memberships change as fast as one writer can publish them. A writer's operation is a whole batch. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
public class ChurnBenchmark {
    @Benchmark
    @Group("engine")
    public void write(Engine state, BatchSize size, Position position) {
        for (int i = 0; i < size.batch; i++) {
            state.engine.submit(state.changes[position.advance(state.changes.length)]);
        }
        state.engine.publish();
    }

    @Benchmark
    @Group("engine")
    public boolean read(Engine state, Position position) {
        int query = position.advance(QUERIES);
        return state.engine.permits(state.peersOf[query], state.routes[query]);
    }

    /** What a reader loses to any busy neighbor: the shared cache, the memory bus and the collector's pauses. */
    @Benchmark
    @Group("apart")
    public void writeElsewhere(OtherEngine state, BatchSize size, Position position) {
        write(state, size, position);
    }

    @Benchmark
    @Group("apart")
    public boolean readApart(Engine state, Position position) {
        return read(state, position);
    }

    @Benchmark
    public boolean readAlone(Engine state, Position position) {
        return read(state, position);
    }

    @Benchmark
    @BenchmarkMode(Mode.AverageTime)
    @OutputTimeUnit(TimeUnit.NANOSECONDS)
    public void writeAlone(Engine state, BatchSize size, Position position) {
        write(state, size, position);
    }

    /** From a change's submission until another thread, the engine's own, has published it. */
    @Benchmark
    @BenchmarkMode(Mode.SampleTime)
    @OutputTimeUnit(TimeUnit.MICROSECONDS)
    public void untilVisible(ThreadedEngine state, Position position) {
        state.engine.submitAndAwait(state.changes[position.advance(state.changes.length)]);
    }

    @Benchmark
    @Group("patricia")
    public void writeLocked(Patricia state, BatchSize size, Position position) {
        state.lock.writeLock().lock();
        try {
            for (int i = 0; i < size.batch; i++) {
                state.table.apply(state.edits[position.advance(state.edits.length)]);
            }
        } finally {
            state.lock.writeLock().unlock();
        }
    }

    @Benchmark
    @Group("patricia")
    public boolean readLocked(Patricia state, Position position) {
        int query = position.advance(QUERIES);
        state.lock.readLock().lock();
        try {
            return state.table.permits(state.peersOf[query], state.probes[query]);
        } finally {
            state.lock.readLock().unlock();
        }
    }
}

package io.xrtc.bench.engine;

import io.xrtc.bench.report.Sample;
import io.xrtc.bench.report.Target;
import io.xrtc.bench.report.Verdicts;
import io.xrtc.core.Form;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.openjdk.jol.info.GraphStats;

/** Weighs all that is reachable from the engine, and from a set per peer, with JOL. */
public final class MemorySuite {
    private static final int CYCLES = 16;

    private final Jmh jmh;
    private final Verdicts verdicts = new Verdicts();

    public MemorySuite(Jmh jmh) {
        this.jmh = jmh;
    }

    public String measure() {
        Jmh.FORMS.forEach(this::weigh);
        return """
                Bytes for each of %s memberships of 1,000 peers. The HashSets share one object for each distinct membership; \
                the engine is given a fresh one each time, as by a decoder. A packed set holds the whole NLRI and its length \
                in an array that is 75%% full. Under churn the engine is weighed after each of %d cycles of changes. For the last \
                row half of the peers leave: their share is the difference from an engine that never knew them.

                %s""".formatted(Sample.digits(jmh.standard(Form.RTC).memberships()), CYCLES, verdicts);
    }

    private void weigh(Form form) {
        Jmh.Point point = jmh.standard(form);
        jmh.report().progress("weighing " + point);
        var workload = new Workload(form, point.memberships(), point.peers());
        var engine = new LoadedEngine(workload, point.peers());
        long full = bytes(engine);
        Sample ours = each(full, point.memberships());
        Sample hashSets = perMembership(point, peer -> new HashSet<>(workload.of(peer)));
        Sample packed = perMembership(point, peer -> new PackedSet(form, workload.of(peer), PackedSet.SMALL_LOAD));
        verdicts.compare(Jmh.name(form), "B", ours, "a HashSet per peer", hashSets, Target.atMost(0.5));
        verdicts.compare(Jmh.name(form), "B", ours, "a packed set per peer", packed, Target.atMost(0.5));
        Sample churned = underChurn(workload, point);
        String busy = Jmh.name(form) + ", under churn";
        verdicts.compare(busy, "B", churned, "a HashSet per peer", hashSets, Target.atMost(0.5));
        verdicts.compare(busy, "B", churned, "a packed set per peer", packed, Target.atMost(0.5));

        int half = point.peers() / 2;
        engine.keepOnly(half);
        Sample freed = each(full - bytes(engine), half);
        Sample share = each(full - bytes(new LoadedEngine(workload, half)), half);
        String work = Jmh.name(form) + ", freed by a peer that leaves";
        verdicts.compare(work, "B", freed, "its share", share, Target.atLeast(0.95));
    }

    /** A peer's list of its keys grows with each change until it is rewritten, so the weight rises and falls. */
    private static Sample underChurn(Workload workload, Jmh.Point point) {
        var engine = new LoadedEngine(workload, point.peers());
        List<Workload.Change> cycle = workload.changes();
        List<Long> weights = new ArrayList<>();
        while (weights.size() < CYCLES) {
            for (List<Workload.Change> batch : ListUtils.partition(cycle, point.batch())) {
                batch.forEach(engine::submit);
                engine.publish();
            }
            weights.add(bytes(engine));
        }
        return Sample.of(weights, weight -> (double) weight / point.memberships());
    }

    private static Sample perMembership(Jmh.Point point, IntFunction<Object> setOfPeer) {
        return each(bytes(IntStream.range(0, point.peers()).mapToObj(setOfPeer).toList()), point.memberships());
    }

    private static Sample each(long bytes, int count) {
        return Sample.of((double) bytes / count);
    }

    private static long bytes(Object root) {
        return GraphStats.parseInstance(root).totalSize();
    }
}

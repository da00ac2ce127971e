package io.xrtc.bench.engine;

import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.Ratio;
import io.xrtc.bench.report.Samples;
import io.xrtc.core.Form;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.openjdk.jol.info.GraphStats;

/** Measures the size of all that is reachable from the engine, and from a set per peer, with JOL. */
public final class MemorySuite {
    private static final int CYCLES = 16;

    private final Jmh jmh;
    private final Comparisons comparisons = new Comparisons();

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

                %s""".formatted(Samples.digits(jmh.standard(Form.RTC).memberships()), CYCLES, comparisons);
    }

    private void weigh(Form form) {
        Jmh.Point point = jmh.standard(form);
        jmh.report().progress("weighing " + point);
        var workload = new Workload(form, point.memberships(), point.peers());
        var engine = new LoadedEngine(workload, point.peers());
        long full = bytes(engine);
        Samples ours = each(full, point.memberships());
        Samples hashSets = perMembership(point, peer -> new HashSet<>(workload.of(peer)));
        Samples packed = perMembership(point, peer -> new PackedSet(form, workload.of(peer), PackedSet.SMALL_LOAD));
        comparisons.compare(Jmh.name(form), "B", ours, "a HashSet per peer", hashSets, Ratio.AS_MUCH);
        comparisons.compare(Jmh.name(form), "B", ours, "a packed set per peer", packed, Ratio.AS_MUCH);
        Samples churned = underChurn(workload, point);
        String busy = Jmh.name(form) + ", under churn";
        comparisons.compare(busy, "B", churned, "a HashSet per peer", hashSets, Ratio.AS_MUCH);
        comparisons.compare(busy, "B", churned, "a packed set per peer", packed, Ratio.AS_MUCH);

        int half = point.peers() / 2;
        engine.keepOnly(half);
        Samples freed = each(full - bytes(engine), half);
        Samples share = each(full - bytes(new LoadedEngine(workload, half)), half);
        String work = Jmh.name(form) + ", freed by a peer that leaves";
        comparisons.compare(work, "B", freed, "its share", share, Ratio.AS_MUCH);
    }

    /** A peer's index keeps the slots of withdrawn keys until it is rebuilt, so the size may rise and fall. */
    private static Samples underChurn(Workload workload, Jmh.Point point) {
        var engine = new LoadedEngine(workload, point.peers());
        List<Workload.MembershipChange> cycle = workload.changes();
        List<Long> weights = new ArrayList<>();
        while (weights.size() < CYCLES) {
            for (List<Workload.MembershipChange> batch : ListUtils.partition(cycle, point.batch())) {
                batch.forEach(engine::submit);
                engine.publish();
            }
            weights.add(bytes(engine));
        }
        return Samples.of(weights, weight -> (double) weight / point.memberships());
    }

    private static Samples perMembership(Jmh.Point point, IntFunction<Object> setOfPeer) {
        return each(bytes(IntStream.range(0, point.peers()).mapToObj(setOfPeer).toList()), point.memberships());
    }

    private static Samples each(long bytes, int count) {
        return Samples.of((double) bytes / count);
    }

    private static long bytes(Object root) {
        return GraphStats.parseInstance(root).totalSize();
    }
}

package io.xrtc.server.rib;

import io.xrtc.core.Route;
import io.xrtc.server.policy.NlriConditions;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ObjIntConsumer;

/**
 * A walk over the destinations, a step at a time, so that routing goes on between the steps. A destination keeps its
 * first row, so one that is there from the first step to the last is seen exactly once. Any thread may read what a step
 * returns.
 */
public final class RibWalk {
    /** A fraction of a millisecond of copying. */
    private static final int ROWS_PER_STEP = 2048;

    /** For work that follows a path's audience, which may be thousands. */
    private static final int ROWS_PER_WIDE_STEP = 64;

    /** A neighbor, and what a filter sees of some of its paths. */
    public record SentRoute(InetAddress sender, Route route) {}

    private final Deque<LocRib> families;
    private int next;

    RibWalk(List<LocRib> families) {
        this.families = new ArrayDeque<>(families);
    }

    public boolean isDone() {
        return families.isEmpty();
    }

    /** Returns a search of this walk's families, from the {@link RibSearch#position} of another, or from 0. */
    public RibSearch search(PathFilter filter, long position) {
        return new RibSearch(List.copyOf(families), filter, position);
    }

    /** Copies every path of the next destinations. */
    public List<RoutePath> paths() {
        List<RoutePath> paths = new ArrayList<>();
        step(ROWS_PER_STEP, (locRib, best) -> paths.addAll(RoutePath.allOf(locRib, best)));
        return paths;
    }

    /**
     * Finds the next destinations that a neighbor lacks because its filter denies the best path, although it permits
     * another. Returns their names, by neighbor.
     */
    public Map<InetAddress, Set<String>> hidden() {
        Map<InetAddress, Set<String>> hidden = new HashMap<>();
        step(
                ROWS_PER_STEP,
                (locRib, best) -> locRib.forEachPath(best, row -> {
                    if (row == best || locRib.groupOf(row) == locRib.groupOf(best)) {
                        return;
                    }
                    locRib.groupOf(row).indexEntry.forEachPeer(neighbor -> {
                        if (!neighbor.paths(locRib).isPerFilter()
                                && neighbor.reasonToWithhold(locRib, best) == AdjRibOut.Withheld.FILTER
                                && neighbor.reasonToWithhold(locRib, row) == null) {
                            hidden.computeIfAbsent(neighbor.address(), first -> new TreeSet<>())
                                    .add(locRib.describe(row));
                        }
                    });
                }));
        return hidden;
    }

    /** Counts the next destinations by their best paths. It copies no attributes. */
    public Map<SentRoute, Integer> countBySender() {
        Map<SentRoute, Integer> counts = new HashMap<>();
        step(
                ROWS_PER_STEP,
                (locRib, best) -> counts.merge(
                        new SentRoute(
                                locRib.senderOf(best),
                                locRib.groupOf(best).indexEntry.route()),
                        1,
                        Integer::sum));
        return counts;
    }

    /** Counts the next destinations by their samples, given the conditions of policy to tell apart. */
    public Map<DestinationSample, Integer> count(List<NlriConditions> conditions) {
        Map<DestinationSample, Integer> counts = new HashMap<>();
        step(
                ROWS_PER_STEP,
                (locRib, best) -> counts.merge(DestinationSample.of(locRib, best, conditions), 1, Integer::sum));
        return counts;
    }

    /** Has those of the next paths decided again that one of the neighbors' filters permits. */
    public void markWithheld(Set<InetAddress> neighbors) {
        step(ROWS_PER_WIDE_STEP, (locRib, best) -> locRib.forEachPath(best, row -> mark(locRib, row, neighbors)));
    }

    private static void mark(LocRib locRib, int row, Set<InetAddress> neighbors) {
        locRib.groupOf(row).indexEntry.forEachPeer(neighbor -> {
            if (neighbors.contains(neighbor.address())) {
                neighbor.paths(locRib).markPending(row >>> 6, 1L << row, false);
            }
        });
    }

    /** Gives the visitor the best path of each destination among the next rows. */
    private void step(int rows, ObjIntConsumer<LocRib> visitor) {
        LocRib locRib = families.getFirst();
        PathTable paths = locRib.paths;
        for (int end = Math.min(paths.limit(), next + rows); next < end; next++) {
            int best = paths.isDestination(next) ? paths.bestInRing(next) : PathTable.NONE;
            if (best != PathTable.NONE) {
                visitor.accept(locRib, best);
            }
        }
        if (next >= paths.limit()) {
            families.removeFirst();
            next = 0;
        }
    }
}

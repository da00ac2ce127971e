package io.xrtc.server.rib;

import java.util.List;
import java.util.Optional;
import org.eclipse.collections.api.list.primitive.IntList;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A copy of one destination of the Loc-RIB, and of its state in one neighbor's Adj-RIB-Out. Any thread may read it.
 *
 * @param paths in order of preference
 * @param advertised whether the neighbor was sent a path, and no withdrawal since
 * @param pending whether that waits to be decided again
 */
public record Destination(List<RankedPath> paths, boolean advertised, boolean pending) {
    /**
     * One path.
     *
     * @param withheld why it does not go to the neighbor, or would not if it were best. Null also for a neighbor that has
     *     no session in the family.
     * @param outranked whether a better path takes its place toward the neighbor
     * @param advertised whether the neighbor has it; without ADD-PATH, whether it has any path of the destination
     */
    public record RankedPath(
            RoutePath path, AdjRibOut.@Nullable Withheld withheld, boolean outranked, boolean advertised) {
        static RankedPath toward(AdjRibOut neighbor, LocRib locRib, RoutePath path, IntList selected) {
            AdvertisedPaths out = neighbor.paths(locRib);
            AdjRibOut.Withheld withheld = neighbor.reasonToWithhold(locRib, path.row);
            return new RankedPath(
                    path,
                    withheld,
                    out.isPerFilter() ? withheld == null && !selected.contains(path.row) : !path.isBest(),
                    out.hasPathIds() ? out.hasPath(path.row) : out.hasDestination(path.row));
        }
    }

    static Destination of(LocRib locRib, int row, Optional<AdjRibOut> neighbor) {
        Optional<AdvertisedPaths> out = neighbor.map(each -> each.paths(locRib));
        IntList selected = out.map(each -> each.selected(row)).orElseGet(IntArrayList::new);
        List<RankedPath> paths = RoutePath.allOf(locRib, row).stream()
                .map(path -> neighbor.map(to -> RankedPath.toward(to, locRib, path, selected))
                        .orElseGet(() -> new RankedPath(path, null, !path.isBest(), false)))
                .toList();
        return new Destination(
                paths,
                out.filter(each -> each.hasDestination(row)).isPresent(),
                out.filter(each -> each.hasPending(row)).isPresent());
    }
}

package io.xrtc.server.rib;

import java.util.List;
import java.util.Optional;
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
     */
    public record RankedPath(RoutePath path, AdjRibOut.@Nullable Withheld withheld) {}

    static Destination of(LocRib locRib, int row, Optional<AdjRibOut> neighbor) {
        List<RankedPath> paths = RoutePath.allOf(locRib, row).stream()
                .map(path -> new RankedPath(
                        path, neighbor.isEmpty() ? null : neighbor.get().reasonToWithhold(locRib, path.row)))
                .toList();
        Optional<AdvertisedPaths> out = neighbor.map(each -> each.paths(locRib));
        return new Destination(
                paths,
                out.filter(each -> each.hasDestination(row)).isPresent(),
                out.filter(each -> each.hasPending(row)).isPresent());
    }
}

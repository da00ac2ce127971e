package io.xrtc.server.rib;

import io.xrtc.core.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of one route toward one neighbor, in the words of the code that sends it.
 *
 * @param paths the best first
 * @param held whether the neighbor was sent the route, and no withdrawal since
 * @param pending whether the route waits to be looked at again
 */
public record Fate(List<Ruling> paths, boolean held, boolean pending) {
    /**
     * One path.
     *
     * @param barrier what keeps it from the neighbor, or would if it were best. Null also for a neighbor that has no
     *     session in the family.
     */
    public record Ruling(RoutePath path, @Nullable Withheld barrier) {}

    /** Returns the fate of a route, unless it has no path. */
    public static Optional<Fate> of(Rib rib, Optional<Recipient> neighbor, Family family, byte[] nlri) {
        if (!rib.routes().containsKey(family)) {
            return Optional.empty();
        }
        RouteTable table = rib.table(family);
        int route = table.find(nlri, 0);
        if (route == Rows.NONE || table.setAt(route) == null) {
            return Optional.empty();
        }
        Optional<Recipient> to = neighbor.filter(each -> Survey.carries(each, table));
        List<Ruling> paths = new ArrayList<>();
        for (int row = route; row != Rows.NONE; row = table.rows.otherPath(row)) {
            paths.add(new Ruling(
                    new RoutePath(table, row), to.isEmpty() ? null : to.get().barrier(table, row)));
        }
        Optional<Outbox> outbox = to.map(each -> each.outbox(table));
        return Optional.of(new Fate(
                paths,
                outbox.filter(each -> each.holds(route)).isPresent(),
                outbox.filter(each -> each.isPending(route)).isPresent()));
    }
}

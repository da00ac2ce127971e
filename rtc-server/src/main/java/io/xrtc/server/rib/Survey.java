package io.xrtc.server.rib;

import io.xrtc.core.Family;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A walk over the routes, a slice at a time, so that routing goes on between the slices. A route keeps its row, so one
 * that is there from the first slice to the last is seen exactly once. What a slice returns is for any thread.
 */
public final class Survey {
    /** A fraction of a millisecond of copying. */
    private static final int ROWS_PER_SLICE = 2048;

    /** For work that follows a route's audience, which may be thousands. */
    private static final int ROWS_PER_WIDE_SLICE = 64;

    /**
     * What stands for some routes in a count.
     *
     * @param best the traits of their best path
     * @param heir those of the path that would be best without some neighbors; null if none would be left
     */
    public record Kind(Traits best, @Nullable Traits heir) {}

    private final Deque<RouteTable> tables = new ArrayDeque<>();
    private int next;

    public Survey(Rib rib, Predicate<Family> families) {
        rib.routes().keySet().stream().filter(families).map(rib::table).forEach(tables::add);
    }

    public boolean isDone() {
        return tables.isEmpty();
    }

    /** Copies every path of the next routes. */
    public List<RoutePath> paths() {
        List<RoutePath> paths = new ArrayList<>();
        step(ROWS_PER_SLICE, (table, route) -> {
            for (int row = route; row != Rows.NONE; row = table.rows.otherPath(row)) {
                paths.add(new RoutePath(table, row));
            }
        });
        return paths;
    }

    /** Copies the best path of those of the next routes that the neighbor holds. */
    public List<RoutePath> heldBy(Optional<Recipient> neighbor) {
        List<RoutePath> paths = new ArrayList<>();
        step(ROWS_PER_SLICE, (table, route) -> {
            if (neighbor.isPresent()
                    && carries(neighbor.get(), table)
                    && neighbor.get().outbox(table).holds(route)) {
                paths.add(new RoutePath(table, route));
            }
        });
        return paths;
    }

    /** Counts the next routes by their kind, given the neighbors whose paths are to be thought away. */
    public Map<Kind, Integer> count(Set<InetAddress> leaving) {
        Map<Kind, Integer> counts = new HashMap<>();
        step(ROWS_PER_SLICE, (table, route) -> {
            var best = new Traits(table.set(table.rows.set(route)));
            counts.merge(new Kind(best, leaving.isEmpty() ? best : heir(table, route, leaving)), 1, Integer::sum);
        });
        return counts;
    }

    /** Has those of the next routes decided again that one of the neighbors asks for and does not hold. */
    public void offerAgain(Set<InetAddress> neighbors) {
        step(ROWS_PER_WIDE_SLICE, (table, route) -> {
            AttributeSet best = table.set(table.rows.set(route));
            best.group.indexed.forEachPeer(recipient -> {
                Outbox outbox = recipient.outbox(table);
                if (!outbox.holds(route)
                        && neighbors.contains(recipient.rtc().terms().peering().address())) {
                    outbox.changed(route >>> 6, 1L << route, null, best);
                }
            });
        });
    }

    static boolean carries(Recipient neighbor, RouteTable table) {
        return neighbor.rtc().terms().families().contains(table.family);
    }

    private void step(int rows, ObjIntConsumer<RouteTable> visitor) {
        RouteTable table = tables.getFirst();
        for (int end = Math.min(table.rows.limit(), next + rows); next < end; next++) {
            if (table.rows.isRoute(next) && table.setAt(next) != null) {
                visitor.accept(table, next);
            }
        }
        if (next >= table.rows.limit()) {
            tables.removeFirst();
            next = 0;
        }
    }

    private static @Nullable Traits heir(RouteTable table, int route, Set<InetAddress> leaving) {
        int row = table.bestOf(route, set -> !leaving.contains(set.source.peering.address()));
        return row == Rows.NONE ? null : new Traits(table.set(table.rows.set(row)));
    }
}

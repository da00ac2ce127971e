package io.xrtc.server.rib;

import io.xrtc.core.Route;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * The paths that one neighbor has sent in one family, since its session or its latest refresh began.
 *
 * <p>A route has one path for each neighbor's address, whichever source it came through. So when a neighbor restarts, a
 * new source takes over path by path, and what is left in the old one is what has gone stale.
 */
public final class Source {
    final RouteTable table;
    final Peering peering;

    /** Whether RFC 7611 applies to these paths. */
    final boolean acceptOwn;

    final Map<PathAttributes, AttributeSet> sets = new HashMap<>();
    int paths;

    /** Once it is retired, the sets that are still to be emptied. */
    private final Deque<AttributeSet> leaving = new ArrayDeque<>(0);

    Source(RouteTable table, Peering peering, boolean acceptOwn) {
        this.acceptOwn = acceptOwn && table.family.isVpn();
        this.table = table;
        this.peering = peering;
    }

    /** Takes checked NLRI that share their attributes. Each replaces the neighbor's earlier path of that route. */
    public void announce(byte[] nlri, int start, int end, PathAttributes attributes, Route route) {
        table.announce(this, attributes, route, nlri, start, end);
    }

    /** Takes checked NLRI, and removes the neighbor's paths of those routes. */
    public void withdraw(byte[] nlri, int start, int end) {
        table.withdraw(peering.address(), nlri, start, end);
    }

    public int paths() {
        return paths;
    }

    void retire() {
        leaving.addAll(sets.values());
    }

    /** Removes up to so many of a retired source's paths, and returns how many it did. */
    int purge(int limit) {
        int removed = 0;
        while (removed < limit && !leaving.isEmpty()) {
            if (leaving.getFirst().firstRow == Rows.NONE) {
                leaving.removeFirst();
            } else {
                table.withdrawFirst(leaving.getFirst());
                removed++;
            }
        }
        return removed;
    }
}

package io.xrtc.server.rib;

import io.xrtc.bgp.wire.LlgrCommunities;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Attaches LLGR_STALE to the paths of neighbors whose restart time has run out, and withdraws those with NO_LLGR
 * (RFC 9494). It takes a slice in each round, so that a large table holds up no other neighbor.
 */
final class LlgrStaleMarker {
    /** A millisecond or two. */
    private static final int PATHS_PER_ROUND = 4096;

    private final Deque<AdjRibIn.Generation> unmarked = new ArrayDeque<>();

    /** The word of rows at which the first generation goes on. */
    private int cursor;

    void add(AdjRibIn.Generation generation) {
        unmarked.add(generation);
    }

    /** Marks the next slice, and returns true if there is more. */
    boolean doWork() {
        for (int left = PATHS_PER_ROUND; left > 0 && !unmarked.isEmpty(); left--) {
            AdjRibIn.Generation generation = unmarked.getFirst();
            int word = generation.rows.next(cursor);
            cursor = word + 1;
            if (word < 0) {
                unmarked.removeFirst();
                continue;
            }
            for (long bits = generation.rows.word(word); bits != 0; bits &= bits - 1, left--) {
                mark(generation.locRib, RowSet.firstRow(word, bits));
            }
            generation.locRib.commit();
        }
        return !unmarked.isEmpty();
    }

    private static void mark(LocRib locRib, int row) {
        PathAttributes path = locRib.setOf(row).attributes();
        if (LlgrCommunities.hasLlgrStale(path) && !LlgrCommunities.hasNoLlgr(path)) {
            return;
        }
        PathAttributes marked = marked(path);
        if (marked == null) {
            locRib.withdraw(row);
        } else {
            locRib.replaceAttributes(row, marked);
        }
    }

    /** Returns null for a path that must go: it has NO_LLGR, or no room for another community. */
    private static @Nullable PathAttributes marked(PathAttributes path) {
        try {
            return LlgrCommunities.hasNoLlgr(path) ? null : LlgrCommunities.withLlgrStale(path);
        } catch (IllegalArgumentException overflow) {
            return null;
        }
    }
}

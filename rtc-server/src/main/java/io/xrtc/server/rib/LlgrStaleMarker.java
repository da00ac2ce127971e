package io.xrtc.server.rib;

import io.xrtc.bgp.wire.LlgrCommunities;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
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

    /** The marked form of each set that this round has met. Between rounds such a set may be released. */
    private final Map<AttributeSet, AttributeSet> markedSets = new HashMap<>();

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
        if (!markedSets.isEmpty()) {
            markedSets.clear();
        }
        return !unmarked.isEmpty();
    }

    private void mark(LocRib locRib, int row) {
        AttributeSet set = locRib.setOf(row);
        AttributeSet marked = markedSets.computeIfAbsent(set, first -> marked(locRib, first));
        if (marked == null) {
            locRib.withdraw(row);
        } else if (!marked.equals(set)) {
            locRib.replaceSet(row, marked);
        }
    }

    /** Returns null for paths that must go: they have NO_LLGR, or no room for another community. */
    private static @Nullable AttributeSet marked(LocRib locRib, AttributeSet set) {
        PathAttributes path = set.attributes();
        if (LlgrCommunities.hasNoLlgr(path)) {
            return null;
        }
        try {
            return LlgrCommunities.hasLlgrStale(path)
                    ? set
                    : locRib.variantOf(set, LlgrCommunities.withLlgrStale(path));
        } catch (IllegalArgumentException overflow) {
            return null;
        }
    }
}

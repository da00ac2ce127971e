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

    /** A set has no paths left once they are all marked, replaced or withdrawn. */
    private final Deque<AttributeSet> unmarked = new ArrayDeque<>();

    void add(AdjRibIn.Generation generation) {
        unmarked.addAll(generation.sets.values());
    }

    /** Marks the next slice, and returns true if there is more. */
    boolean doWork() {
        for (int left = PATHS_PER_ROUND; left > 0 && !unmarked.isEmpty(); left--) {
            AttributeSet set = unmarked.getFirst();
            if (set.firstRow == PathTable.NONE || isKeptAsItIs(set)) {
                unmarked.removeFirst();
            } else {
                left -= mark(set, left);
            }
        }
        return !unmarked.isEmpty();
    }

    private static boolean isKeptAsItIs(AttributeSet set) {
        return LlgrCommunities.hasLlgrStale(set.attributes()) && !LlgrCommunities.hasNoLlgr(set.attributes());
    }

    /** Takes up to so many paths out of a set, and returns how many it did. */
    private static int mark(AttributeSet set, int limit) {
        LocRib locRib = set.generation.locRib;
        PathAttributes attributes = marked(set.attributes());
        AttributeSet marked = attributes == null ? null : locRib.variantOf(set, attributes);
        int done = 0;
        for (; done < limit && set.firstRow != PathTable.NONE; done++) {
            if (marked == null) {
                locRib.withdraw(set.firstRow);
            } else {
                locRib.replaceAttributes(set.firstRow, marked);
            }
        }
        locRib.commit();
        return done;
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

package io.xrtc.core.distribution.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * Picks, from a membership's paths in the order of their rank, those worth sending.
 *
 * <p>Without ADD-PATH that is the best. With it, sending all would cost a path for every PE and every way to it, and
 * say nothing more. A path is worth sending if it can get somewhere that the better ones cannot, because they have been
 * there. One more goes along from another originator, for a speaker that would reflect the first only to its owner.
 */
final class PathChoice {
    /** Far above what tiers and parallel borders need; it bounds what a neighbor can make us send. */
    private static final int MOST_PATHS = 16;

    private final List<Trail> chosen = new ArrayList<>(1);
    private final int most;

    PathChoice(boolean addPath) {
        most = addPath ? MOST_PATHS : 1;
    }

    boolean isFull() {
        return chosen.size() == most;
    }

    void offer(Trail path) {
        int asGood = 0;
        for (Trail better : chosen) {
            if (better.reachesAsFarAs(path)) {
                asGood += better.hasOriginatorOf(path) ? 2 : 1;
            }
        }
        if (asGood < 2 && !isFull()) {
            chosen.add(path);
        }
    }

    List<Trail> chosen() {
        return List.copyOf(chosen);
    }
}

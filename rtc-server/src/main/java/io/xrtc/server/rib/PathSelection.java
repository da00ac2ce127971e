package io.xrtc.server.rib;

import io.xrtc.core.Family;
import java.util.Set;

/**
 * Which paths of a destination a neighbor is sent. The usual answer is the best path, if its filter permits that one.
 * With ADD-PATH or {@code best-per-filter} it is instead the best of those paths that its filter permits.
 *
 * @param addPath the families in which it is sent path IDs (RFC 7911)
 * @param addPathLimit the most paths that it is sent in those, or {@link #ALL}
 */
public record PathSelection(Set<Family> addPath, int addPathLimit, boolean bestPerFilter) {
    public static final int ALL = Integer.MAX_VALUE;

    /** Tells whether paths other than the best one may be sent in a family. */
    public boolean isPerFilter(Family family) {
        return bestPerFilter || addPath.contains(family);
    }

    public int limit(Family family) {
        return addPath.contains(family) ? addPathLimit : 1;
    }
}

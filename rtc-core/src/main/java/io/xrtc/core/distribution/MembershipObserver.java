package io.xrtc.core.distribution;

import io.xrtc.core.Membership;
import io.xrtc.core.path.PathAttributes;
import org.jspecify.annotations.Nullable;

/**
 * Is shown the paths in a neighbor's Adj-RIB-In, for monitoring such as BMP. It must not change them. If it throws, the
 * report that it was shown takes effect all the same, and then throws that exception.
 */
@FunctionalInterface
public interface MembershipObserver {
    /**
     * Takes one path.
     *
     * @param pathId 0 without ADD-PATH
     * @param attributes as they were accepted, or null if the path is gone
     */
    void path(Membership membership, int pathId, @Nullable PathAttributes attributes);
}

package io.xrtc.server.policy;

import java.util.List;

/**
 * The most paths that we hold with a Route Target. Each of the targets has this limit to itself.
 *
 * @param warningPercent how full a target is when a warning is logged
 */
public record TargetLimit(List<CommunityPattern> targets, long maxRoutes, int warningPercent) {
    public TargetLimit {
        targets = List.copyOf(targets);
    }

    /** Returns the number of paths at which a warning is logged. */
    public long warnAt() {
        return (maxRoutes * warningPercent + 99) / 100;
    }
}

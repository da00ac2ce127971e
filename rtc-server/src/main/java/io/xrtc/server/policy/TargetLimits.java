package io.xrtc.server.policy;

import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityPrefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All route limits. A target gets the one that names it alone, or else the first with a range that covers it. */
public final class TargetLimits {
    private final List<TargetLimit> limits;
    private final Map<Community, TargetLimit> byTarget = new HashMap<>();
    private final List<Map.Entry<CommunityPattern, TargetLimit>> byRange = new ArrayList<>();

    public TargetLimits(List<TargetLimit> limits) {
        this.limits = List.copyOf(limits);
        for (TargetLimit limit : limits) {
            for (CommunityPattern targets : limit.targets()) {
                soleTarget(targets)
                        .ifPresentOrElse(
                                target -> byTarget.putIfAbsent(target, limit),
                                () -> byRange.add(Map.entry(targets, limit)));
            }
        }
    }

    public List<TargetLimit> all() {
        return limits;
    }

    public boolean isEmpty() {
        return limits.isEmpty();
    }

    /** Returns the limit of a community, or null if it has none or is no Route Target. */
    public @Nullable TargetLimit of(Community community) {
        if (!community.isRouteTarget()) {
            return null;
        }
        TargetLimit own = byTarget.get(community);
        if (own != null) {
            return own;
        }
        for (Map.Entry<CommunityPattern, TargetLimit> range : byRange) {
            if (range.getKey().matches(community)) {
                return range.getValue();
            }
        }
        return null;
    }

    private static Optional<Community> soleTarget(CommunityPattern pattern) {
        List<CommunityPrefix> prefixes = pattern instanceof CommunityPattern.Extended extended
                ? extended.range().prefixes()
                : List.of();
        return prefixes.size() == 1 && prefixes.get(0).isWhole()
                ? Optional.of(prefixes.get(0).first())
                : Optional.empty();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TargetLimits that && limits.equals(that.limits);
    }

    @Override
    public int hashCode() {
        return limits.hashCode();
    }
}

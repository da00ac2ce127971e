package io.xrtc.core.distribution.internal;

import io.xrtc.core.Membership;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** One path of a membership, from one neighbor. Among that neighbor's claims, membership and path ID identify it. */
final class Claim {
    /** The path ID of an entry of a static list; no learned path has it. */
    static final long STATIC = -1;

    /** Among equals the oldest wins, so that one more asker changes nothing that we advertise. */
    static final Comparator<Claim> BEST_FIRST = Comparator.<Claim, Trail>comparing(
                    claim -> claim.trail, Trail.BEST_FIRST)
            .thenComparingLong(claim -> claim.sequence);

    final Neighbor from;
    final long pathId;
    Membership membership;
    Trail trail = Trail.LOCAL;
    long sequence;
    long sinceNanos;

    /** The round of its neighbor's {@link Claims} in which it was last announced. */
    int round;

    /** Whether it is part of its sender's filter. Only a limit on external paths keeps it out. */
    boolean counts;

    /** Whether a neighbor that is sent whole targets alone cannot be sent this. */
    boolean undrawn;

    Claim(Neighbor from, Membership membership, long pathId) {
        this.from = from;
        this.membership = membership;
        this.pathId = pathId;
    }

    boolean isStatic() {
        return pathId == STATIC;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Claim that && pathId == that.pathId && membership.equals(that.membership);
    }

    @Override
    public int hashCode() {
        return membership.hashCode() + Long.hashCode(pathId);
    }
}

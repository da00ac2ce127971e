package io.xrtc.core.distribution.internal;

import io.xrtc.core.Membership;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** One path of a membership NLRI, from one neighbor. In that neighbor's Adj-RIB-In, NLRI and path ID are its key. */
final class MembershipPath {
    /** The path ID of an entry of a static list; no learned path has it. */
    static final long STATIC = -1;

    /** Among equal paths the oldest wins, so that one more PE announcing the NLRI changes nothing that we advertise. */
    static final Comparator<MembershipPath> BEST_FIRST = Comparator.<MembershipPath, MembershipAttributes>comparing(
                    path -> path.attributes, MembershipAttributes.BEST_FIRST)
            .thenComparingLong(path -> path.sequence);

    final MembershipNeighbor from;
    final long pathId;
    Membership membership;
    MembershipAttributes attributes = MembershipAttributes.LOCAL;
    long sequence;
    long sinceNanos;

    /** The generation of its {@link MembershipAdjRibIn} in which it was last announced; an older one means stale. */
    int generation;

    /** Whether it is part of its sender's filter. Only the limit on eBGP paths ({@code external-paths}) excludes it. */
    boolean inFilter;

    /** Whether it cannot be advertised to some neighbor that has {@code advertise = "targets"}. */
    boolean unadvertisable;

    MembershipPath(MembershipNeighbor from, Membership membership, long pathId) {
        this.from = from;
        this.membership = membership;
        this.pathId = pathId;
    }

    boolean isStatic() {
        return pathId == STATIC;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MembershipPath that && pathId == that.pathId && membership.equals(that.membership);
    }

    @Override
    public int hashCode() {
        return membership.hashCode() + Long.hashCode(pathId);
    }
}

package io.xrtc.core.distribution;

import io.xrtc.core.Membership;

/**
 * An entry of a neighbor's filter, and where it came from.
 *
 * @param membership the NLRI
 * @param source whether it was configured or learned
 * @param sinceNanos when it was added, on the module's clock
 */
public record FilterEntry(Membership membership, Source source, long sinceNanos) {
    /** Where an entry came from. One with several sources shows the first of these. */
    public enum Source {
        /** The static list. */
        STATIC,
        /** Announced by the neighbor. */
        LEARNED,
        /** Announced by the neighbor before a graceful restart or route refresh that is still in progress. */
        STALE
    }
}

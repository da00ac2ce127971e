package io.xrtc.core.distribution;

import io.xrtc.core.Membership;

/**
 * An entry of a neighbor's filter, and where it came from.
 *
 * @param membership what is asked for
 * @param source who asked
 * @param sinceNanos when it came, on the table's clock
 */
public record FilterEntry(Membership membership, Source source, long sinceNanos) {
    /** Who asked. Where several did, an entry shows the first of these. */
    public enum Source {
        /** The static list. */
        STATIC,
        /** The neighbor. */
        LEARNED,
        /** The neighbor, before a restart or a refresh that it has not finished. */
        STALE
    }
}

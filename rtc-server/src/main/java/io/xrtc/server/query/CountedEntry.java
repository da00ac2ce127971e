package io.xrtc.server.query;

import io.xrtc.core.Membership;
import io.xrtc.core.distribution.FilterEntry;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * One entry of a peer's filter.
 *
 * @param source none if the entry went while the list was being made
 * @param routes the best paths of other peers that it matches, in this peer's families
 */
public record CountedEntry(
        String peer, Membership membership, Optional<FilterEntry.Source> source, Duration age, long routes) {

    static CountedEntry of(String peer, Membership membership, List<FilterEntry> paths, long nowNanos, long routes) {
        Optional<FilterEntry> shown = paths.stream().min(Comparator.comparing(FilterEntry::source));
        long since = shown.map(FilterEntry::sinceNanos).orElse(nowNanos);
        return new CountedEntry(
                peer, membership, shown.map(FilterEntry::source), Duration.ofNanos(nowNanos - since), routes);
    }
}

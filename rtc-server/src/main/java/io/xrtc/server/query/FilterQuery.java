package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.server.config.Config;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.text.MembershipText;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Queries about the filters: {@code show filters}, {@code show askers} and the page's trie. Each reads one snapshot.
 */
public final class FilterQuery {
    /** The routing thread looks up each entry, so it is asked about a few at a time. */
    private static final int ENTRIES_PER_QUESTION = 256;

    private final Routing routing;
    private final ScratchEngine scratch;

    /**
     * A peer whose filter matches a community.
     *
     * @param entry the matching entry; null if the peer is not filtered, and so needs none
     */
    public record InterestedPeer(
            String peer, String description, @Nullable String entry) {}

    /**
     * A filter entry before it is turned into text, which is done a page at a time.
     *
     * @param source as in {@link EntryView}
     * @param routes the best paths of other peers that it matches, in this peer's families
     */
    public record CountedEntry(String peer, Membership membership, String source, Duration age, long routes) {
        static CountedEntry of(
                String peer, Membership membership, List<FilterEntry> paths, long nowNanos, long routes) {
            Optional<FilterEntry> shown = paths.stream().min(Comparator.comparing(FilterEntry::source));
            String source = shown.map(path -> sourceName(path.source())).orElse("gone");
            long since = shown.map(FilterEntry::sinceNanos).orElse(nowNanos);
            return new CountedEntry(peer, membership, source, Duration.ofNanos(nowNanos - since), routes);
        }

        /** Tells whether the search finds something in either spelling of the membership, or in the source. */
        public boolean matches(Predicate<String> search) {
            return search.test(membership.toString())
                    || search.test(MembershipText.of(membership))
                    || search.test(source);
        }

        public EntryView view() {
            return new EntryView(
                    peer,
                    membership.toString(),
                    membership.form().toString(),
                    membership.family().map(Family::toString).orElse(null),
                    membership.isDefault() ? null : membership.originAs(),
                    membership.communityText(),
                    MembershipText.community(membership),
                    membership.length(),
                    source,
                    age.toSeconds(),
                    routes);
        }
    }

    public FilterQuery(Routing routing, Config config) {
        this.routing = routing;
        this.scratch = ScratchEngine.of(config);
    }

    /** Returns the entries of one peer, or else of all, in order. */
    public List<CountedEntry> entries(Optional<InetAddress> of) {
        FilterSnapshot current = read(of);
        Map<NeighborSnapshot, List<Membership>> filters = current.entriesByPeer();
        filters.values().removeIf(List::isEmpty);
        if (filters.isEmpty()) {
            return List.of();
        }
        // The sources are read first, as they come from the live table, which moves on from the snapshot.
        Map<NeighborSnapshot, List<List<FilterEntry>>> paths = new HashMap<>();
        filters.forEach((peer, entries) -> paths.put(peer, paths(routing, peer, entries)));
        long now = routing.ask(Reflector::nanoTime);
        var entryCounts = new SenderCounts.PerEntry(scratch, SenderCounts.of(routing), filters);
        List<CountedEntry> all = new ArrayList<>();
        filters.forEach((peer, entries) -> {
            String name = peer.toString();
            ToLongFunction<Membership> matched = entryCounts.of(peer, entries);
            Iterator<List<FilterEntry>> entryPaths =
                    paths.getOrDefault(peer, List.of()).iterator();
            entries.forEach(
                    entry -> all.add(CountedEntry.of(name, entry, entryPaths.next(), now, matched.applyAsLong(entry))));
        });
        return all;
    }

    /**
     * Returns the peers whose filters match a community, or any community within a range.
     *
     * @throws IllegalArgumentException if no membership can name it
     */
    public List<InterestedPeer> interestedPeers(String community) {
        List<CommunityPrefix> keys = CommunityBits.parse(community).prefixes();
        FilterSnapshot current = FilterSnapshot.of(routing);
        List<InterestedPeer> found = new ArrayList<>();
        for (NeighborSnapshot peer : current.peers()) {
            String description = peer.settings().description();
            if (peer.profile().forms().isEmpty() && peer.families().stream().anyMatch(Family::isVpn)) {
                found.add(new InterestedPeer(peer.toString(), description, null));
            }
            current.entries(peer).stream()
                    .filter(entry -> keys.stream().anyMatch(key -> CommunityBits.overlap(entry, key)))
                    .forEach(entry -> found.add(new InterestedPeer(peer.toString(), description, entry.toString())));
        }
        return found;
    }

    /**
     * Returns the trie of one peer, or else of all, around a community or the prefix that covers a range.
     *
     * @throws IllegalArgumentException if no membership can name it
     */
    public TrieView trie(String key, Optional<InetAddress> of) {
        return TrieView.around(CommunityBits.covering(CommunityBits.parse(key)), read(of));
    }

    /** Returns, for each entry, the static or learned paths that now put it in the filter. */
    static List<List<FilterEntry>> paths(Routing routing, NeighborSnapshot peer, List<Membership> entries) {
        List<List<FilterEntry>> paths = new ArrayList<>(entries.size());
        for (List<Membership> some : Batches.of(entries, ENTRIES_PER_QUESTION)) {
            paths.addAll(routing.ask(reflector -> reflector.entries(peer.address(), some)));
        }
        return paths;
    }

    private FilterSnapshot read(Optional<InetAddress> of) {
        return of.map(peer -> FilterSnapshot.of(routing, peer)).orElseGet(() -> FilterSnapshot.of(routing));
    }

    private static String sourceName(FilterEntry.Source source) {
        return switch (source) {
            case STATIC -> "static";
            case LEARNED -> "learned";
            case STALE -> "stale";
        };
    }
}

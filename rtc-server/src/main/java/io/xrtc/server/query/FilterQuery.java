package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.server.config.Config;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;

/** Questions about the filters alone. Each reads one snapshot. */
public final class FilterQuery {
    /** Routing looks each one up, so it is asked about a few at a time. */
    private static final int ENTRIES_PER_QUESTION = 256;

    private final Routing routing;
    private final ScratchEngine trial;

    public FilterQuery(Routing routing, Config config) {
        this.routing = routing;
        this.trial = ScratchEngine.of(config);
    }

    /** Returns the entries of one peer, or else of all, in order. */
    public List<CountedEntry> entries(Optional<InetAddress> of) {
        FilterSnapshot moment = moment(of);
        Map<NeighborSnapshot, List<Membership>> filters = new LinkedHashMap<>();
        moment.peers().forEach(peer -> filters.put(peer, moment.entries(peer)));
        filters.values().removeIf(List::isEmpty);
        if (filters.isEmpty()) {
            return List.of();
        }
        // The sources come first, as they are read from the live table, which moves on.
        Map<NeighborSnapshot, List<List<FilterEntry>>> paths = new HashMap<>();
        filters.forEach((peer, entries) -> paths.put(peer, paths(routing, peer, entries)));
        long now = routing.ask(Reflector::nanoTime);
        var draws = new EntryRouteCounts(trial, RouteCounts.take(routing, Set.of()), filters);
        List<CountedEntry> all = new ArrayList<>();
        filters.forEach((peer, entries) -> {
            String name = peer.toString();
            ToLongFunction<Membership> drawn = draws.of(peer, entries);
            Iterator<List<FilterEntry>> behind =
                    paths.getOrDefault(peer, List.of()).iterator();
            entries.forEach(
                    entry -> all.add(CountedEntry.of(name, entry, behind.next(), now, drawn.applyAsLong(entry))));
        });
        return all;
    }

    /**
     * Returns who asks for a community, or for any within a range.
     *
     * @throws IllegalArgumentException if no membership can name it
     */
    public List<InterestedPeer> askers(String community) {
        List<CommunityPrefix> keys = CommunityBits.parse(community).prefixes();
        FilterSnapshot moment = FilterSnapshot.of(routing);
        List<InterestedPeer> askers = new ArrayList<>();
        for (NeighborSnapshot peer : moment.peers()) {
            String description = peer.settings().description();
            if (peer.profile().forms().isEmpty() && peer.families().stream().anyMatch(Family::isVpn)) {
                askers.add(new InterestedPeer(peer.toString(), description, null));
            }
            moment.entries(peer).stream()
                    .filter(entry -> keys.stream().anyMatch(key -> CommunityBits.overlap(entry, key)))
                    .forEach(entry -> askers.add(new InterestedPeer(peer.toString(), description, entry.toString())));
        }
        return askers;
    }

    /**
     * Returns the trie of one peer, or else of all, around a community or the prefix that covers a range.
     *
     * @throws IllegalArgumentException if no membership can name it
     */
    public TrieView trie(String key, Optional<InetAddress> of) {
        return TrieView.around(CommunityBits.covering(CommunityBits.parse(key)), moment(of));
    }

    /** Returns, for each entry, the paths that are behind it now. */
    static List<List<FilterEntry>> paths(Routing routing, NeighborSnapshot peer, List<Membership> entries) {
        List<List<FilterEntry>> paths = new ArrayList<>(entries.size());
        for (int start = 0; start < entries.size(); start += ENTRIES_PER_QUESTION) {
            List<Membership> some = entries.subList(start, Math.min(entries.size(), start + ENTRIES_PER_QUESTION));
            paths.addAll(routing.ask(reflector -> reflector.entries(peer.address(), some)));
        }
        return paths;
    }

    private FilterSnapshot moment(Optional<InetAddress> of) {
        return of.map(peer -> FilterSnapshot.of(routing, peer)).orElseGet(() -> FilterSnapshot.of(routing));
    }
}

package io.xrtc.server.query;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.xrtc.core.Membership;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.CommunityRange;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.trie.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The patricia trie of the communities in the filters, around one key. Families and origins are left out.
 *
 * @param root null if no filter has an entry of the key's size
 */
public record TrieView(String key, int bits, @Nullable PrefixNode root) {
    /** How many levels of a subtree are opened beside the way to the key. */
    private static final int LEVELS_ASIDE = 2;

    /**
     * A prefix that is in some filter, or a branching point.
     *
     * @param covers whether it lies on the way to the key
     * @param peers how many peers have exactly this prefix
     * @param entries the sum of those over all of its subtree
     * @param children in the order of their next bit; none in a subtree that is folded
     */
    public record PrefixNode(
            String prefix, int bits, boolean covers, int peers, long entries, List<PrefixNode> children) {
        /** Returns the prefix as text for people. */
        @JsonProperty
        public String range() {
            return asRange(prefix);
        }
    }

    /** Returns the key as text for people. */
    @JsonProperty
    public String range() {
        return asRange(key);
    }

    private static String asRange(String prefix) {
        return prefix.contains("/") ? CommunityRange.parse(prefix).toString() : prefix;
    }

    static TrieView around(CommunityPrefix key, FilterSnapshot current) {
        Map<Prefix, Integer> peerCounts = new HashMap<>();
        boolean anyDefault = false;
        for (NeighborSnapshot peer : current.peers()) {
            List<Membership> entries = current.entries(peer).stream()
                    .filter(entry -> entry.community().kind() == key.kind())
                    .toList();
            anyDefault |= entries.stream().anyMatch(Membership::isDefault);
            entries.stream()
                    .map(entry -> CommunityBits.bits(entry.community()))
                    .distinct()
                    .forEach(bits -> peerCounts.merge(bits, 1, Integer::sum));
        }
        var builder = new NodeBuilder(key.kind(), CommunityBits.bits(key), peerCounts, anyDefault ? "default" : "*");
        List<Prefix> sorted = peerCounts.keySet().stream().sorted().toList();
        return new TrieView(
                key.toString(), key.bits().length(), sorted.isEmpty() ? null : builder.node(sorted, LEVELS_ASIDE));
    }

    private record NodeBuilder(CommunityKind kind, Prefix key, Map<Prefix, Integer> peerCounts, String emptyName) {
        /** In a sorted list, what the first and the last have in common is common to all. */
        PrefixNode node(List<Prefix> sorted, int levels) {
            Prefix first = sorted.get(0);
            Prefix here = first.truncate(CommunityBits.shared(first, sorted.get(sorted.size() - 1)));
            boolean covers = here.covers(key);
            List<PrefixNode> children = new ArrayList<>();
            if (covers || levels > 0) {
                for (boolean bit : new boolean[] {false, true}) {
                    List<Prefix> side = sorted.stream()
                            .filter(each -> each.length() > here.length() && each.bit(here.length()) == bit)
                            .toList();
                    if (!side.isEmpty()) {
                        children.add(node(side, covers ? LEVELS_ASIDE - 1 : levels - 1));
                    }
                }
            }
            return new PrefixNode(
                    here.length() == 0 ? emptyName : new CommunityPrefix(kind, here).toString(),
                    here.length(),
                    covers,
                    peerCounts.getOrDefault(here, 0),
                    sorted.stream()
                            .mapToLong(each -> peerCounts.getOrDefault(each, 0))
                            .sum(),
                    children);
        }
    }
}

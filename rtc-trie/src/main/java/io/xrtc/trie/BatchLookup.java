package io.xrtc.trie;

import io.xrtc.trie.PrefixMap.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the longest matches of several keys together, one trie level at a time. In a large trie a look-up mostly waits
 * for memory, one node after another. Here no step depends on the one before it, so the processor waits for many nodes
 * at once.
 */
final class BatchLookup<V> {
    private final PrefixMap<V> map;
    private final List<Prefix> keys;

    /** The node that each key has reached, and its slot there or -1. */
    private final TrieNode[] nodes;

    private final int[] slots;

    private BatchLookup(PrefixMap<V> map, List<Prefix> keys) {
        this.map = map;
        this.keys = keys;
        this.nodes = new TrieNode[keys.size()];
        this.slots = new int[keys.size()];
        Arrays.fill(nodes, map.root());
    }

    static <V> List<Entry<V>> longestMatches(PrefixMap<V> map, List<Prefix> keys) {
        var lookup = new BatchLookup<>(map, keys);
        do {
            lookup.chooseSlots();
        } while (lookup.descend());
        List<Entry<V>> matches = new ArrayList<>(keys.size());
        for (int i = 0; i < keys.size(); i++) {
            Entry<V> match = lookup.longestMatch(i);
            if (match != null) {
                matches.add(match);
            }
        }
        return matches;
    }

    private void chooseSlots() {
        for (int i = 0; i < nodes.length; i++) {
            slots[i] = nodes[i].longestSlot(keys.get(i));
        }
    }

    /** Moves each key to its child node. Returns false if none has one. */
    private boolean descend() {
        boolean moved = false;
        for (int i = 0; i < nodes.length; i++) {
            if (slots[i] >= 0 && nodes[i].value(slots[i]) instanceof TrieNode deeper) {
                nodes[i] = deeper;
                moved = true;
            }
        }
        return moved;
    }

    /** The last slot is usually the match. If not, the match is higher up, and a plain look-up finds it. */
    private @Nullable Entry<V> longestMatch(int i) {
        Entry<V> match = slots[i] < 0 ? null : map.ifCovering(nodes[i], slots[i], keys.get(i));
        return match == null ? map.longestMatch(keys.get(i)) : match;
    }
}

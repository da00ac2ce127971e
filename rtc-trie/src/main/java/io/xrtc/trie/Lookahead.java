package io.xrtc.trie;

import io.xrtc.trie.PrefixMap.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes several keys down a trie together, a level at a time. In a large trie a look-up mostly waits for memory, one
 * node after another. Here no step depends on the one before it, so the processor waits for many nodes at once.
 */
final class Lookahead<V> {
    private final PrefixMap<V> map;
    private final List<Prefix> keys;

    /** The node that each key has reached, and its slot there or -1. */
    private final Node[] nodes;

    private final int[] slots;

    private Lookahead(PrefixMap<V> map, List<Prefix> keys) {
        this.map = map;
        this.keys = keys;
        this.nodes = new Node[keys.size()];
        this.slots = new int[keys.size()];
        Arrays.fill(nodes, map.root());
    }

    static <V> List<Entry<V>> longestMatches(PrefixMap<V> map, List<Prefix> keys) {
        var walk = new Lookahead<>(map, keys);
        do {
            walk.chooseSlots();
        } while (walk.descend());
        List<Entry<V>> matches = new ArrayList<>(keys.size());
        for (int i = 0; i < keys.size(); i++) {
            Entry<V> match = walk.longestMatch(i);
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

    /** Returns false once every key has arrived. */
    private boolean descend() {
        boolean moved = false;
        for (int i = 0; i < nodes.length; i++) {
            if (slots[i] >= 0 && nodes[i].value(slots[i]) instanceof Node deeper) {
                nodes[i] = deeper;
                moved = true;
            }
        }
        return moved;
    }

    /** Mostly a key ends at its match. Where it does not, the match is an entry that it passed on the way. */
    private @Nullable Entry<V> longestMatch(int i) {
        Entry<V> match = slots[i] < 0 ? null : map.ifCovering(nodes[i], slots[i], keys.get(i));
        return match == null ? map.longestMatch(keys.get(i)) : match;
    }
}

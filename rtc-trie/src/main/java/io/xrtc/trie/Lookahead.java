package io.xrtc.trie;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes several keys down a trie together, a level at a time. In a large trie a look-up mostly waits for memory, one
 * node after another. Here no step depends on the one before it, so the processor waits for many nodes at once.
 */
final class Lookahead {
    private final List<Prefix> keys;

    /** Where each key is, or null once it has arrived. */
    private final @Nullable Node[] nodes;

    private final int[] slots;
    private int underWay;
    private int found;

    private Lookahead(Node root, List<Prefix> keys) {
        this.keys = keys;
        this.nodes = new Node[keys.size()];
        this.slots = new int[keys.size()];
        this.underWay = keys.size();
        Arrays.fill(nodes, root);
    }

    /** Returns how many of the keys have an entry. */
    static int count(Node root, List<Prefix> keys) {
        var walk = new Lookahead(root, keys);
        while (walk.underWay > 0) {
            walk.chooseSlots();
            walk.descend();
        }
        return walk.found;
    }

    private void chooseSlots() {
        for (int i = 0; i < nodes.length; i++) {
            Node node = nodes[i];
            slots[i] = node == null ? -1 : node.slotOf(keys.get(i));
        }
    }

    private void descend() {
        for (int i = 0; i < nodes.length; i++) {
            Node node = nodes[i];
            if (node == null) {
                continue;
            }
            if (slots[i] >= 0 && node.value(slots[i]) instanceof Node deeper) {
                nodes[i] = deeper;
            } else {
                found += slots[i] >= 0 && node.key(slots[i]).equals(keys.get(i)) ? 1 : 0;
                nodes[i] = null;
                underWay--;
            }
        }
    }
}

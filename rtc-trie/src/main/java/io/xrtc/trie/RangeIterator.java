package io.xrtc.trie;

import io.xrtc.trie.PrefixMap.Entry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Iterates in order over the entries that a prefix covers. A node is expanded only when the iteration reaches it. */
final class RangeIterator<V> implements Iterator<Entry<V>> {
    private record NodeSlot(TrieNode node, int slot) {}

    private final Deque<NodeSlot> pending = new ArrayDeque<>();
    private final Prefix range;
    private final @Nullable Prefix after;

    RangeIterator(TrieNode root, Prefix range, @Nullable Prefix after) {
        this.range = range;
        this.after = after;
        expand(root);
    }

    @Override
    public boolean hasNext() {
        while (!pending.isEmpty()) {
            NodeSlot first = pending.getFirst();
            if (!(first.node.value(first.slot) instanceof TrieNode deeper)) {
                return true;
            }
            pending.removeFirst();
            expand(deeper);
        }
        return false;
    }

    @Override
    public Entry<V> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        NodeSlot first = pending.removeFirst();
        return new Entry<>(first.node.key(first.slot), PrefixMap.valueAt(first.node, first.slot));
    }

    private void expand(TrieNode node) {
        if (node.branchesOn(range)) {
            int slot = node.slotOf(range);
            if (slot >= 0) {
                pushIfInRange(node, slot);
            }
            return;
        }
        int[] slots = node.slotsInOrder();
        for (int i = slots.length - 1; i >= 0; i--) {
            pushIfInRange(node, slots[i]);
        }
    }

    private void pushIfInRange(TrieNode node, int slot) {
        Prefix key = node.key(slot);
        boolean deeper = node.value(slot) instanceof TrieNode;
        boolean inRange = range.covers(key) || (deeper && key.covers(range));
        boolean unseen = after == null || key.compareTo(after) > 0 || (deeper && key.covers(after));
        if (inRange && unseen) {
            pending.addFirst(new NodeSlot(node, slot));
        }
    }
}

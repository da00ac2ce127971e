package io.xrtc.trie;

import io.xrtc.trie.PrefixMap.Entry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Visits the entries under a range in order. It opens a node only when it gets there. */
final class Walk<V> implements Iterator<Entry<V>> {
    private record Place(Node node, int slot) {}

    private final Deque<Place> ahead = new ArrayDeque<>();
    private final Prefix range;
    private final @Nullable Prefix after;

    Walk(Node root, Prefix range, @Nullable Prefix after) {
        this.range = range;
        this.after = after;
        open(root);
    }

    @Override
    public boolean hasNext() {
        while (!ahead.isEmpty()) {
            Place first = ahead.getFirst();
            if (!(first.node.value(first.slot) instanceof Node deeper)) {
                return true;
            }
            ahead.removeFirst();
            open(deeper);
        }
        return false;
    }

    @Override
    public Entry<V> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        Place first = ahead.removeFirst();
        return new Entry<>(first.node.key(first.slot), PrefixMap.valueAt(first.node, first.slot));
    }

    private void open(Node node) {
        if (node.branchesOn(range)) {
            int slot = node.slotOf(range);
            if (slot >= 0) {
                consider(node, slot);
            }
            return;
        }
        int[] slots = node.slotsInOrder();
        for (int i = slots.length - 1; i >= 0; i--) {
            consider(node, slots[i]);
        }
    }

    private void consider(Node node, int slot) {
        Prefix key = node.key(slot);
        boolean deeper = node.value(slot) instanceof Node;
        boolean inRange = range.covers(key) || (deeper && key.covers(range));
        boolean unseen = after == null || key.compareTo(after) > 0 || (deeper && key.covers(after));
        if (inRange && unseen) {
            ahead.addFirst(new Place(node, slot));
        }
    }
}

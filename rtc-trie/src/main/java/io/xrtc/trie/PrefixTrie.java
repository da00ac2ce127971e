package io.xrtc.trie;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map from prefixes to values. A change makes a new trie, which shares all but the changed path with the
 * old one. For many changes use an {@link Editor}, which copies each node once.
 *
 * @param <V> the values, which are never null
 */
public final class PrefixTrie<V> extends PrefixMap<V> {
    private final TrieNode root;
    private final int size;

    private PrefixTrie(TrieNode root, int size) {
        this.root = root;
        this.size = size;
    }

    /** Returns a trie with no entries. */
    public static <V> PrefixTrie<V> empty() {
        return new PrefixTrie<>(TrieNode.EMPTY_ROOT, 0);
    }

    /** Returns a trie in which the key has this value. */
    public PrefixTrie<V> put(Prefix key, V value) {
        Editor<V> editor = edit();
        editor.put(key, value);
        return editor.snapshot();
    }

    /** Returns a trie without the key. */
    public PrefixTrie<V> remove(Prefix key) {
        Editor<V> editor = edit();
        editor.remove(key);
        return editor.snapshot();
    }

    /** Returns an editor that starts from this trie, in constant time. */
    public Editor<V> edit() {
        return new Editor<>(this);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    TrieNode root() {
        return root;
    }

    /**
     * A trie that changes in place, for one thread at a time. Its source trie and its snapshots never change.
     *
     * @param <V> the values, which are never null
     */
    public static final class Editor<V> extends PrefixMap<V> {
        /** Marks the nodes made since the last snapshot, which no reader can see. */
        private Object edit = new Object();

        /** The source or the last snapshot. Any change since then has replaced the root. */
        private PrefixTrie<V> latest;

        private TrieNode root;
        private int size;

        private Editor(PrefixTrie<V> source) {
            this.latest = source;
            this.root = source.root;
            this.size = source.size;
        }

        /** Gives the key this value, and returns the one that it had, or null. */
        public @Nullable V put(Prefix key, V value) {
            Objects.requireNonNull(value, "a trie holds no null value; remove the key instead");
            root = root.ownedBy(edit);
            // Most puts replace a value, so go down without comparing the skipped bits, and look at one key.
            TrieNode node = root;
            int slot = node.slotOf(key);
            while (slot >= 0 && node.value(slot) instanceof TrieNode) {
                node = ownedChild(node, slot);
                slot = node.slotOf(key);
            }
            if (slot < 0 || !node.key(slot).equals(key)) {
                insert(key, value);
                return null;
            }
            V old = valueAt(node, slot);
            node.set(slot, value);
            return old;
        }

        /** Removes the key, and returns the value that it had, or null. */
        public @Nullable V remove(Prefix key) {
            V old = get(key);
            if (old != null) {
                root = root.ownedBy(edit);
                removeFrom(root, key);
                size--;
            }
            return old;
        }

        /** Returns the entries as they are now, in constant time. The editor stays usable. */
        public PrefixTrie<V> snapshot() {
            if (root != latest.root) {
                edit = new Object();
                latest = new PrefixTrie<>(root, size);
            }
            return latest;
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        TrieNode root() {
            return root;
        }

        private void insert(Prefix key, V value) {
            TrieNode node = root;
            int slot = node.slotOf(key);
            while (slot >= 0 && node.leadsTo(slot, key)) {
                node = ownedChild(node, slot);
                slot = node.slotOf(key);
            }
            if (slot < 0) {
                node.insert(key, value);
            } else {
                fork(node, slot, key, value);
            }
            size++;
        }

        private TrieNode ownedChild(TrieNode parent, int slot) {
            TrieNode child = (TrieNode) parent.value(slot);
            TrieNode owned = child.ownedBy(edit);
            if (owned != child) {
                parent.set(slot, owned);
            }
            return owned;
        }

        /** Inserts a node at the first bit in which the key differs from the slot's key. */
        private void fork(TrieNode parent, int slot, Prefix key, V value) {
            TrieNode fork = new TrieNode(key.commonLength(parent.key(slot)), edit);
            fork.insert(parent.key(slot), parent.value(slot));
            fork.insert(key, value);
            parent.set(slot, key.truncate(fork.start()), fork);
        }

        private void removeFrom(TrieNode node, Prefix key) {
            int slot = node.slotOf(key);
            if (!(node.value(slot) instanceof TrieNode)) {
                node.remove(slot);
                return;
            }
            TrieNode child = ownedChild(node, slot);
            removeFrom(child, key);
            if (child.size() == 1) {
                // Path compression: a node with one slot is replaced by that slot's content.
                node.set(slot, child.key(0), child.value(0));
            }
        }
    }
}

package io.xrtc.trie;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The read operations that a trie and its editor share. A look-up visits one node for every six bits at which keys
 * differ, however many entries there are. Iteration is in the order of {@link Prefix#compareTo}.
 *
 * @param <V> the values, which are never null
 */
public abstract sealed class PrefixMap<V> implements Iterable<PrefixMap.Entry<V>>
        permits PrefixTrie, PrefixTrie.Editor {

    /**
     * A key and its value.
     *
     * @param <V> the value's type
     * @param key the key
     * @param value the value
     */
    public record Entry<V>(Prefix key, V value) {}

    /**
     * A test of an entry. It takes an argument so that it need not capture one, which would allocate.
     *
     * @param <V> the value's type
     * @param <A> the argument's type
     */
    @FunctionalInterface
    public interface Matcher<V, A> {
        /**
         * Receives the value of an entry that covers {@code asked}, the key being looked up. Returns true to end the
         * walk.
         */
        boolean matches(V value, Prefix asked, A argument);
    }

    PrefixMap() {}

    abstract TrieNode root();

    /** Returns the number of entries. */
    public abstract int size();

    /** Tells whether there are no entries. */
    public final boolean isEmpty() {
        return size() == 0;
    }

    /** Returns the value of exactly this key, or null. */
    public final @Nullable V get(Prefix key) {
        TrieNode node = root();
        for (int slot = node.slotOf(key); slot >= 0; slot = node.slotOf(key)) {
            if (!(node.value(slot) instanceof TrieNode deeper)) {
                return node.key(slot).equals(key) ? valueAt(node, slot) : null;
            }
            node = deeper;
        }
        return null;
    }

    /** Returns the longest entry that covers the key, or null. */
    public final @Nullable Entry<V> longestMatch(Prefix key) {
        return longestMatch(root(), key);
    }

    /**
     * Returns the longest match of each key that has one, in their order. For a few dozen keys of a large trie that is
     * faster than a look-up of each, and leaves their paths in the processor's cache for the edits that follow.
     */
    public final List<Entry<V>> longestMatches(List<Prefix> keys) {
        return BatchLookup.longestMatches(this, keys);
    }

    /** Returns the greatest number of leading bits that the key shares with any entry; 0 if there is none. */
    public final int commonLength(Prefix key) {
        TrieNode node = root();
        for (int slot = node.slotOf(key); slot >= 0 && node.leadsTo(slot, key); slot = node.slotOf(key)) {
            node = (TrieNode) node.value(slot);
        }
        int longest = 0;
        for (int slot = 0; slot < node.size(); slot++) {
            longest = Math.max(longest, key.commonLength(node.key(slot)));
        }
        return longest;
    }

    /** Returns every entry that covers the key, the shortest first. */
    public final List<Entry<V>> covering(Prefix key) {
        List<Entry<V>> matches = new ArrayList<>();
        for (Entry<V> match = longestMatch(key); match != null; ) {
            matches.add(0, match);
            int length = match.key().length();
            match = length == 0 ? null : longestMatch(key.truncate(length - 1));
        }
        return matches;
    }

    /** Tests the entries that cover the key, the shortest first, until one matches. Allocates nothing. */
    public final <A> boolean anyCovering(Prefix key, A argument, Matcher<? super V, ? super A> matcher) {
        TrieNode node = root();
        while (true) {
            int chunk = node.chunk(key);
            for (long inner = node.innerCovering(chunk); inner != 0; inner &= inner - 1) {
                if (matchesIfCovering(node, node.innerSlot(inner & -inner), key, argument, matcher)) {
                    return true;
                }
            }
            int slot = node.branchSlot(chunk);
            if (slot < 0) {
                return false;
            }
            if (!(node.value(slot) instanceof TrieNode deeper)) {
                return matchesIfCovering(node, slot, key, argument, matcher);
            }
            node = deeper;
        }
    }

    /** Returns the entries that the range covers. An editor must not be changed while one iterates over it. */
    public final Iterable<Entry<V>> under(Prefix range) {
        return () -> new RangeIterator<>(root(), range, null);
    }

    /** Returns the entries that the range covers and that sort after a key, so that a walk can resume there. */
    public final Iterable<Entry<V>> under(Prefix range, Prefix after) {
        return () -> new RangeIterator<>(root(), range, after);
    }

    @Override
    public final Iterator<Entry<V>> iterator() {
        return under(Prefix.EMPTY).iterator();
    }

    // The descent skips bits, so the entry's whole key must be compared.
    private <A> boolean matchesIfCovering(
            TrieNode node, int slot, Prefix key, A argument, Matcher<? super V, ? super A> matcher) {
        return node.key(slot).covers(key) && matcher.matches(valueAt(node, slot), key, argument);
    }

    private @Nullable Entry<V> longestMatch(TrieNode node, Prefix key) {
        int chunk = node.chunk(key);
        int slot = node.branchSlot(chunk);
        Entry<V> match = null;
        if (slot >= 0) {
            match = node.value(slot) instanceof TrieNode deeper
                    ? longestMatch(deeper, key)
                    : ifCovering(node, slot, key);
        }
        for (long inner = node.innerCovering(chunk); match == null && inner != 0; inner ^= Long.highestOneBit(inner)) {
            match = ifCovering(node, node.innerSlot(Long.highestOneBit(inner)), key);
        }
        return match;
    }

    final @Nullable Entry<V> ifCovering(TrieNode node, int slot, Prefix key) {
        return node.key(slot).covers(key) ? new Entry<>(node.key(slot), valueAt(node, slot)) : null;
    }

    // A slot that holds no node holds what put() was given.
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    static <V> V valueAt(TrieNode node, int slot) {
        return (V) node.value(slot);
    }
}

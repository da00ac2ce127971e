package io.xrtc.trie;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The questions that a trie and its editor both answer. A look-up visits one node for every six bits at which keys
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
     * @param key the instance that the trie holds, which a caller may share to save memory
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
        /** Returns true to end the walk. */
        boolean matches(Prefix key, V value, A argument);
    }

    PrefixMap() {}

    abstract Node root();

    /** Returns the number of entries. */
    public abstract int size();

    /** Tells whether there are no entries. */
    public final boolean isEmpty() {
        return size() == 0;
    }

    /** Returns the value of exactly this key, or null. */
    public final @Nullable V get(Prefix key) {
        Entry<V> entry = entry(key);
        return entry == null ? null : entry.value();
    }

    /** Returns the entry of exactly this key, or null. */
    public final @Nullable Entry<V> entry(Prefix key) {
        Node node = root();
        for (int slot = node.slotOf(key); slot >= 0; slot = node.slotOf(key)) {
            if (!(node.value(slot) instanceof Node deeper)) {
                return node.key(slot).equals(key) ? new Entry<>(node.key(slot), valueAt(node, slot)) : null;
            }
            node = deeper;
        }
        return null;
    }

    /** Returns the longest entry that covers the key, or null. */
    public final @Nullable Entry<V> longestMatch(Prefix key) {
        List<Entry<V>> matches = covering(key);
        return matches.isEmpty() ? null : matches.get(matches.size() - 1);
    }

    /** Returns every entry that covers the key, the shortest first. */
    public final List<Entry<V>> covering(Prefix key) {
        List<Entry<V>> matches = new ArrayList<>();
        anyCovering(key, matches, (prefix, value, list) -> !list.add(new Entry<>(prefix, value)));
        return matches;
    }

    /** Offers the entries that cover the key, the shortest first, until one matches. Allocates nothing. */
    public final <A> boolean anyCovering(Prefix key, A argument, Matcher<? super V, ? super A> matcher) {
        Node node = root();
        while (true) {
            int chunk = node.chunk(key);
            for (long inner = node.innerCovering(chunk); inner != 0; inner &= inner - 1) {
                if (offer(node, node.innerSlot(inner & -inner), key, argument, matcher)) {
                    return true;
                }
            }
            int slot = node.branchSlot(chunk);
            if (slot < 0) {
                return false;
            }
            if (!(node.value(slot) instanceof Node deeper)) {
                return offer(node, slot, key, argument, matcher);
            }
            node = deeper;
        }
    }

    /**
     * Brings the paths of these keys into the processor's cache, faster than a look-up of each would, and returns how
     * many of them have an entry. It pays before a few dozen edits of a large trie.
     */
    public final int prefetch(List<Prefix> keys) {
        return Lookahead.count(root(), keys);
    }

    /** Returns the entries that the range covers. An editor must not be changed while one iterates over it. */
    public final Iterable<Entry<V>> under(Prefix range) {
        return () -> new Walk<>(root(), range, null);
    }

    /** Returns the entries that the range covers and that sort after a key, so that a walk can resume there. */
    public final Iterable<Entry<V>> under(Prefix range, Prefix after) {
        return () -> new Walk<>(root(), range, after);
    }

    @Override
    public final Iterator<Entry<V>> iterator() {
        return under(Prefix.EMPTY).iterator();
    }

    // The way down skipped bits, so only the entry's own key can tell whether it covers.
    private <A> boolean offer(Node node, int slot, Prefix key, A argument, Matcher<? super V, ? super A> matcher) {
        Prefix candidate = node.key(slot);
        return candidate.covers(key) && matcher.matches(candidate, valueAt(node, slot), argument);
    }

    // A slot that holds no node holds what put() was given.
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    static <V> V valueAt(Node node, int slot) {
        return (V) node.value(slot);
    }
}

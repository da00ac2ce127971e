package io.xrtc.trie;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Six levels of the binary trie, folded into one object.
 *
 * <p>A node tells keys apart by one <em>chunk</em> of six bits, and exists only where keys differ: the bits between a
 * node and its child are skipped, as in any patricia trie. A key that ends inside the chunk is an <em>inner</em> entry,
 * numbered as in a binary heap. A longer key belongs to one of 64 <em>branches</em>, which holds that entry itself or,
 * where there are several, a deeper node. Two bitmaps say which places are taken, and the slots are packed in their
 * order, the branches first.
 *
 * <p>Chunks are counted back from the end of each word, so that none spans two words and the last bits of a key, where
 * neighbors differ, fill a whole chunk. A word's first chunk is therefore short, and is read with leading zeros.
 *
 * <p>Only the edit that made a node may change it. Any other edit changes a copy.
 */
final class TrieNode {
    private static final int STRIDE = 6;
    private static final int FAN_OUT = 1 << STRIDE;

    /** For each value of a chunk, the inner places of the six prefixes that cover it. */
    private static final long[] COVERING = IntStream.range(0, FAN_OUT)
            .mapToLong(chunk -> IntStream.range(0, STRIDE)
                    .mapToLong(bits -> 1L << innerPlace(chunk, bits))
                    .sum())
            .toArray();

    static final TrieNode EMPTY_ROOT = new TrieNode(0, new Object());

    private final Object owner;
    private final int end;
    private long branches;
    private long inner;

    /** An entry's key, or the bits that lead to a deeper node. Versions share the array, so it never changes. */
    private Prefix[] keys = {};

    /** An entry's value, or a deeper node. */
    private Object[] values = {};

    /** Makes an empty node for the chunk that holds the given bit. */
    TrieNode(int bit, Object owner) {
        int wordEnd = Math.min((bit | 63) + 1, Prefix.MAX_LENGTH);
        this.end = wordEnd - (wordEnd - 1 - bit) / STRIDE * STRIDE;
        this.owner = owner;
    }

    private TrieNode(TrieNode original, Object owner) {
        this.owner = owner;
        this.end = original.end;
        this.branches = original.branches;
        this.inner = original.inner;
        this.keys = original.keys;
        this.values = original.values.clone();
    }

    TrieNode ownedBy(Object edit) {
        return owner == edit ? this : new TrieNode(this, edit);
    }

    /** Returns how many leading bits all keys in this node share. */
    int start() {
        return Math.max((end - 1) & -64, end - STRIDE);
    }

    int size() {
        return keys.length;
    }

    Prefix key(int slot) {
        return keys[slot];
    }

    Object value(int slot) {
        return values[slot];
    }

    /** Tells whether the key reaches to the end of the chunk, and so belongs to a branch. */
    boolean branchesOn(Prefix key) {
        return key.length() >= end;
    }

    int chunk(Prefix key) {
        return (int) (key.word((end - 1) >>> 6) >>> -end) & (FAN_OUT - 1);
    }

    /** Returns the slot in the key's place, or -1. Skipped bits are not compared, so it may hold another key. */
    int slotOf(Prefix key) {
        if (branchesOn(key)) {
            return branchSlot(chunk(key));
        }
        return key.length() < start() || (inner & innerBit(key)) == 0 ? -1 : innerSlot(innerBit(key));
    }

    /** Returns the slot of the key's branch, else that of the longest inner entry over its chunk, else -1. */
    int longestSlot(Prefix key) {
        int chunk = chunk(key);
        int slot = branchSlot(chunk);
        return slot >= 0 || innerCovering(chunk) == 0 ? slot : innerSlot(Long.highestOneBit(innerCovering(chunk)));
    }

    /** Tells whether the slot holds a deeper node, in which the key belongs. */
    boolean leadsTo(int slot, Prefix key) {
        return values[slot] instanceof TrieNode && keys[slot].covers(key);
    }

    int branchSlot(int chunk) {
        return (branches & (1L << chunk)) == 0 ? -1 : Long.bitCount(branches & ((1L << chunk) - 1));
    }

    /** Returns a bit for each inner entry that covers the chunk; a lower bit is a shorter prefix. */
    long innerCovering(int chunk) {
        return inner & COVERING[chunk];
    }

    int innerSlot(long bit) {
        return Long.bitCount(branches) + Long.bitCount(inner & (bit - 1));
    }

    /** Returns the slots in the order of their keys. */
    int[] slotsInOrder() {
        int[] slots = new int[keys.length];
        Arrays.setAll(slots, slot -> slot);
        if (inner == 0) {
            return slots;
        }
        return Arrays.stream(slots)
                .boxed()
                .sorted(Comparator.comparing(this::key))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    void insert(Prefix key, Object value) {
        togglePlace(key);
        int slot = slotOf(key);
        keys = inserted(keys, slot, key);
        values = inserted(values, slot, value);
    }

    void remove(int slot) {
        togglePlace(keys[slot]);
        keys = removed(keys, slot);
        values = removed(values, slot);
    }

    void set(int slot, Object value) {
        values[slot] = value;
    }

    void set(int slot, Prefix key, Object value) {
        keys = keys.clone();
        keys[slot] = key;
        values[slot] = value;
    }

    private void togglePlace(Prefix key) {
        if (branchesOn(key)) {
            branches ^= 1L << chunk(key);
        } else {
            inner ^= innerBit(key);
        }
    }

    private long innerBit(Prefix key) {
        return 1L << innerPlace(chunk(key), key.length() - (end - STRIDE));
    }

    private static int innerPlace(int chunk, int bits) {
        return (FAN_OUT | chunk) >>> (STRIDE - bits);
    }

    private static <T> T[] inserted(T[] array, int index, T element) {
        T[] longer = Arrays.copyOf(array, array.length + 1);
        System.arraycopy(array, index, longer, index + 1, array.length - index);
        longer[index] = element;
        return longer;
    }

    private static <T> T[] removed(T[] array, int index) {
        T[] shorter = Arrays.copyOf(array, array.length - 1);
        System.arraycopy(array, index + 1, shorter, index, shorter.length - index);
        return shorter;
    }
}

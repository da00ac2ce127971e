package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.util.Arrays;

/**
 * A few neighboring keys and the peers that hold each, packed into one bare array that never changes. A query then
 * reads one array, where an object for each node, key and set would make it wait for memory at each.
 *
 * <pre>
 * | start | count | tail (2), size | tail (2), size | ... | peers | peers | ... |
 * </pre>
 *
 * <p>The keys share one stem, of {@code start} bits. Entries are in the order of their {@linkplain KeyTail tails}, and
 * each has {@code size} elements of {@link PeerSlots}.
 */
final class PackedKeys {
    private static final int START = 0;
    private static final int COUNT = 1;
    private static final int FIRST = 2;

    private static final int SIZE = 2;
    private static final int ENTRY = 3;

    private PackedKeys() {}

    static char[] empty(int start) {
        return new char[] {(char) start, 0};
    }

    static int start(char[] keys) {
        return keys[START];
    }

    static int count(char[] keys) {
        return keys[COUNT];
    }

    /** Returns the number of peers of all keys together. */
    static int memberships(char[] keys) {
        int sum = 0;
        int end = endOfEntries(keys);
        for (int entry = FIRST, set = end; entry < end; set += keys[entry + SIZE], entry += ENTRY) {
            sum += PeerSlots.count(keys, set, keys[entry + SIZE]);
        }
        return sum;
    }

    /** Returns the radius of each key that covers the tail and that the peer holds. */
    static long radiiHeld(char[] keys, long tail, int slot) {
        long radii = 0;
        int end = endOfEntries(keys);
        for (int entry = FIRST, set = end; entry < end; set += keys[entry + SIZE], entry += ENTRY) {
            long range = tailAt(keys, entry);
            if (KeyTail.covers(range, tail) && PeerSlots.contains(keys, set, keys[entry + SIZE], slot)) {
                radii |= KeyTail.radius(range);
            }
        }
        return radii;
    }

    /** Passes on the peers of each key that covers the tail, and has one of these radii. */
    static void collect(char[] keys, long tail, long radii, PeerSet audience) {
        int end = endOfEntries(keys);
        for (int entry = FIRST, set = end; entry < end; set += keys[entry + SIZE], entry += ENTRY) {
            long range = tailAt(keys, entry);
            if (KeyTail.covers(range, tail) && (KeyTail.radius(range) & radii) != 0) {
                audience.addCandidates(keys, set, keys[entry + SIZE]);
            }
        }
    }

    /** Returns the keys that have this bit right after the prefix, which must cover them all. */
    static char[] half(char[] keys, Prefix prefix, boolean bit) {
        long middle = tailOf(prefix, keys);
        return bit
                ? part(keys, firstFrom(keys, middle + 1), endOfEntries(keys))
                : part(keys, FIRST, firstFrom(keys, middle));
    }

    /** Returns the part with just this key, which may be empty. */
    static char[] only(char[] keys, Prefix key) {
        long tail = tailOf(key, keys);
        return part(keys, firstFrom(keys, tail), firstFrom(keys, tail + 1));
    }

    /** Makes one array of two halves. */
    static char[] join(char[] zeros, char[] ones) {
        char[] whole = new char[zeros.length + ones.length - FIRST];
        int at = copy(zeros, 0, endOfEntries(zeros), whole, 0);
        at = copy(ones, FIRST, endOfEntries(ones), whole, at);
        at = copy(zeros, endOfEntries(zeros), zeros.length, whole, at);
        copy(ones, endOfEntries(ones), ones.length, whole, at);
        whole[COUNT] = (char) (count(zeros) + count(ones));
        return whole;
    }

    private static char[] part(char[] keys, int from, int to) {
        int firstSet = setOf(keys, from);
        int endOfSets = setOf(keys, to);
        char[] part = new char[FIRST + to - from + endOfSets - firstSet];
        part[START] = keys[START];
        part[COUNT] = (char) ((to - from) / ENTRY);
        copy(keys, firstSet, endOfSets, part, copy(keys, from, to, part, FIRST));
        return part;
    }

    private static int firstFrom(char[] keys, long tail) {
        int entry = FIRST;
        while (entry < endOfEntries(keys) && tailAt(keys, entry) < tail) {
            entry += ENTRY;
        }
        return entry;
    }

    private static int setOf(char[] keys, int entry) {
        int set = endOfEntries(keys);
        for (int earlier = FIRST; earlier < entry; earlier += ENTRY) {
            set += keys[earlier + SIZE];
        }
        return set;
    }

    private static int endOfEntries(char[] keys) {
        return FIRST + ENTRY * count(keys);
    }

    private static long tailAt(char[] keys, int entry) {
        return (long) keys[entry] << 16 | keys[entry + 1];
    }

    private static long tailOf(Prefix key, char[] keys) {
        return KeyTail.of(key, start(keys));
    }

    /** Returns where the copy ends. */
    private static int copy(char[] source, int from, int to, char[] target, int at) {
        System.arraycopy(source, from, target, at, to - from);
        return at + to - from;
    }

    /** A working copy, so that many edits make one new array. */
    static final class Editor {
        private char[] keys = {};
        private char[] peers = {};
        private int length;

        void load(char[] original) {
            length = 0;
            resize(0, 0, original.length);
            copy(original, 0, length, keys, 0);
        }

        /** Adds the peer to the key, or removes it if it is there. */
        void toggle(long tail, int slot) {
            int entry = FIRST;
            int set = endOfEntries(keys);
            for (int end = set; entry < end && tailAt(keys, entry) < tail; entry += ENTRY) {
                set += keys[entry + SIZE];
            }
            if (entry == endOfEntries(keys) || tailAt(keys, entry) != tail) {
                insertEntry(entry, tail);
                set += ENTRY;
            }
            int size = keys[entry + SIZE];
            int room = PeerSlots.lengthWith(keys, set, size, slot);
            if (peers.length < room) {
                peers = new char[room];
            }
            copy(keys, set, set + size, peers, 0);
            int newSize = PeerSlots.toggle(peers, size, slot);
            resize(set, size, newSize);
            copy(peers, 0, newSize, keys, set);
            keys[entry + SIZE] = (char) newSize;
            if (newSize == 0) {
                resize(entry, ENTRY, 0);
                keys[COUNT]--;
            }
        }

        char[] result() {
            return Arrays.copyOf(keys, length);
        }

        private void insertEntry(int entry, long tail) {
            resize(entry, 0, ENTRY);
            keys[entry] = (char) (tail >>> 16);
            keys[entry + 1] = (char) tail;
            keys[entry + SIZE] = 0;
            keys[COUNT]++;
        }

        /** Gives a part a new size, by moving what follows it. */
        private void resize(int part, int size, int newSize) {
            if (length + newSize - size > keys.length) {
                keys = Arrays.copyOf(keys, 2 * (length + newSize));
            }
            if (newSize != size) {
                length = copy(keys, part + size, length, keys, part + newSize);
            }
        }
    }
}

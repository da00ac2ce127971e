package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.util.Arrays;

/**
 * A few neighboring keys and the peers that hold each, packed into one bare array. A query then reads one array, where
 * an object for each node, key and set would make it wait for memory at each. A bucket never changes.
 *
 * <pre>
 * | start | count | tail (2), size | tail (2), size | ... | peers | peers | ... |
 * </pre>
 *
 * <p>The keys agree before bit {@code start}, and end at most 31 bits after it. A <em>tail</em> is those last bits,
 * then a 1, then zeros. As a number it is the middle of the range that the key covers, and its lowest bit is the
 * radius. Entries are in the order of their tails, and each has {@code size} elements of {@link PeerSlots}.
 */
final class Bucket {
    static final int TAIL_BITS = 31;

    private static final int START = 0;
    private static final int COUNT = 1;
    private static final int FIRST = 2;

    private static final int SIZE = 2;
    private static final int ENTRY = 3;

    private static final int CACHE_LINE = 64 / Character.BYTES;

    private Bucket() {}

    static char[] empty(int start) {
        return new char[] {(char) start, 0};
    }

    static int count(char[] bucket) {
        return bucket[COUNT];
    }

    /** Reads one element of each cache line, and returns their sum. */
    static int fetch(char[] bucket) {
        int sum = bucket[bucket.length - 1];
        for (int at = CACHE_LINE; at < bucket.length; at += CACHE_LINE) {
            sum += bucket[at];
        }
        return sum;
    }

    /** Tells whether the peer holds a key that covers this one. */
    static boolean matches(char[] bucket, Prefix key, int slot) {
        long tail = tailOf(key, bucket);
        int end = endOfEntries(bucket);
        for (int entry = FIRST, set = end; entry < end; set += bucket[entry + SIZE], entry += ENTRY) {
            if (covers(tailAt(bucket, entry), tail) && PeerSlots.contains(bucket, set, bucket[entry + SIZE], slot)) {
                return true;
            }
        }
        return false;
    }

    /** Adds the peers that hold a key that covers this one. */
    static void collect(char[] bucket, Prefix key, PeerSet audience) {
        long tail = tailOf(key, bucket);
        int end = endOfEntries(bucket);
        for (int entry = FIRST, set = end; entry < end; set += bucket[entry + SIZE], entry += ENTRY) {
            if (covers(tailAt(bucket, entry), tail)) {
                audience.addSlots(bucket, set, bucket[entry + SIZE]);
            }
        }
    }

    /** Returns a bucket in which the peer does or does not hold the key; this one if that is so already. */
    static char[] with(char[] bucket, Prefix key, int slot, boolean present) {
        long tail = tailOf(key, bucket);
        int entry = FIRST;
        int set = endOfEntries(bucket);
        for (int end = set; entry < end && tailAt(bucket, entry) < tail; entry += ENTRY) {
            set += bucket[entry + SIZE];
        }
        int size = entry < endOfEntries(bucket) && tailAt(bucket, entry) == tail ? bucket[entry + SIZE] : 0;
        if (PeerSlots.contains(bucket, set, size, slot) == present) {
            return bucket;
        }
        char[] peers = Arrays.copyOfRange(bucket, set, set + size);
        peers = present ? PeerSlots.add(peers, slot) : PeerSlots.remove(peers, slot);

        int before = size == 0 ? 0 : ENTRY;
        int after = peers.length == 0 ? 0 : ENTRY;
        char[] next = new char[bucket.length + after - before + peers.length - size];
        int at = copy(bucket, 0, entry, next, 0);
        if (after != 0) {
            next[at++] = (char) (tail >>> 16);
            next[at++] = (char) tail;
            next[at++] = (char) peers.length;
        }
        at = copy(bucket, entry + before, set, next, at);
        at = copy(peers, 0, peers.length, next, at);
        copy(bucket, set + size, bucket.length, next, at);
        next[COUNT] = (char) (count(bucket) + (after - before) / ENTRY);
        return next;
    }

    /** Returns the keys that have this bit right after the prefix, which must cover the whole bucket. */
    static char[] half(char[] bucket, Prefix prefix, boolean bit) {
        long middle = tailOf(prefix, bucket);
        return bit
                ? part(bucket, firstFrom(bucket, middle + 1), endOfEntries(bucket))
                : part(bucket, FIRST, firstFrom(bucket, middle));
    }

    /** Returns the part with just this key, which may be empty. */
    static char[] only(char[] bucket, Prefix key) {
        long tail = tailOf(key, bucket);
        return part(bucket, firstFrom(bucket, tail), firstFrom(bucket, tail + 1));
    }

    /** Makes one bucket of two halves. */
    static char[] join(char[] zeros, char[] ones) {
        char[] whole = new char[zeros.length + ones.length - FIRST];
        int at = copy(zeros, 0, endOfEntries(zeros), whole, 0);
        at = copy(ones, FIRST, endOfEntries(ones), whole, at);
        at = copy(zeros, endOfEntries(zeros), zeros.length, whole, at);
        copy(ones, endOfEntries(ones), ones.length, whole, at);
        whole[COUNT] = (char) (count(zeros) + count(ones));
        return whole;
    }

    private static char[] part(char[] bucket, int from, int to) {
        int firstSet = setOf(bucket, from);
        int endOfSets = setOf(bucket, to);
        char[] part = new char[FIRST + to - from + endOfSets - firstSet];
        part[START] = bucket[START];
        part[COUNT] = (char) ((to - from) / ENTRY);
        copy(bucket, firstSet, endOfSets, part, copy(bucket, from, to, part, FIRST));
        return part;
    }

    private static int firstFrom(char[] bucket, long tail) {
        int entry = FIRST;
        while (entry < endOfEntries(bucket) && tailAt(bucket, entry) < tail) {
            entry += ENTRY;
        }
        return entry;
    }

    private static int setOf(char[] bucket, int entry) {
        int set = endOfEntries(bucket);
        for (int earlier = FIRST; earlier < entry; earlier += ENTRY) {
            set += bucket[earlier + SIZE];
        }
        return set;
    }

    private static int endOfEntries(char[] bucket) {
        return FIRST + ENTRY * count(bucket);
    }

    private static boolean covers(long range, long tail) {
        return Math.abs(tail - range) < Long.lowestOneBit(range);
    }

    private static long tailAt(char[] bucket, int entry) {
        return (long) bucket[entry] << 16 | bucket[entry + 1];
    }

    /** A longer key is cut short, which does not change what covers it here. */
    private static long tailOf(Prefix key, char[] bucket) {
        int start = bucket[START];
        long bits = key.word(start >>> 6) << start;
        if ((start & 63) + TAIL_BITS > 64) {
            bits |= key.word((start >>> 6) + 1) >>> -start;
        }
        return (bits >>> (64 - TAIL_BITS) << 1) | 1L << Math.max(0, start + TAIL_BITS - key.length());
    }

    /** Returns where the copy ends. */
    private static int copy(char[] source, int from, int to, char[] target, int at) {
        System.arraycopy(source, from, target, at, to - from);
        return at + to - from;
    }
}

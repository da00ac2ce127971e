package io.xrtc.core;

import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * The hash table of a {@link FilterIndex}: one bare array, which the writer changes in place while readers read it.
 *
 * <pre>
 * table | stamp | slot (7 times) | stamp | slot (7 times) | ... | key bits ... | range bits ... |
 * stamp | 0 | 1 | version (62) |
 * slot  | held (1) | 0 | number of the stem (30) | tail (32) |
 * </pre>
 *
 * <p>A key takes the first free slot from the place of its hash on, and keeps it, held or not, as long as the table
 * lasts. To such a search a stamp is just another key.
 *
 * <p>The writer sets the stamp to the version to come, and then changes the slot. A reader reads the slot, and then the
 * stamp. If that is later than its snapshot, it neither retries nor waits: it asks the trie.
 *
 * <p>The <em>key bits</em> are a Bloom filter of the whole keys. They are small enough to stay in the processor's
 * cache, and spare most keys that are not held the wait for a slot.
 *
 * <p>The <em>range bits</em> are one of the <em>narrow</em> ranges, up to 16 bits shorter than a whole key. Each is in it
 * twice: cut to that length, which rules out all 16 lengths with one test, and as it is, which says what slots are worth
 * a look. A wider range sets all the bits, and is left to the trie.
 *
 * <p>No such bit is ever cleared, so they hold for every snapshot that is not older than the table. Any stamp shows that.
 */
final class IndexTable {
    /** What a table knows of a route's key. */
    enum Answer {
        MATCH,
        NO_MATCH,
        ASK_THE_TRIE
    }

    static final long HELD = Long.MIN_VALUE;
    static final int SLOTS_PER_STAMP = 7;
    static final int NARROW_RANGE = 16;

    private static final int GROUP = 1 + SLOTS_PER_STAMP;
    private static final long STAMP = 1L << 62;
    private static final long ALL_SET = -1;

    // The key bits take one word in 16, and the range bits one in 64. That leaves 59 in 64 for stamps and slots.
    private static final int KEY_SHIFT = 4;
    private static final int RANGE_SHIFT = 6;

    /** The table of a peer that has never held a key. */
    static final long[] EMPTY = of(1, 0);

    /** The table of a peer that has left, which sends its old snapshots to the trie. */
    static final long[] CLOSED = of(1, STAMP - 1);

    private IndexTable() {}

    /** Returns an empty table of about so many slots. It sends the snapshots before that version to the trie. */
    static long[] of(int slots, long version) {
        int words = (slots + SLOTS_PER_STAMP - 1) / SLOTS_PER_STAMP * GROUP;
        long[] table = new long[(int) (words * 64L / 59) + 3];
        for (int at = 0; at < end(table); at += GROUP) {
            table[at] = STAMP | version;
        }
        return table;
    }

    /** Says whether, in that version, the peer holds a key that covers this whole key. */
    static Answer lookUp(long[] table, Stem stem, long tail, long version) {
        long hash = stem.hashWith(tail);
        if ((~table[keyWord(table, hash)] & bloomBits(hash)) != 0 && !changedAfter(table, 0, version)) {
            return lookUpRanges(table, stem, tail, version);
        }
        return lookUpFetched(table, stem, tail, version);
    }

    /** The same, where the key's slot is in the cache already. */
    static Answer lookUpFetched(long[] table, Stem stem, long tail, long version) {
        Answer whole = holds(table, stem, tail, version);
        return whole == Answer.NO_MATCH ? lookUpRanges(table, stem, tail, version) : whole;
    }

    /** Returns where the search for a key starts. */
    static int home(long[] table, Stem stem, long tail) {
        return scaled(stem.hashWith(tail), end(table));
    }

    /** Returns where the range bits are that a look-up of this whole key reads first. */
    static int rangeWord(long[] table, Stem stem, long tail) {
        return rangeWord(table, rangeHash(stem, tail));
    }

    /** Brings the start of a search into the processor's cache. The result means nothing. */
    static long fetch(long[] table, int home) {
        return table[home & -GROUP] ^ table[(home & -GROUP) + GROUP];
    }

    /** Returns where the key's slot is, or else the free one that it would take. */
    static int find(long[] table, Stem stem, long tail) {
        long wanted = slot(stem, tail);
        int at = home(table, stem, tail);
        for (long slot = table[at]; slot != 0 && (slot & ~HELD) != wanted; slot = table[at]) {
            at = at + 1 == end(table) ? 0 : at + 1;
        }
        return at;
    }

    /** Tells whether the slot that was just read may have been different in that version. */
    static boolean changedAfter(long[] table, int at, long version) {
        VarHandle.loadLoadFence();
        return VersionStamps.get(table, at & -GROUP) > (STAMP | version);
    }

    static void set(long[] table, int at, long slot, long version) {
        VersionStamps.set(table, at & -GROUP, STAMP | version);
        VarHandle.storeStoreFence();
        table[at] = slot;
    }

    static void markWholeKey(long[] table, Stem stem, long tail) {
        long hash = stem.hashWith(tail);
        table[keyWord(table, hash)] |= bloomBits(hash);
    }

    /** Takes a key that is 1 to {@link #NARROW_RANGE} bits shorter than a whole one. */
    static void markNarrowRange(long[] table, Stem stem, long tail) {
        markRange(table, rangeHash(stem, tail));
        markRange(table, stem.hashWith(tail));
    }

    static void markWideRange(long[] table) {
        Arrays.fill(table, table.length - rangeWords(table), table.length, ALL_SET);
    }

    /** Returns where the slots end. */
    static int end(long[] table) {
        return (table.length - keyWords(table) - rangeWords(table)) & -GROUP;
    }

    static long slots(long[] table) {
        return (long) end(table) / GROUP * SLOTS_PER_STAMP;
    }

    /** Returns the slot of a key that is not held. */
    static long slot(Stem stem, long tail) {
        return (long) stem.number << 32 | tail;
    }

    /** Tells whether the word is neither a stamp nor a free slot. */
    static boolean isKey(long word) {
        return (word & STAMP) == 0 && tailIn(word) != 0;
    }

    static boolean isHeld(long slot) {
        return (slot & HELD) != 0;
    }

    static int stemIn(long slot) {
        return (int) ((slot & ~HELD) >>> 32);
    }

    static long tailIn(long slot) {
        return slot & 0xFFFF_FFFFL;
    }

    private static Answer holds(long[] table, Stem stem, long tail, long version) {
        int at = find(table, stem, tail);
        long slot = table[at];
        if (changedAfter(table, at, version)) {
            return Answer.ASK_THE_TRIE;
        }
        return isHeld(slot) ? Answer.MATCH : Answer.NO_MATCH;
    }

    private static Answer lookUpRanges(long[] table, Stem stem, long tail, long version) {
        return mayHoldRange(table, rangeHash(stem, tail)) ? tryEachLength(table, stem, tail, version) : Answer.NO_MATCH;
    }

    private static Answer tryEachLength(long[] table, Stem stem, long tail, long version) {
        if (table[rangeWord(table, stem, tail)] == ALL_SET) {
            return Answer.ASK_THE_TRIE;
        }
        for (long radius = 2; radius <= 1 << NARROW_RANGE; radius *= 2) {
            long range = (tail & -radius) | radius;
            Answer answer =
                    mayHoldRange(table, stem.hashWith(range)) ? holds(table, stem, range, version) : Answer.NO_MATCH;
            if (answer != Answer.NO_MATCH) {
                return answer;
            }
        }
        return Answer.NO_MATCH;
    }

    private static void markRange(long[] table, long hash) {
        table[rangeWord(table, hash)] |= bloomBits(hash);
    }

    private static boolean mayHoldRange(long[] table, long hash) {
        return (~table[rangeWord(table, hash)] & bloomBits(hash)) == 0;
    }

    /** The same for a narrow range as for every key under it. */
    private static long rangeHash(Stem stem, long tail) {
        return stem.hashWith(tail >>> (NARROW_RANGE + 1));
    }

    private static int rangeWord(long[] table, long hash) {
        return table.length - 1 - scaled(hash, rangeWords(table));
    }

    private static int rangeWords(long[] table) {
        return 1 + (table.length >>> RANGE_SHIFT);
    }

    private static int keyWord(long[] table, long hash) {
        return end(table) + scaled(hash, keyWords(table));
    }

    private static int keyWords(long[] table) {
        return 1 + (table.length >>> KEY_SHIFT);
    }

    private static long bloomBits(long hash) {
        return 1L << (hash >>> 14) | 1L << (hash >>> 20) | 1L << (hash >>> 26);
    }

    private static int scaled(long hash, int bound) {
        return (int) (((hash >>> 32) * bound) >>> 32);
    }
}

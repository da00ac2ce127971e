package io.xrtc.server.rib;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.collections.api.list.primitive.IntList;

/**
 * From the hash of a key to the numbers that were added under it, by extendible hashing. The caller keeps the keys, and
 * compares them. A slot holds a number and its hash, so neither a miss nor growth reads a key.
 *
 * <p>The slots are in pages of one size, and a full page splits in two. So growth takes microseconds at any size, and
 * leaves no garbage.
 */
final class HashIndex {
    static final int NONE = -1;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int SLOTS = 2048;
    private static final int MASK = SLOTS - 1;
    private static final int SLOTS_PER_CACHE_LINE = 8;
    private static final int FULL = SLOTS / 8 * 7;

    /** Secret, so that no neighbor can choose keys that collide. */
    private static final long SEED = ThreadLocalRandom.current().nextLong();

    /** Indexed by the first {@link #depth} bits of a position. */
    private Page[] directory = {new Page(0)};

    private int depth;
    private int size;
    private long[] spareSlots = new long[SLOTS];

    @SuppressWarnings("UnusedVariable") // Without it the compiler would drop the reads.
    private long prefetched;

    // Where the search has got to.
    private Page page = directory[0];
    private int hash;
    private int slot;

    /** The entries whose positions agree in the first {@code depth} bits, by linear probing. */
    private static final class Page {
        long[] slots = new long[SLOTS];
        int depth;
        int size;

        Page(int depth) {
            this.depth = depth;
        }

        void add(long entry) {
            int at = hashIn(entry) & MASK;
            while (slots[at] != 0) {
                at = (at + 1) & MASK;
            }
            slots[at] = entry;
            size++;
        }

        /** Closes the gap, so that no later search stops at it. */
        void remove(int slot) {
            int gap = slot;
            for (int at = (gap + 1) & MASK; slots[at] != 0; at = (at + 1) & MASK) {
                if (((at - hashIn(slots[at])) & MASK) >= ((at - gap) & MASK)) {
                    slots[gap] = slots[at];
                    gap = at;
                }
            }
            slots[gap] = 0;
            size--;
        }
    }

    /** Returns the hash of a key that consists of a number and some octets. */
    static int hash(long number, byte[] octets, int from, int to) {
        long mixed = fold(SEED ^ number) + (to - from);
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            mixed = fold(mixed ^ (long) LONGS.get(octets, at));
        }
        long rest = 0;
        for (; at < to; at++) {
            rest = (rest << 8) | (octets[at] & 0xFF);
        }
        return (int) fold(fold(mixed ^ rest));
    }

    /** Brings the slots of some hashes into the processor's cache. */
    void prefetch(IntList hashes) {
        long sum = 0;
        for (int i = 0; i < hashes.size(); i++) {
            int each = hashes.get(i);
            long[] slots = pageOf(each).slots;
            sum += slots[each & MASK] + slots[(each + SLOTS_PER_CACHE_LINE) & MASK];
        }
        prefetched = sum;
    }

    /** Starts a search, and returns the first number with that hash or {@link #NONE}. */
    int first(int keyHash) {
        hash = keyHash;
        page = pageOf(keyHash);
        slot = keyHash - 1;
        return next();
    }

    /** Returns the next number with the hash, or {@link #NONE}. */
    int next() {
        long[] slots = page.slots;
        int at = (slot + 1) & MASK;
        while (slots[at] != 0 && hashIn(slots[at]) != hash) {
            at = (at + 1) & MASK;
        }
        slot = at;
        return (int) slots[at] - 1;
    }

    /** Adds a number under the hash whose search has just ended in {@link #NONE}. */
    void addFound(int number) {
        page.slots[slot] = ((long) hash << 32) | (number + 1);
        size++;
        if (++page.size >= FULL) {
            split();
        }
    }

    /** Removes a number that was added under that hash. */
    void remove(int keyHash, int number) {
        for (int found = first(keyHash); found != number; found = next()) {
            if (found == NONE) {
                throw new IllegalStateException(number + " is not in the index");
            }
        }
        page.remove(slot);
        if (--size == 0 && depth > 0) {
            depth = 0;
            page.depth = 0;
            directory = new Page[] {page};
        }
    }

    private void split() {
        if (page.depth == depth) {
            Page[] half = directory;
            directory = new Page[2 * half.length];
            Arrays.setAll(directory, i -> half[i / 2]);
            depth++;
        }
        int span = 1 << (depth - page.depth);
        int start = place(hash) & -span;
        Arrays.fill(directory, start + span / 2, start + span, new Page(++page.depth));

        long[] entries = page.slots;
        page.slots = spareSlots;
        page.size = 0;
        for (long entry : entries) {
            if (entry != 0) {
                pageOf(hashIn(entry)).add(entry);
            }
        }
        Arrays.fill(entries, 0);
        spareSlots = entries;
    }

    private Page pageOf(int keyHash) {
        return directory[place(keyHash)];
    }

    /**
     * Positions lie twice as densely at one end as at the other. With even ones all pages would fill and split together,
     * and the index would double at a stroke.
     */
    private int place(int keyHash) {
        long even = Integer.toUnsignedLong(keyHash);
        long position = (2 * even + ((even * even) >>> 32)) / 3;
        return (int) (position >>> (32 - depth));
    }

    private static long fold(long bits) {
        long odd = 0x9E3779B97F4A7C15L;
        return Math.multiplyHigh(bits, odd) ^ (bits * odd);
    }

    private static int hashIn(long entry) {
        return (int) (entry >>> 32);
    }
}

package io.xrtc.server.rib;

import org.eclipse.collections.api.block.procedure.primitive.IntLongProcedure;

/**
 * A set of rows whose size follows its members alone, unlike a {@link RowSet}, so that each route group can have one. It
 * is a hash table of blocks of 32 neighboring rows: a slot is a block's number above a bit for each of its rows.
 */
final class SparseRowSet {
    private static final int MIN_SLOTS = 2;

    private long[] slots = new long[MIN_SLOTS];
    private int blocks;

    void add(int row) {
        int at = find(row >>> 5);
        if (slots[at] == 0 && ++blocks * 4 > slots.length * 3) {
            resize(2 * slots.length);
            at = find(row >>> 5);
        }
        slots[at] |= ((long) (row >>> 5) << 32) | (1L << (row & 31));
    }

    /** Removes a row that is in the set. */
    void remove(int row) {
        int at = find(row >>> 5);
        slots[at] &= ~(1L << (row & 31));
        if ((int) slots[at] == 0) {
            closeGap(at);
            if (--blocks * 8 < slots.length && slots.length > MIN_SLOTS) {
                resize(slots.length / 2);
            }
        }
    }

    /** Passes on each block as half of a {@link RowSet}'s word, in no order. The set must not change meanwhile. */
    void forEachWord(IntLongProcedure action) {
        for (long slot : slots) {
            if (slot != 0) {
                action.value(blockIn(slot) >>> 1, (slot & 0xFFFF_FFFFL) << (32 * (blockIn(slot) & 1)));
            }
        }
    }

    /** Returns the slot of a block, or the empty one where it would go. */
    private int find(int block) {
        int at = home(block);
        while (slots[at] != 0 && blockIn(slots[at]) != block) {
            at = (at + 1) & (slots.length - 1);
        }
        return at;
    }

    private void closeGap(int slot) {
        int mask = slots.length - 1;
        int gap = slot;
        slots[gap] = 0;
        for (int at = (gap + 1) & mask; slots[at] != 0; at = (at + 1) & mask) {
            if (((at - home(blockIn(slots[at]))) & mask) >= ((at - gap) & mask)) {
                slots[gap] = slots[at];
                slots[at] = 0;
                gap = at;
            }
        }
    }

    private void resize(int length) {
        long[] old = slots;
        slots = new long[length];
        for (long slot : old) {
            if (slot != 0) {
                slots[find(blockIn(slot))] = slot;
            }
        }
    }

    private int home(int block) {
        return (block * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(slots.length) + 1);
    }

    private static int blockIn(long slot) {
        return (int) (slot >>> 32);
    }
}

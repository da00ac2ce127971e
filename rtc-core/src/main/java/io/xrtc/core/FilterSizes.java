package io.xrtc.core;

import java.util.Arrays;

/**
 * The number of entries of each peer, in an array that snapshots share: a size for each slot, and then a log of later
 * sizes. The writer only appends, and a snapshot remembers where the log ended. A full log is merged into a new array.
 *
 * <pre>
 * | slots | size | size | ... | slot, size | slot, size | ...
 * </pre>
 */
final class FilterSizes {
    /** A longer log is slower to search; a shorter one is merged more often. */
    private static final int SLOTS_PER_RECORD = 8;

    private static final int RECORD = 2;

    /** The latest size of each slot. */
    private int[] sizes = {};

    private int[] shared = {0};
    private int end = shared.length;
    private long total;

    /** Returns the size of a slot according to the first {@code end} elements of an {@link #array}. */
    static int sizeIn(int[] array, int end, int slot) {
        int slots = array[0];
        for (int at = end - RECORD; at > slots; at -= RECORD) {
            if (array[at] == slot) {
                return array[at + 1];
            }
        }
        return slot < slots ? array[1 + slot] : 0;
    }

    void add(int slot, int entries) {
        if (slot >= sizes.length) {
            sizes = Arrays.copyOf(sizes, (slot | 63) + 1);
        }
        if (end == shared.length) {
            merge();
        }
        sizes[slot] += entries;
        total += entries;
        shared[end++] = slot;
        shared[end++] = sizes[slot];
    }

    void clear(int slot) {
        if (slot < sizes.length) {
            add(slot, -sizes[slot]);
        }
    }

    long total() {
        return total;
    }

    int[] array() {
        return shared;
    }

    int end() {
        return end;
    }

    private void merge() {
        end = 1 + sizes.length;
        shared = new int[end + sizes.length / SLOTS_PER_RECORD * RECORD];
        shared[0] = sizes.length;
        System.arraycopy(sizes, 0, shared, 1, sizes.length);
    }
}

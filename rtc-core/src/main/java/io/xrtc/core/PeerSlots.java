package io.xrtc.core;

import java.util.Arrays;

/**
 * A set of peers' slots, packed into one bare array so that a trie entry costs one object.
 *
 * <p>Few slots are a sorted list, at two octets each. Where a bitmap is smaller, the array is a mark, the count, and
 * then the bitmap.
 */
final class PeerSlots {
    /** Slots are below this, so that no list starts with the mark. */
    static final int LIMIT = Character.MAX_VALUE;

    static final char[] NONE = {};

    private static final char BITMAP_MARK = Character.MAX_VALUE;
    private static final int COUNT = 1;
    private static final int BITS = 2;

    private PeerSlots() {}

    static int size(char[] set) {
        return isBitmap(set) ? set[COUNT] : set.length;
    }

    static boolean contains(char[] set, int slot) {
        if (isBitmap(set)) {
            int at = BITS + (slot >>> 4);
            return at < set.length && (set[at] & bit(slot)) != 0;
        }
        return set.length > 0 && set[floor(set, slot)] == slot;
    }

    /** Returns a new set that also has the slot, which this one lacks. */
    static char[] with(char[] set, int slot) {
        return add(isBitmap(set) ? set.clone() : set, slot);
    }

    /** Returns a new set without the slot, which this one has. */
    static char[] without(char[] set, int slot) {
        return remove(isBitmap(set) ? set.clone() : set, slot);
    }

    /** As {@link #with}, for a set that nobody else reads: the old array is spent. */
    static char[] add(char[] set, int slot) {
        if (isBitmap(set)) {
            char[] bitmap = set.length < bitmapLength(slot) ? Arrays.copyOf(set, bitmapLength(slot)) : set;
            flip(bitmap, slot, 1);
            return bitmap;
        }
        int at = ceiling(set, slot);
        char[] list = Arrays.copyOf(set, set.length + 1);
        System.arraycopy(set, at, list, at + 1, set.length - at);
        list[at] = (char) slot;
        return list.length > bitmapLength(list[set.length]) ? toBitmap(list) : list;
    }

    /** As {@link #without}, for a set that nobody else reads: the old array is spent. */
    static char[] remove(char[] set, int slot) {
        if (isBitmap(set)) {
            flip(set, slot, -1);
            // Only at half the size, or a peer that comes and goes would change the shape each time.
            return set[COUNT] * 2 < set.length ? toList(set) : set;
        }
        int at = floor(set, slot);
        char[] list = Arrays.copyOf(set, set.length - 1);
        System.arraycopy(set, at + 1, list, at, list.length - at);
        return list;
    }

    /** Returns the lowest slot that is not below the given one, or -1. */
    static int next(char[] set, int from) {
        if (!isBitmap(set)) {
            int at = ceiling(set, from);
            return at < set.length ? set[at] : -1;
        }
        for (int slot = from; BITS + (slot >>> 4) < set.length; slot = (slot | 15) + 1) {
            int bits = set[BITS + (slot >>> 4)] >>> (slot & 15);
            if (bits != 0) {
                return slot + Integer.numberOfTrailingZeros(bits);
            }
        }
        return -1;
    }

    /** Sets the slots' bits in the words, which reach past the highest slot. */
    static void addTo(char[] set, long[] words) {
        if (!isBitmap(set)) {
            for (char slot : set) {
                words[slot >>> 6] |= 1L << slot;
            }
            return;
        }
        int chars = Math.min(set.length - BITS, words.length * 4);
        for (int i = 0; i < chars; i++) {
            words[i >>> 2] |= (long) set[BITS + i] << (i << 4);
        }
    }

    /** Returns the place of the last slot that is not above the given one, or 0. No branch depends on the data. */
    private static int floor(char[] list, int slot) {
        int low = 0;
        for (int span = list.length; span > 1; span -= span >>> 1) {
            int half = span >>> 1;
            low += half & ((list[low + half] - slot - 1) >> 31);
        }
        return low;
    }

    private static int ceiling(char[] list, int slot) {
        return list.length == 0 || slot <= list[0] ? 0 : floor(list, slot - 1) + 1;
    }

    private static boolean isBitmap(char[] set) {
        return set.length > 0 && set[0] == BITMAP_MARK;
    }

    private static int bitmapLength(int highestSlot) {
        return BITS + (highestSlot >>> 4) + 1;
    }

    private static int bit(int slot) {
        return 1 << (slot & 15);
    }

    private static void flip(char[] bitmap, int slot, int countChange) {
        bitmap[BITS + (slot >>> 4)] ^= (char) bit(slot);
        bitmap[COUNT] = (char) (bitmap[COUNT] + countChange);
    }

    private static char[] toBitmap(char[] list) {
        char[] bitmap = new char[bitmapLength(list[list.length - 1])];
        bitmap[0] = BITMAP_MARK;
        for (char slot : list) {
            flip(bitmap, slot, 1);
        }
        return bitmap;
    }

    private static char[] toList(char[] bitmap) {
        char[] list = new char[bitmap[COUNT]];
        for (int i = 0; i < list.length; i++) {
            list[i] = (char) next(bitmap, i == 0 ? 0 : list[i - 1] + 1);
        }
        return list;
    }
}

package io.xrtc.core;

import java.util.Arrays;

/**
 * A set of peers' slots, packed into a bare array or a part of one.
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

    static boolean contains(char[] set, int slot) {
        return contains(set, 0, set.length, slot);
    }

    /** The same for a set that is {@code length} elements of a larger array. */
    static boolean contains(char[] array, int from, int length, int slot) {
        if (isBitmap(array, from, length)) {
            int at = BITS + (slot >>> 4);
            return at < length && (array[from + at] & bit(slot)) != 0;
        }
        return length > 0 && array[floor(array, from, length, slot)] == slot;
    }

    /** Adds a slot that is not in the set, and returns the result. The old array must not be used again. */
    static char[] add(char[] set, int slot) {
        if (isBitmap(set, 0, set.length)) {
            char[] bitmap = set.length < bitmapLength(slot) ? Arrays.copyOf(set, bitmapLength(slot)) : set;
            flip(bitmap, slot, 1);
            return bitmap;
        }
        int at = ceiling(set, 0, set.length, slot);
        char[] list = Arrays.copyOf(set, set.length + 1);
        System.arraycopy(set, at, list, at + 1, set.length - at);
        list[at] = (char) slot;
        return list.length > bitmapLength(list[set.length]) ? toBitmap(list) : list;
    }

    /** Removes a slot that is in the set, and returns the result. The old array must not be used again. */
    static char[] remove(char[] set, int slot) {
        if (isBitmap(set, 0, set.length)) {
            flip(set, slot, -1);
            // Only at half the size, or a peer that comes and goes would change the shape each time.
            return set[COUNT] * 2 < set.length ? toList(set) : set;
        }
        int at = floor(set, 0, set.length, slot);
        char[] list = Arrays.copyOf(set, set.length - 1);
        System.arraycopy(set, at + 1, list, at, list.length - at);
        return list;
    }

    /** Returns the lowest slot that is not below the given one, or -1. */
    static int next(char[] set, int lowest) {
        return next(set, 0, set.length, lowest);
    }

    static int next(char[] array, int from, int length, int lowest) {
        if (!isBitmap(array, from, length)) {
            int at = ceiling(array, from, length, lowest);
            return at < from + length ? array[at] : -1;
        }
        for (int slot = lowest; BITS + (slot >>> 4) < length; slot = (slot | 15) + 1) {
            int bits = array[from + BITS + (slot >>> 4)] >>> (slot & 15);
            if (bits != 0) {
                return slot + Integer.numberOfTrailingZeros(bits);
            }
        }
        return -1;
    }

    /** Sets the slots' bits in the words, which reach past the highest slot. */
    static void addTo(char[] array, int from, int length, long[] words) {
        if (!isBitmap(array, from, length)) {
            for (int at = from; at < from + length; at++) {
                words[array[at] >>> 6] |= 1L << array[at];
            }
            return;
        }
        int chars = Math.min(length - BITS, words.length * 4);
        for (int i = 0; i < chars; i++) {
            words[i >>> 2] |= (long) array[from + BITS + i] << (i << 4);
        }
    }

    /** Returns the index of the last slot not above the given one, else the first. No branch depends on the data. */
    private static int floor(char[] list, int from, int length, int slot) {
        int low = from;
        for (int span = length; span > 1; span -= span >>> 1) {
            int half = span >>> 1;
            low += half & ((list[low + half] - slot - 1) >> 31);
        }
        return low;
    }

    private static int ceiling(char[] list, int from, int length, int slot) {
        return length == 0 || slot <= list[from] ? from : floor(list, from, length, slot - 1) + 1;
    }

    private static boolean isBitmap(char[] array, int from, int length) {
        return length > 0 && array[from] == BITMAP_MARK;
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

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
        char[] roomy = resized(set, lengthWith(set, 0, set.length, slot));
        return resized(roomy, toggle(roomy, set.length, slot));
    }

    /** Removes a slot that is in the set, and returns the result. The old array must not be used again. */
    static char[] remove(char[] set, int slot) {
        return resized(set, toggle(set, set.length, slot));
    }

    /** Returns how long an array must be for the set to gain the slot in it. */
    static int lengthWith(char[] array, int from, int length, int slot) {
        return isBitmap(array, from, length) ? Math.max(length, bitmapLength(slot)) : length + 1;
    }

    /** Adds the slot to the set at the start of the array, or removes it if it is there. Returns the set's new length. */
    static int toggle(char[] array, int length, int slot) {
        if (isBitmap(array, 0, length)) {
            int longer = lengthWith(array, 0, length, slot);
            Arrays.fill(array, length, longer, (char) 0);
            boolean removes = contains(array, 0, longer, slot);
            flip(array, slot, removes ? -1 : 1);
            // Only at half the size, or a peer that comes and goes would change the shape each time.
            return removes && array[COUNT] * 2 < longer ? toList(array, longer) : longer;
        }
        int at = ceiling(array, 0, length, slot);
        if (at < length && array[at] == slot) {
            System.arraycopy(array, at + 1, array, at, length - at - 1);
            return length - 1;
        }
        System.arraycopy(array, at, array, at + 1, length - at);
        array[at] = (char) slot;
        return length + 1 > bitmapLength(array[length]) ? toBitmap(array, length + 1) : length + 1;
    }

    static int count(char[] array, int from, int length) {
        return isBitmap(array, from, length) ? array[from + COUNT] : length;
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

    private static char[] resized(char[] array, int length) {
        return length == array.length ? array : Arrays.copyOf(array, length);
    }

    private static int toBitmap(char[] array, int length) {
        char[] list = Arrays.copyOf(array, length);
        Arrays.fill(array, 0, length, (char) 0);
        array[0] = BITMAP_MARK;
        for (char slot : list) {
            flip(array, slot, 1);
        }
        return bitmapLength(list[length - 1]);
    }

    private static int toList(char[] array, int length) {
        char[] bitmap = Arrays.copyOf(array, length);
        for (int i = 0; i < bitmap[COUNT]; i++) {
            array[i] = (char) next(bitmap, i == 0 ? 0 : array[i - 1] + 1);
        }
        return bitmap[COUNT];
    }
}

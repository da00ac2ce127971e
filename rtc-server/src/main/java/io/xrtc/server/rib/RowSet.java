package io.xrtc.server.rib;

import java.util.Arrays;

/**
 * A set of rows, read and written a word of 64 at a time.
 *
 * <p>A page covers 64 words and keeps only those that are not zero, behind a mask that says which they are. A neighbor
 * that gets everything costs a bit for each route, and one that gets a few VPNs costs almost nothing.
 */
final class RowSet {
    private static final long[] EMPTY_PAGE = {0};

    private long[][] pages = {};

    /** A bit for each page that is not empty, so that finding the next word does not depend on the table's size. */
    private long[] occupied = {};

    private int words;

    /** Returns the first of some rows of a word. */
    static int firstRow(int word, long bits) {
        return (word << 6) + Long.numberOfTrailingZeros(bits);
    }

    boolean isEmpty() {
        return words == 0;
    }

    /** Returns roughly how much memory it takes. A page grows by doubling. */
    long bytes() {
        return 2L * Long.BYTES * words + (long) Integer.BYTES * pages.length;
    }

    boolean contains(int row) {
        return (word(row >>> 6) & (1L << row)) != 0;
    }

    long word(int index) {
        long[] page = index >>> 6 < pages.length ? pages[index >>> 6] : EMPTY_PAGE;
        return (page[0] & (1L << index)) == 0 ? 0 : page[place(page, index)];
    }

    void add(int index, long bits) {
        if (bits == 0) {
            return;
        }
        long[] page = page(index >>> 6);
        if ((page[0] & (1L << index)) == 0) {
            page = insert(page, index);
        }
        page[place(page, index)] |= bits;
    }

    /** Clears the bits, and returns those of them that were set. */
    long remove(int index, long bits) {
        long removed = word(index) & bits;
        if (removed != 0) {
            long[] page = pages[index >>> 6];
            int place = place(page, index);
            page[place] &= ~bits;
            if (page[place] == 0) {
                delete(page, index, place);
            }
        }
        return removed;
    }

    /** Returns the first index from the given one on whose word is not zero, or -1. */
    int next(int from) {
        int number = from >>> 6;
        if (number >= pages.length) {
            return -1;
        }
        long rest = pages[number][0] >>> from;
        if (rest != 0) {
            return from + Long.numberOfTrailingZeros(rest);
        }
        for (int page = number + 1; page >>> 6 < occupied.length; page = (page | 63) + 1) {
            long ahead = occupied[page >>> 6] >>> page;
            if (ahead != 0) {
                int found = page + Long.numberOfTrailingZeros(ahead);
                return (found << 6) + Long.numberOfTrailingZeros(pages[found][0]);
            }
        }
        return -1;
    }

    private long[] page(int number) {
        if (number >= pages.length) {
            int old = pages.length;
            pages = Arrays.copyOf(pages, number + 1 + number / 4);
            Arrays.fill(pages, old, pages.length, EMPTY_PAGE);
            occupied = Arrays.copyOf(occupied, (pages.length + 63) / 64);
        }
        return pages[number];
    }

    private long[] insert(long[] old, int index) {
        int used = 1 + Long.bitCount(old[0]);
        long[] page = used < old.length ? old : Arrays.copyOf(old, Math.min(65, 2 * used + 1));
        int place = place(page, index);
        System.arraycopy(page, place, page, place + 1, used - place);
        page[place] = 0;
        page[0] |= 1L << index;
        pages[index >>> 6] = page;
        occupied[index >>> 12] |= 1L << (index >>> 6);
        words++;
        return page;
    }

    private void delete(long[] page, int index, int place) {
        System.arraycopy(page, place + 1, page, place, Long.bitCount(page[0]) - place);
        page[0] &= ~(1L << index);
        if (page[0] == 0) {
            pages[index >>> 6] = EMPTY_PAGE;
            occupied[index >>> 12] &= ~(1L << (index >>> 6));
        }
        words--;
    }

    private static int place(long[] page, int index) {
        return 1 + Long.bitCount(page[0] & ((1L << index) - 1));
    }
}

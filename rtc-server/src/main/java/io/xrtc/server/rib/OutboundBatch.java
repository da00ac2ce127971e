package io.xrtc.server.rib;

import java.util.Arrays;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * The paths that one neighbor is sent in one turn. Its size bounds the turn, and what waits in the socket.
 *
 * <p>Announcements are kept as <em>slices</em>: the rows of one word that have one attribute set. A slice is two longs,
 * the set above the word's number, and then a bit for each row.
 */
final class OutboundBatch {
    static final int SLICE = 2;

    private static final int OCTETS = 64 * 1024;
    private static final int PATHS = 4096;

    /** An UPDATE's header and what we add to a path's attributes, roughly. */
    private static final int OVERHEAD = 48;

    final IntArrayList withdrawn = new IntArrayList();
    long[] slices = new long[64];

    /** Where the slices end. */
    int end;

    private int paths;
    private int octets;
    private boolean sorted;

    /** A batch takes whole words of rows, so it may run over. */
    boolean isFull() {
        return paths + withdrawn.size() >= PATHS || octets >= OCTETS;
    }

    void announce(AttributeSet set, int word, long bits) {
        int lastSet = end == 0 ? PathTable.NO_SET : setOf(slices[end - SLICE]);
        if (set.id != lastSet) {
            sorted &= set.id > lastSet;
            octets += OVERHEAD + set.attributes().length();
        }
        if (end == slices.length) {
            slices = Arrays.copyOf(slices, 2 * end);
        }
        slices[end++] = ((long) set.id << 32) | word;
        slices[end++] = bits;
        paths += Long.bitCount(bits);
    }

    /** Takes the next pending paths, and brings those of each attribute set together. */
    void fillFrom(AdvertisedPaths pending) {
        withdrawn.clear();
        end = 0;
        paths = 0;
        octets = 0;
        sorted = true;
        pending.fill(this);
        if (!sorted) {
            sort();
        }
    }

    /** Returns where the slices end that have the attribute set of the one at {@code first}. */
    int endOfSet(int first) {
        int last = first + SLICE;
        while (last < end && setOf(slices[last]) == setOf(slices[first])) {
            last += SLICE;
        }
        return last;
    }

    static int setOf(long setAndWord) {
        return (int) (setAndWord >>> 32);
    }

    /** Returns the first of some rows of a slice. */
    static int firstRow(long setAndWord, long bits) {
        return RowSet.firstRow((int) setAndWord, bits);
    }

    private void sort() {
        long[] order = new long[end / SLICE];
        for (int i = 0; i < order.length; i++) {
            order[i] = ((long) setOf(slices[i * SLICE]) << 32) | ((long) i * SLICE);
        }
        Arrays.sort(order);
        long[] unsorted = Arrays.copyOf(slices, end);
        for (int i = 0; i < order.length; i++) {
            slices[i * SLICE] = unsorted[(int) order[i]];
            slices[i * SLICE + 1] = unsorted[(int) order[i] + 1];
        }
    }
}

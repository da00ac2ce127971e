package io.xrtc.server.rib;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The paths of one family, packed: a row is an NLRI and a few numbers, in pages that are never copied. A VPNv4 path takes
 * 24 to 36 octets. A path keeps its row for life, so the row's number identifies it in every Adj-RIB-Out.
 *
 * <p>The rows of one destination form a ring, in order of preference from the best path on. A withdrawn path stays at
 * the end of the ring, with no attribute set, while any neighbor has yet to be sent its withdrawal or its replacement.
 * The destination's first row stands for the destination in the index, and so is the last to be freed.
 */
final class PathTable {
    static final int NONE = -1;

    /** The attribute set of a withdrawn path. */
    static final int NO_SET = 0;

    private static final int PAGE_BITS = 11;
    private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

    private static final int SET = 0;
    private static final int STATE = 1;
    private static final int COLUMNS = 2;

    // The state is flags above the number of neighbors that the path is advertised to. That of a free row names the
    // next.
    private static final int FREE = 1 << 31;
    private static final int DESTINATION = 1 << 29;
    private static final int BEST = 1 << 28;
    private static final int ADVERTISEMENTS = BEST - 1;

    private final int width;
    private Page[] pages = {};
    private int limit;
    private int firstFree = NONE;
    private int used;

    /** The time in seconds, on any clock. */
    private int now;

    private static final class Page {
        final int[] numbers = new int[COLUMNS << PAGE_BITS];
        final byte[] octets;

        /** How far the next row of the ring is from each row. */
        final Column ring = new Column(0);

        final Column pathIds = new Column(0);
        final Column receivedAt;

        Page(int width, int now) {
            octets = new byte[width << PAGE_BITS];
            receivedAt = new Column(now);
        }
    }

    /** A number for each row of a page. It takes no room while they are all the same, as they mostly are. */
    private static final class Column {
        private final int usual;
        private int @Nullable [] values;

        Column(int usual) {
            this.usual = usual;
        }

        int get(int row) {
            return values == null ? usual : values[row & PAGE_MASK];
        }

        void set(int row, int value) {
            if (values == null) {
                if (value == usual) {
                    return;
                }
                values = new int[1 << PAGE_BITS];
                Arrays.fill(values, usual);
            }
            values[row & PAGE_MASK] = value;
        }
    }

    PathTable(int width) {
        this.width = width;
    }

    /** Returns the first row of a new destination. It has no path yet. */
    int addDestination() {
        int row = allocate(DESTINATION);
        setNextInRing(row, row);
        return row;
    }

    /** Returns a further row of a destination. It has no path yet. */
    int addRow(int destination) {
        int row = allocate(0);
        setNextInRing(row, nextInRing(destination));
        setNextInRing(destination, row);
        return row;
    }

    void free(int row) {
        int previous = row;
        while (nextInRing(previous) != row) {
            previous = nextInRing(previous);
        }
        setNextInRing(previous, nextInRing(row));
        put(row, STATE, FREE | (firstFree + 1));
        firstFree = row;
        if (--used == 0) {
            pages = new Page[0];
            limit = 0;
            firstFree = NONE;
        }
    }

    int used() {
        return used;
    }

    /** Returns a number above every row's. */
    int limit() {
        return limit;
    }

    /** Takes any number, even that of a row which has been freed since. */
    boolean isInUse(int row) {
        return row < limit && (get(row, STATE) & FREE) == 0;
    }

    boolean isDestination(int row) {
        return (get(row, STATE) & (FREE | DESTINATION)) == DESTINATION;
    }

    boolean isBest(int row) {
        return (get(row, STATE) & (FREE | BEST)) == BEST;
    }

    /** Returns those of some rows of a word that are best. */
    long best(int word, long bits) {
        long best = 0;
        for (long rest = bits; rest != 0; rest &= rest - 1) {
            best |= isBest(RowSet.firstRow(word, rest)) ? rest & -rest : 0;
        }
        return best;
    }

    void setBest(int row, boolean best) {
        put(row, STATE, best ? get(row, STATE) | BEST : get(row, STATE) & ~BEST);
    }

    /** Returns the best path of the destination that a row belongs to, or {@link #NONE}. */
    int bestInRing(int row) {
        int each = row;
        while (!isBest(each)) {
            each = nextInRing(each);
            if (each == row) {
                return NONE;
            }
        }
        return each;
    }

    int destinationOf(int row) {
        int each = row;
        while (!isDestination(each)) {
            each = nextInRing(each);
        }
        return each;
    }

    int nextInRing(int row) {
        return row + page(row).ring.get(row);
    }

    /** Steps once round the ring from {@code first}: returns the row after {@code row}, or {@link #NONE} at the end. */
    int after(int row, int first) {
        int next = nextInRing(row);
        return next == first ? NONE : next;
    }

    void setNextInRing(int row, int next) {
        page(row).ring.set(row, next - row);
    }

    /** Returns the number of the path's attribute set, or {@link #NO_SET}. */
    int set(int row) {
        return get(row, SET);
    }

    /** Returns the path ID under which the path was received, or 0. */
    int pathId(int row) {
        return page(row).pathIds.get(row);
    }

    void setTime(int seconds) {
        now = seconds;
    }

    /** Returns the time at which the path was received. */
    int receivedAt(int row) {
        return page(row).receivedAt.get(row);
    }

    void markReceived(int row) {
        page(row).receivedAt.set(row, now);
    }

    /** Changes the number of neighbors that a path is advertised to. */
    void countAdvertisements(int row, int change) {
        page(row).numbers[(row & PAGE_MASK) * COLUMNS + STATE] += change;
    }

    /** The same for some rows of a word. */
    void countAdvertisements(int word, long bits, int change) {
        int[] numbers = page(word << 6).numbers;
        for (long rest = bits; rest != 0; rest &= rest - 1) {
            numbers[(RowSet.firstRow(word, rest) & PAGE_MASK) * COLUMNS + STATE] += change;
        }
    }

    /** Returns those of some rows of a word that the table has, whether in use or free. */
    long existing(int word, long bits) {
        int rows = limit - (word << 6);
        return rows >= Long.SIZE ? bits : rows <= 0 ? 0 : bits & ((1L << rows) - 1);
    }

    /** Returns those of some existing rows of a word that are their destination's only row. */
    long alone(int word, long bits) {
        if (bits == 0 || page(word << 6).ring.values == null) {
            return bits;
        }
        long alone = 0;
        for (long rest = bits; rest != 0; rest &= rest - 1) {
            int row = RowSet.firstRow(word, rest);
            alone |= nextInRing(row) == row ? 1L << row : 0;
        }
        return alone;
    }

    /** Returns those of some rows of a word that come before the first with another attribute set. */
    long leadingWithSet(int word, long bits, int set) {
        int[] numbers = page(word << 6).numbers;
        long rest = bits;
        while (rest != 0 && numbers[(RowSet.firstRow(word, rest) & PAGE_MASK) * COLUMNS + SET] == set) {
            rest &= rest - 1;
        }
        return bits & ~rest;
    }

    /** Tells whether a row has no path, and no neighbor waits for its withdrawal. */
    boolean isIdle(int row) {
        return set(row) == NO_SET && (get(row, STATE) & ADVERTISEMENTS) == 0;
    }

    /** Returns the array that holds the row's NLRI. */
    byte[] octets(int row) {
        return page(row).octets;
    }

    /** Returns where in that array it starts. */
    int offset(int row) {
        return (row & PAGE_MASK) * width;
    }

    /** Stores a path in a row that has none. */
    void setPath(int row, int set, int pathId, byte[] nlri, int at, int length) {
        System.arraycopy(nlri, at, octets(row), offset(row), length);
        put(row, SET, set);
        page(row).pathIds.set(row, pathId);
    }

    /** Removes a row's path, and keeps its NLRI for the withdrawal. */
    void clearPath(int row) {
        put(row, SET, NO_SET);
    }

    private int allocate(int state) {
        int row = firstFree;
        if (row == NONE) {
            row = grow();
        } else {
            firstFree = (get(row, STATE) & ~FREE) - 1;
        }
        put(row, STATE, state);
        used++;
        return row;
    }

    private int grow() {
        int page = limit >>> PAGE_BITS;
        if (page == pages.length) {
            pages = Arrays.copyOf(pages, 2 * page + 1);
        }
        if ((limit & PAGE_MASK) == 0) {
            pages[page] = new Page(width, now);
        }
        return limit++;
    }

    private Page page(int row) {
        return pages[row >>> PAGE_BITS];
    }

    private int get(int row, int column) {
        return page(row).numbers[(row & PAGE_MASK) * COLUMNS + column];
    }

    private void put(int row, int column, int value) {
        page(row).numbers[(row & PAGE_MASK) * COLUMNS + column] = value;
    }
}

package io.xrtc.server.rib;

import java.util.Arrays;

/**
 * The paths of one family, packed: a row is an NLRI and five numbers, in pages that are never copied. A VPNv4 path
 * takes 36 octets.
 *
 * <p>A <em>route's</em> row holds its best path and keeps its number for as long as any neighbor holds the route, even
 * with no path left, since the withdrawal needs the NLRI. Its other paths hang from it in rows of their own. Each row is
 * also in the list of its attribute set.
 */
final class Rows {
    static final int NONE = -1;

    /** The attribute set of a row that has no path. */
    static final int NO_SET = 0;

    private static final int PAGE_BITS = 11;
    private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

    private static final int SET = 0;
    private static final int HOLDERS = 1;
    private static final int OTHER_PATH = 2;
    private static final int NEXT = 3;
    private static final int PREVIOUS = 4;
    private static final int COLUMNS = 5;

    /** In the place of the holders, for a row that is not a route's. */
    private static final int NO_ROUTE = -1;

    private final int width;
    private int[][] numbers = {};
    private byte[][] octets = {};
    private int limit;
    private int firstFree = NONE;
    private int used;

    Rows(int width) {
        this.width = width;
    }

    /** Returns a row with no path, for a route or else for one of a route's other paths. */
    int allocate(boolean route) {
        int row = firstFree;
        if (row == NONE) {
            row = grow();
        } else {
            firstFree = get(row, NEXT);
        }
        put(row, HOLDERS, route ? 0 : NO_ROUTE);
        put(row, OTHER_PATH, NONE);
        used++;
        return row;
    }

    void free(int row) {
        put(row, HOLDERS, NO_ROUTE);
        put(row, NEXT, firstFree);
        firstFree = row;
        if (--used == 0) {
            numbers = new int[0][];
            octets = new byte[0][];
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

    /** Tells whether any number, however stale, is now that of a route. */
    boolean isRoute(int row) {
        return row < limit && get(row, HOLDERS) != NO_ROUTE;
    }

    int set(int row) {
        return get(row, SET);
    }

    /** Changes the number of neighbors that hold a route, and returns it. */
    int addHolders(int row, int change) {
        int[] page = numbers[row >>> PAGE_BITS];
        int at = (row & PAGE_MASK) * COLUMNS + HOLDERS;
        page[at] += change;
        return page[at];
    }

    int otherPath(int row) {
        return get(row, OTHER_PATH);
    }

    void setOtherPath(int row, int other) {
        put(row, OTHER_PATH, other);
    }

    /** Returns the array that holds the row's NLRI. */
    byte[] octets(int row) {
        return octets[row >>> PAGE_BITS];
    }

    /** Returns where in that array it starts. */
    int offset(int row) {
        return (row & PAGE_MASK) * width;
    }

    /** Returns the next row of the same attribute set. */
    int next(int row) {
        return get(row, NEXT);
    }

    /** Gives a row that has no path this one. */
    void link(int row, AttributeSet set, byte[] nlri, int at, int length) {
        System.arraycopy(nlri, at, octets(row), offset(row), length);
        put(row, SET, set.id);
        put(row, PREVIOUS, NONE);
        put(row, NEXT, set.firstRow);
        if (set.firstRow != NONE) {
            put(set.firstRow, PREVIOUS, row);
        }
        set.firstRow = row;
    }

    /** Takes a row's path away, and leaves its NLRI. */
    void unlink(int row, AttributeSet set) {
        int previous = get(row, PREVIOUS);
        int next = get(row, NEXT);
        if (previous == NONE) {
            set.firstRow = next;
        } else {
            put(previous, NEXT, next);
        }
        if (next != NONE) {
            put(next, PREVIOUS, previous);
        }
        put(row, SET, NO_SET);
    }

    private int grow() {
        int page = limit >>> PAGE_BITS;
        if (page == numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * page + 1);
            octets = Arrays.copyOf(octets, 2 * page + 1);
        }
        if ((limit & PAGE_MASK) == 0) {
            numbers[page] = new int[COLUMNS << PAGE_BITS];
            octets[page] = new byte[width << PAGE_BITS];
        }
        return limit++;
    }

    private int get(int row, int column) {
        return numbers[row >>> PAGE_BITS][(row & PAGE_MASK) * COLUMNS + column];
    }

    private void put(int row, int column, int value) {
        numbers[row >>> PAGE_BITS][(row & PAGE_MASK) * COLUMNS + column] = value;
    }
}

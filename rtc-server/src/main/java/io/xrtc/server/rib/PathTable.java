package io.xrtc.server.rib;

import java.util.Arrays;

/**
 * The paths of one family, packed: a row is an NLRI and five numbers, in pages that are never copied. A VPNv4 path takes
 * 36 octets. A path keeps its row for life, so the row's number identifies it in every Adj-RIB-Out.
 *
 * <p>The rows of one destination form a ring, in order of preference from the best path on. A withdrawn path stays at
 * the end of the ring, with no attribute set, while any neighbor has yet to be sent its withdrawal or its replacement.
 * The destination's first row stands for the destination in the index, and so is the last to be freed.
 *
 * <p>Each path is also in the list of its attribute set.
 */
final class PathTable {
    static final int NONE = -1;

    /** The attribute set of a withdrawn path. */
    static final int NO_SET = 0;

    private static final int PAGE_BITS = 11;
    private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

    private static final int[] NO_PATH_IDS = {};

    private static final int SET = 0;
    private static final int STATE = 1;
    private static final int NEXT_IN_RING = 2;
    private static final int NEXT_IN_SET = 3;
    private static final int PREVIOUS_IN_SET = 4;
    private static final int COLUMNS = 5;

    // The state is three flags above the number of neighbors that the path is advertised to.
    private static final int IN_USE = 1 << 30;
    private static final int DESTINATION = 1 << 29;
    private static final int BEST = 1 << 28;
    private static final int ADVERTISEMENTS = BEST - 1;

    private final int width;
    private int[][] numbers = {};
    private byte[][] octets = {};

    /** The received path IDs. A page is empty until one in it is not 0. */
    private int[][] pathIds = {};

    private int limit;
    private int firstFree = NONE;
    private int used;

    PathTable(int width) {
        this.width = width;
    }

    /** Returns the first row of a new destination. It has no path yet. */
    int addDestination() {
        int row = allocate(IN_USE | DESTINATION);
        put(row, NEXT_IN_RING, row);
        return row;
    }

    /** Returns a further row of a destination. It has no path yet. */
    int addRow(int destination) {
        int row = allocate(IN_USE);
        put(row, NEXT_IN_RING, nextInRing(destination));
        put(destination, NEXT_IN_RING, row);
        return row;
    }

    void free(int row) {
        int previous = row;
        while (nextInRing(previous) != row) {
            previous = nextInRing(previous);
        }
        put(previous, NEXT_IN_RING, nextInRing(row));
        put(row, STATE, 0);
        put(row, NEXT_IN_SET, firstFree);
        firstFree = row;
        if (--used == 0) {
            numbers = new int[0][];
            octets = new byte[0][];
            pathIds = new int[0][];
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
        return row < limit && get(row, STATE) != 0;
    }

    boolean isDestination(int row) {
        return (get(row, STATE) & DESTINATION) != 0;
    }

    boolean isBest(int row) {
        return (get(row, STATE) & BEST) != 0;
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
        return get(row, NEXT_IN_RING);
    }

    /** Steps once round the ring from {@code first}: returns the row after {@code row}, or {@link #NONE} at the end. */
    int after(int row, int first) {
        int next = nextInRing(row);
        return next == first ? NONE : next;
    }

    void setNextInRing(int row, int next) {
        put(row, NEXT_IN_RING, next);
    }

    /** Returns the number of the path's attribute set, or {@link #NO_SET}. */
    int set(int row) {
        return get(row, SET);
    }

    /** Returns the path ID under which the path was received, or 0. */
    int pathId(int row) {
        int[] page = pathIds[row >>> PAGE_BITS];
        return page.length == 0 ? 0 : page[row & PAGE_MASK];
    }

    void setPathId(int row, int pathId) {
        if (pathId(row) != pathId) {
            if (pathIds[row >>> PAGE_BITS].length == 0) {
                pathIds[row >>> PAGE_BITS] = new int[1 << PAGE_BITS];
            }
            pathIds[row >>> PAGE_BITS][row & PAGE_MASK] = pathId;
        }
    }

    int nextInSet(int row) {
        return get(row, NEXT_IN_SET);
    }

    /** Changes the number of neighbors that a path is advertised to. */
    void countAdvertisements(int row, int change) {
        numbers[row >>> PAGE_BITS][(row & PAGE_MASK) * COLUMNS + STATE] += change;
    }

    /** Tells whether a row has no path, and no neighbor waits for its withdrawal. */
    boolean isIdle(int row) {
        return set(row) == NO_SET && (get(row, STATE) & ADVERTISEMENTS) == 0;
    }

    /** Returns the array that holds the row's NLRI. */
    byte[] octets(int row) {
        return octets[row >>> PAGE_BITS];
    }

    /** Returns where in that array it starts. */
    int offset(int row) {
        return (row & PAGE_MASK) * width;
    }

    /** Stores a path in a row that has none. */
    void setPath(int row, AttributeSet set, byte[] nlri, int at, int length) {
        System.arraycopy(nlri, at, octets(row), offset(row), length);
        put(row, SET, set.id);
        put(row, PREVIOUS_IN_SET, NONE);
        put(row, NEXT_IN_SET, set.firstRow);
        if (set.firstRow != NONE) {
            put(set.firstRow, PREVIOUS_IN_SET, row);
        }
        set.firstRow = row;
    }

    /** Removes a row's path, and keeps its NLRI for the withdrawal. */
    void clearPath(int row, AttributeSet set) {
        int previous = get(row, PREVIOUS_IN_SET);
        int next = get(row, NEXT_IN_SET);
        if (previous == NONE) {
            set.firstRow = next;
        } else {
            put(previous, NEXT_IN_SET, next);
        }
        if (next != NONE) {
            put(next, PREVIOUS_IN_SET, previous);
        }
        put(row, SET, NO_SET);
    }

    private int allocate(int state) {
        int row = firstFree;
        if (row == NONE) {
            row = grow();
        } else {
            firstFree = get(row, NEXT_IN_SET);
        }
        put(row, STATE, state);
        used++;
        return row;
    }

    private int grow() {
        int page = limit >>> PAGE_BITS;
        if (page == numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * page + 1);
            octets = Arrays.copyOf(octets, 2 * page + 1);
            pathIds = Arrays.copyOf(pathIds, 2 * page + 1);
        }
        if ((limit & PAGE_MASK) == 0) {
            numbers[page] = new int[COLUMNS << PAGE_BITS];
            pathIds[page] = NO_PATH_IDS;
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

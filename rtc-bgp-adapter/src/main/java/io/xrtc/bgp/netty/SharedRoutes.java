package io.xrtc.bgp.netty;

import io.xrtc.core.path.PathAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The VPN routes that the speaker has written to any filtered session. A destination has a row, and in it a path for
 * each version that some session holds: most often one. A session holds at most one path of a row.
 */
final class SharedRoutes {
    private final Map<HeldNlri, Integer> rows = new HashMap<>();

    /** The first path of each row, or null if the row is free. */
    private final List<@Nullable HeldPath> firstPaths = new ArrayList<>();

    private final Deque<Integer> freeRows = new ArrayDeque<>();
    private final BitSet holders = new BitSet();

    private int lastRow = -1;

    /** Returns the lowest number that no session has. */
    int addHolder() {
        int holder = holders.nextClearBit(0);
        holders.set(holder);
        return holder;
    }

    /** Frees the number of a session that has released all its paths. */
    void removeHolder(int holder) {
        holders.clear(holder);
    }

    /** Gives a session this path in place of any other to its destination, and returns the row. */
    int hold(int holder, HeldNlri nlri, PathAttributes attributes, HeldRouteGroup group) {
        int row = rowFor(nlri);
        HeldPath old = path(holder, row);
        HeldPath path = firstPaths.get(row);
        while (path != null && !path.isSameAs(nlri, attributes, group)) {
            path = path.next;
        }
        if (path == null) {
            path = new HeldPath(row, nlri, attributes, group);
            path.next = firstPaths.set(row, path);
            group.add(path);
        }
        path.holders.set(holder);
        if (old != null && old != path) {
            release(holder, old);
        }
        return row;
    }

    /** Takes a path from a session. The path goes with its last holder, and the row with its last path. */
    void release(int holder, HeldPath path) {
        path.holders.clear(holder);
        if (!path.holders.isEmpty()) {
            return;
        }
        path.group.remove(path);
        unlink(path);
        if (firstPaths.get(path.row) == null) {
            freeRows.push(Objects.requireNonNull(rows.remove(path.nlri)));
        }
    }

    /** Returns the session's path to a destination, or null. */
    @Nullable
    HeldPath path(int holder, HeldNlri nlri) {
        Integer row = rows.get(nlri);
        return row == null ? null : path(holder, row);
    }

    /** Returns the session's path in a row, or null. */
    @Nullable
    HeldPath path(int holder, int row) {
        HeldPath path = firstPaths.get(row);
        while (path != null && !path.holders.get(holder)) {
            path = path.next;
        }
        return path;
    }

    /** Counts the stored paths, at a cost that follows their number. */
    int size() {
        int size = 0;
        for (HeldPath first : firstPaths) {
            for (HeldPath path = first; path != null; path = path.next) {
                size++;
            }
        }
        return size;
    }

    /** A speaker writes every session its routes in the same order, so the next row mostly saves a hash lookup. */
    private int rowFor(HeldNlri nlri) {
        HeldPath next = lastRow + 1 < firstPaths.size() ? firstPaths.get(lastRow + 1) : null;
        lastRow = next != null && next.nlri.equals(nlri)
                ? next.row
                : rows.computeIfAbsent(nlri, unknown -> takeFreeRow());
        return lastRow;
    }

    private int takeFreeRow() {
        if (!freeRows.isEmpty()) {
            return freeRows.pop();
        }
        firstPaths.add(null);
        return firstPaths.size() - 1;
    }

    private void unlink(HeldPath path) {
        if (firstPaths.get(path.row) == path) {
            firstPaths.set(path.row, path.next);
            return;
        }
        for (HeldPath before = firstPaths.get(path.row); before != null; before = before.next) {
            if (before.next == path) {
                before.next = path.next;
            }
        }
    }
}

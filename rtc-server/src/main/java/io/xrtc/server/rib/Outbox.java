package io.xrtc.server.rib;

import org.jspecify.annotations.Nullable;

/**
 * What one neighbor holds of one family, and what it may have to be told. A route waits here once, however often it
 * changes, so a neighbor that reads slowly costs a bounded number of bits and no queue.
 */
final class Outbox {
    final RouteTable table;

    private final Recipient recipient;

    /** Routes that were announced and not withdrawn. */
    private final RowSet held = new RowSet();

    /** Routes to look at again. */
    private final RowSet pending = new RowSet();

    /** Those of the pending that are held in an older form. The others are sent only if the neighbor lacks them. */
    private final RowSet outdated = new RowSet();

    /** The word at which the next slice starts. It goes round, so that no route waits for busier ones. */
    private int cursor;

    /** The table's version when nothing was last pending. */
    private long drainedAt;

    private boolean sweeping;
    private int heldCount;
    private int wantedCount;

    Outbox(Recipient recipient, RouteTable table) {
        this.recipient = recipient;
        this.table = table;
    }

    /** Notes routes whose best path is another. {@code before} is null if there was none, or if their NLRI changed. */
    void changed(int word, long bits, @Nullable AttributeSet before, @Nullable AttributeSet after) {
        if (bits == 0) {
            return;
        }
        long stale = held(word, bits);
        if (stale != 0 && (before == null || after == null || !looksAlike(before, after))) {
            outdated.add(word, stale);
        }
        pending.add(word, bits);
        recipient.wake();
    }

    /**
     * Notes that the filter has changed its mind about a group. A route whose withdrawal is still pending is held, yet
     * its changes are not noted here; so if the group has had any, what is held of it may be outdated.
     */
    void reconsider(RouteGroup group) {
        boolean missedChanges = group.changedAt >= drainedAt;
        int word = 0;
        long bits = 0;
        for (AttributeSet set = group.first; set != null; set = set.next) {
            for (int row = set.best == 0 ? Rows.NONE : set.firstRow; row != Rows.NONE; row = table.rows.next(row)) {
                if (row >>> 6 != word) {
                    mark(word, bits, missedChanges);
                    word = row >>> 6;
                    bits = 0;
                }
                bits |= table.rows.isRoute(row) ? 1L << row : 0;
            }
        }
        mark(word, bits, missedChanges);
        recipient.wake();
    }

    /** Has every held route sent again. */
    void resend() {
        for (int word = held.next(0); word >= 0; word = held.next(word + 1)) {
            mark(word, held.word(word), true);
        }
    }

    /** Starts a pass over all that is pending now. A marker sent after it cannot be held up by later changes. */
    void beginSweep() {
        cursor = 0;
        sweeping = true;
    }

    boolean isSweeping() {
        return sweeping;
    }

    boolean hasWork() {
        return sweeping || !pending.isEmpty();
    }

    /** Decides pending routes until the slice is full or the cursor is at the end, and counts them as told. */
    void fill(Slice slice) {
        while (!slice.isFull()) {
            int word = pending.next(cursor);
            if (word < 0) {
                cursor = 0;
                sweeping = false;
                drainedAt = pending.isEmpty() ? table.version() : drainedAt;
                return;
            }
            decide(word, slice);
            cursor = word + 1;
        }
    }

    /** Notes that a route which was counted as announced is withdrawn. */
    void drop(int row) {
        held.remove(row >>> 6, 1L << row);
        heldCount--;
        table.release(row);
    }

    /** Lets go of all that the neighbor held. */
    void close() {
        for (int word = held.next(0); word >= 0; word = held.next(word + 1)) {
            for (long bits = held.word(word); bits != 0; bits &= bits - 1) {
                table.release((word << 6) + Long.numberOfTrailingZeros(bits));
            }
        }
    }

    /** Returns those of the bits whose routes the neighbor holds. */
    long held(int word, long bits) {
        return held.word(word) & bits;
    }

    boolean holds(int row) {
        return held.contains(row);
    }

    boolean isPending(int row) {
        return pending.contains(row);
    }

    int heldCount() {
        return heldCount;
    }

    /** Returns the number of routes that the filter lets through, whatever other rules say. */
    int wantedCount() {
        return wantedCount;
    }

    void countWanted(int change) {
        wantedCount += change;
    }

    /** Only a neighbor that wanted the old path is known to hold it as it last was. */
    private boolean looksAlike(AttributeSet before, AttributeSet after) {
        return recipient.rtc().wants(before.group.indexed) && recipient.export().sendsAlike(before, after);
    }

    private void mark(int word, long bits, boolean evenIfHeld) {
        pending.add(word, bits);
        outdated.add(word, evenIfHeld ? held(word, bits) : 0);
    }

    private void decide(int word, Slice slice) {
        long had = held.word(word);
        long current = had & ~outdated.remove(word, -1);
        long gained = 0;
        int setId = Rows.NO_SET;
        boolean allowed = false;
        for (long bits = pending.remove(word, -1); bits != 0; bits &= bits - 1) {
            long bit = bits & -bits;
            int row = (word << 6) + Long.numberOfTrailingZeros(bits);
            int id = table.rows.isRoute(row) ? table.rows.set(row) : Rows.NO_SET;
            if (id != setId) {
                setId = id;
                allowed = id != Rows.NO_SET && recipient.barrier(table.set(id)) == null;
            }
            boolean goes = allowed && recipient.export().takesNlri(table, row);
            if (goes && (current & bit) == 0) {
                slice.announce(id, row);
                gained |= bit & ~had;
                table.rows.addHolders(row, (had & bit) == 0 ? 1 : 0);
            } else if (!goes && (had & bit) != 0) {
                slice.withdraw(row);
            }
        }
        held.add(word, gained);
        heldCount += Long.bitCount(gained);
    }
}

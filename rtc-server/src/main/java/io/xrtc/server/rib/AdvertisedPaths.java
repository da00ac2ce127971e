package io.xrtc.server.rib;

import static io.xrtc.server.rib.PathTable.NONE;

import io.netty.buffer.ByteBuf;
import java.net.InetAddress;
import java.util.Arrays;
import org.eclipse.collections.api.list.primitive.IntList;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * One family of an {@link AdjRibOut}: the paths that are advertised to the neighbor, and those that are pending, which
 * may need an UPDATE. A path is pending once, however often it changes, so a slow neighbor costs bits and no queue.
 *
 * <p>Each is a {@link RowSet}, with a bit for each row of the path table. A <em>word</em> is 64 of those rows.
 */
public final class AdvertisedPaths {
    private final AdjRibOut neighbor;
    private final LocRib locRib;
    private final PathTable paths;
    private final RowSet advertised = new RowSet();
    private final RowSet pending = new RowSet();

    /** The pending paths that were advertised in an older form. The others are sent only if the neighbor lacks them. */
    private final RowSet outdated = new RowSet();

    /** The word at which the next batch starts. It goes round, so that no path waits for busier ones. */
    private int cursor;

    /** The Loc-RIB's version when nothing was last pending. */
    private long drainedAt;

    // The neighbor's PathSelection in this family.
    private boolean perFilter;
    private boolean pathIds;
    private int limit;

    private boolean selectionDeferred;
    private boolean inPass;
    private int advertisedCount;
    private int permittedCount;

    AdvertisedPaths(AdjRibOut neighbor, LocRib locRib) {
        this.neighbor = neighbor;
        this.locRib = locRib;
        this.paths = locRib.paths;
        followSelection();
    }

    long bytes() {
        return advertised.bytes() + pending.bytes() + outdated.bytes();
    }

    /** Tells whether {@link #write} has anything to do. */
    public boolean hasWork() {
        return inPass || !pending.isEmpty();
    }

    /** Writes the UPDATEs for a batch of pending paths, which count as sent from then on. */
    public void write(ByteBuf out) {
        locRib.packer.pack(this, neighbor, out);
    }

    /** Marks every advertised path to be sent again. */
    public void resend() {
        markAdvertised(true);
    }

    /** Starts one pass over all that is pending now. A marker sent after the pass cannot be held up by later changes. */
    public void beginPass() {
        cursor = 0;
        inPass = true;
    }

    public boolean isInPass() {
        return inPass;
    }

    /**
     * RFC 4724 4.1: until all neighbors are back, the best path so far may not be the best, and must not hide one that the
     * neighbor may have. So it is sent the best of those, as under {@code best-per-filter}.
     */
    public void deferSelection() {
        selectionDeferred = true;
        followSelection();
    }

    /** Ends that, and has each advertised path decided again. None is sent again unless it has changed. */
    public void resumeSelection() {
        selectionDeferred = false;
        followSelection();
        if (!perFilter) {
            markAdvertised(false);
        }
    }

    /** Takes up the path selection of the neighbor's update group. */
    void followSelection() {
        PathSelection selection = neighbor.updateGroup().pathSelection();
        setPerFilter(selectionDeferred || selection.isPerFilter(locRib.family));
        pathIds = selection.addPath().contains(locRib.family);
        limit = selection.limit(locRib.family);
    }

    boolean isPerFilter() {
        return perFilter;
    }

    boolean hasPathIds() {
        return pathIds;
    }

    /** Returns the rows of the paths of a destination that should be advertised, the best first. */
    IntList selected(int row) {
        var selected = new IntArrayList(2);
        int best = paths.bestInRing(row);
        int all = 0;
        for (int each = best; each != NONE && paths.set(each) != PathTable.NO_SET; each = paths.after(each, best)) {
            all++;
            if ((perFilter || each == best) && neighbor.reasonToWithhold(locRib, each) == null) {
                selected.add(each);
            }
        }
        if (selected.size() <= limit) {
            return selected;
        }
        // A path that the neighbor cannot have must not order the others by its MED, so those are ranked alone.
        IntList ranked = selected.size() == all ? selected : rankedAmong(selected);
        return IntArrayList.newListWith(Arrays.copyOf(ranked.toArray(), limit));
    }

    /** Marks paths pending. With {@code changed}, those that are advertised must be sent again. */
    void markPending(int word, long bits, boolean changed) {
        if (bits != 0) {
            pending.add(word, bits);
            outdated.add(word, changed ? advertised(word, bits) : 0);
            neighbor.listener().routesPending();
        }
    }

    /** Takes a new best path that encodes just as the old one does. An advertisement moves to it without an UPDATE. */
    void substitute(int oldRow, int newRow) {
        if (oldRow != newRow && advertised.contains(oldRow) && !outdated.contains(oldRow)) {
            addAdvertised(newRow);
            removeAdvertised(oldRow);
            locRib.release(oldRow);
        } else if (oldRow != newRow) {
            markPending(newRow >>> 6, 1L << newRow, true);
        }
        markPending(newRow >>> 6, 1L << newRow, false);
    }

    /**
     * Marks a group's paths pending, as the filter now permits or denies them. A neighbor whose filter denies a
     * group is not told of its changes. So if the group may have changed meanwhile, what is still advertised is sent again.
     */
    void filterChanged(RouteGroup group, boolean permitted) {
        boolean missedChanges = group.changedAt >= drainedAt;
        group.rows.forEachWord((word, bits) -> {
            long best = 0;
            for (long left = bits; left != 0; ) {
                int first = RowSet.firstRow(word, left);
                long slice = paths.leadingWithSet(word, left, paths.set(first));
                left &= ~slice;
                long bestInSlice = paths.best(word, slice);
                countPermitted(locRib.senderOf(first), (permitted ? 1 : -1) * Long.bitCount(bestInSlice));
                best |= bestInSlice;
            }
            markPending(word, perFilter ? bits : best, missedChanges);
        });
    }

    /** Decides pending paths until the batch is full or the cursor is at the end. */
    void fill(OutboundBatch batch) {
        while (!batch.isFull()) {
            int word = pending.next(cursor);
            if (word < 0) {
                cursor = 0;
                inPass = false;
                drainedAt = pending.isEmpty() ? locRib.version() : drainedAt;
                return;
            }
            decide(word, batch);
            cursor = word + 1;
        }
    }

    /** Moves an advertised path into the batch's withdrawals. The packer releases its row once it has read the NLRI. */
    void withdraw(int row, OutboundBatch batch) {
        removeAdvertised(row);
        batch.withdrawn.add(row);
    }

    /** Releases every advertised path, as the session is down. */
    void close() {
        setPerFilter(false);
        for (int word = advertised.next(0); word >= 0; word = advertised.next(word + 1)) {
            locRib.release(word, advertised.word(word));
        }
    }

    /** Returns those of the bits whose paths are advertised. */
    long advertised(int word, long bits) {
        return advertised.word(word) & bits;
    }

    boolean hasPath(int row) {
        return advertised.contains(row);
    }

    /** Tells whether a path of the row's destination is advertised. */
    boolean hasDestination(int row) {
        return inRing(advertised, row) != NONE;
    }

    /** Tells whether a path of the row's destination is pending. */
    boolean hasPending(int row) {
        return inRing(pending, row) != NONE;
    }

    public int advertisedCount() {
        return advertisedCount;
    }

    /** Returns the number of other neighbors' best paths that the filter denies. */
    int deniedCount() {
        return locRib.destinations() - locRib.bestPathsFrom(neighbor.address()) - permittedCount;
    }

    void countPermitted(InetAddress sender, int change) {
        permittedCount += sender.equals(neighbor.address()) ? 0 : change;
    }

    /** A path is decided by itself if it is alone, or all are sent. Any other is decided with its destination. */
    private void decide(int word, OutboundBatch batch) {
        long due = paths.existing(word, pending.remove(word, -1));
        long single = limit == PathSelection.ALL ? due : paths.alone(word, due);
        if (single != 0) {
            decideSingly(word, single, batch);
        }
        for (long bits = due & ~single; bits != 0; bits &= bits - 1) {
            int row = RowSet.firstRow(word, bits);
            if (paths.isInUse(row) && pathIds) {
                decidePaths(row, batch);
            } else if (paths.isInUse(row)) {
                decideDestination(row, batch);
            }
        }
    }

    /** Neighboring rows mostly have one attribute set, and are then decided at once. */
    private void decideSingly(int word, long due, OutboundBatch batch) {
        long had = advertised.word(word);
        long current = had & ~outdated.remove(word, due);
        long going = 0;
        for (long left = due; left != 0; ) {
            int setId = paths.set(RowSet.firstRow(word, left));
            long slice = paths.leadingWithSet(word, left, setId);
            left &= ~slice;
            AttributeSet set = setId == PathTable.NO_SET ? null : locRib.set(setId);
            if (set != null && neighbor.reasonToWithhold(set) == null) {
                long goes = neighbor.passingByNlri(locRib, word, slice);
                going |= goes;
                if ((goes & ~current) != 0) {
                    batch.announce(set, word, goes & ~current);
                }
            }
        }
        long gained = going & ~had;
        advertised.add(word, gained);
        advertisedCount += Long.bitCount(gained);
        paths.countAdvertisements(word, gained, 1);
        for (long bits = had & due & ~going; bits != 0; bits &= bits - 1) {
            withdraw(RowSet.firstRow(word, bits), batch);
        }
    }

    /** RFC 4271 3.1: announcing the best path replaces whichever path of the destination was advertised. */
    private void decideDestination(int row, OutboundBatch batch) {
        int best = perFilter ? selected(row).detectIfNone(any -> true, NONE) : paths.bestInRing(row);
        int sent = inRing(advertised, row);
        if (best == NONE || neighbor.reasonToWithhold(locRib, best) != null) {
            if (sent != NONE) {
                withdraw(sent, batch);
            }
        } else if (sent != best) {
            announce(best, batch);
            addAdvertised(best);
            if (sent != NONE) {
                removeAdvertised(sent);
                locRib.release(sent);
            }
        } else if (outdated.remove(best >>> 6, 1L << best) != 0) {
            announce(best, batch);
        }
    }

    /** RFC 7911 section 5: each path is announced and withdrawn under its own ID. */
    private void decidePaths(int first, OutboundBatch batch) {
        IntList selected = selected(first);
        for (int row = first; row != NONE; row = paths.after(row, first)) {
            if (!selected.contains(row)) {
                if (advertised.contains(row)) {
                    withdraw(row, batch);
                }
            } else if (!advertised.contains(row)) {
                announce(row, batch);
                addAdvertised(row);
            } else if (outdated.remove(row >>> 6, 1L << row) != 0) {
                announce(row, batch);
            }
        }
    }

    private void markAdvertised(boolean changed) {
        for (int word = advertised.next(0); word >= 0; word = advertised.next(word + 1)) {
            markPending(word, advertised.word(word), changed);
        }
    }

    private void announce(int row, OutboundBatch batch) {
        batch.announce(locRib.setOf(row), row >>> 6, 1L << row);
    }

    private IntList rankedAmong(IntList rows) {
        var ranked = new IntArrayList(rows.size());
        locRib.ranked(rows.getFirst(), rows::contains).forEach(path -> ranked.add(path.row()));
        return ranked;
    }

    private void setPerFilter(boolean now) {
        locRib.perFilterNeighbors += (now ? 1 : 0) - (perFilter ? 1 : 0);
        perFilter = now;
    }

    private int inRing(RowSet rows, int first) {
        int row = first;
        while (row != NONE && !rows.contains(row)) {
            row = paths.after(row, first);
        }
        return row;
    }

    private void addAdvertised(int row) {
        advertised.add(row >>> 6, 1L << row);
        advertisedCount++;
        paths.countAdvertisements(row, 1);
    }

    private void removeAdvertised(int row) {
        advertised.remove(row >>> 6, 1L << row);
        outdated.remove(row >>> 6, 1L << row);
        advertisedCount--;
    }
}

package io.xrtc.server.rib;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Marks changed best paths pending in the Adj-RIBs-Out of their audiences. The routes of an UPDATE mostly have
 * neighboring rows and all change alike, so up to 64 are gathered and marked as one word of a {@link RowSet}.
 */
final class BestPathFanout {
    private final LocRib locRib;
    private final Consumer<AdjRibOut> markOldPaths = this::markOldPaths;
    private final Consumer<AdjRibOut> markNewPaths = this::markNewPaths;

    // What the gathered changes have in common.
    private @Nullable AttributeSet oldSet;
    private @Nullable AttributeSet newSet;
    private boolean sameNlri;
    private int oldWord;
    private int newWord;

    private long oldBits;
    private long newBits;

    /** For each of the new bits, the row of the path that was best before. */
    private final int[] oldRows = new int[Long.SIZE];

    BestPathFanout(LocRib locRib) {
        this.locRib = locRib;
    }

    /**
     * Notes a destination's new best path. A row is {@link PathTable#NONE}, and its set null, where there is no path.
     *
     * @param nlriIsSame whether both paths have the same label and the like
     */
    void changed(int oldRow, @Nullable AttributeSet from, int newRow, @Nullable AttributeSet to, boolean nlriIsSame) {
        if (!Objects.equals(from, oldSet)
                || !Objects.equals(to, newSet)
                || nlriIsSame != sameNlri
                || oldRow >> 6 != oldWord
                || newRow >> 6 != newWord) {
            flush();
            oldSet = from;
            newSet = to;
            sameNlri = nlriIsSame;
            oldWord = oldRow >> 6;
            newWord = newRow >> 6;
        }
        oldBits |= from == null ? 0 : 1L << oldRow;
        newBits |= to == null ? 0 : 1L << newRow;
        oldRows[newRow & 63] = oldRow;
    }

    /** Notes the path of a new destination. Paths with one sender and one audience are gathered, whatever their sets. */
    void added(int row, AttributeSet set) {
        AttributeSet gathered = onlyAdds() && row >> 6 == newWord ? newSet : null;
        if (gathered != null && gathered.group == set.group && gathered.generation == set.generation) {
            newBits |= 1L << row;
        } else {
            changed(PathTable.NONE, null, row, set, false);
        }
    }

    /** Tells whether changes are gathered, and each is of a destination that had no path. */
    boolean onlyAdds() {
        return newSet != null && oldSet == null;
    }

    /** Tells whether a row is the old or the new best path in a change that is not yet flushed. */
    boolean names(int row) {
        return (((row >> 6 == oldWord ? oldBits : 0) | (row >> 6 == newWord ? newBits : 0)) & (1L << row)) != 0;
    }

    /** Must run before one of its sets is released, and before anything but the Loc-RIB's own methods runs. */
    void flush() {
        if (oldSet != null) {
            locRib.countBestPaths(oldSet.from(), -Long.bitCount(oldBits));
            oldSet.group.indexEntry.forEachPeer(markOldPaths);
        }
        if (newSet != null) {
            locRib.countBestPaths(newSet.from(), Long.bitCount(newBits));
            newSet.group.changedAt = locRib.version();
            newSet.group.indexEntry.forEachPeer(markNewPaths);
        }
        oldSet = null;
        newSet = null;
        oldBits = 0;
        newBits = 0;
    }

    private void markOldPaths(AdjRibOut neighbor) {
        AdvertisedPaths out = neighbor.paths(locRib);
        out.countPermitted(Objects.requireNonNull(oldSet).from(), -Long.bitCount(oldBits));
        long advertised = out.advertised(oldWord, oldBits);
        if (advertised != 0 && !out.isPerFilter()) {
            out.markPending(oldWord, advertised, !looksAlike(neighbor));
        }
    }

    private void markNewPaths(AdjRibOut neighbor) {
        AdvertisedPaths out = neighbor.paths(locRib);
        out.countPermitted(Objects.requireNonNull(newSet).from(), Long.bitCount(newBits));
        if (out.isPerFilter()) {
            return;
        }
        if (!looksAlike(neighbor)) {
            out.markPending(newWord, newBits, true);
            return;
        }
        for (long bits = newBits; bits != 0; bits &= bits - 1) {
            int bit = Long.numberOfTrailingZeros(bits);
            out.substitute(oldRows[bit], (newWord << 6) + bit);
        }
    }

    /** Only a neighbor whose filter permits the old path is known to have been sent its latest form. */
    private boolean looksAlike(AdjRibOut neighbor) {
        return sameNlri
                && oldSet != null
                && newSet != null
                && neighbor.rtc().wants(oldSet.group.indexEntry)
                && neighbor.rtc().wants(newSet.group.indexEntry)
                && neighbor.updateGroup().sendsAlike(oldSet, newSet);
    }
}

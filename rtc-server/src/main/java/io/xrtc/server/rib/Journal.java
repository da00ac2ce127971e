package io.xrtc.server.rib;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells the neighbors' outboxes of changed best paths. The routes of an UPDATE mostly have neighboring rows and all
 * change alike, so up to 64 are gathered and told as one word.
 */
final class Journal {
    private final RouteTable table;
    private final Consumer<Recipient> tellOldAudience = this::tellOld;
    private final Consumer<Recipient> tellNewAudience = this::tellNew;

    private @Nullable AttributeSet before;
    private @Nullable AttributeSet after;
    private boolean sameNlri;
    private int word;
    private long bits;

    Journal(RouteTable table) {
        this.table = table;
    }

    /** Notes a route's new best path; {@code sameNlri} says that its label and the like have not changed. */
    void changed(int row, @Nullable AttributeSet from, @Nullable AttributeSet to, boolean nlriIsSame) {
        if (from != before || to != after || nlriIsSame != sameNlri || row >>> 6 != word) {
            flush();
            before = from;
            after = to;
            sameNlri = nlriIsSame;
            word = row >>> 6;
        }
        bits |= 1L << row;
    }

    /** Must run before a set that it names is released, and before anything but the table's own methods runs. */
    void flush() {
        if (bits == 0) {
            return;
        }
        if (before != null) {
            count(before, -Long.bitCount(bits));
            before.group.indexed.forEachPeer(tellOldAudience);
        }
        if (after != null) {
            count(after, Long.bitCount(bits));
            after.group.changedAt = table.version();
            after.group.indexed.forEachPeer(tellNewAudience);
        }
        before = null;
        after = null;
        bits = 0;
    }

    private void count(AttributeSet set, int change) {
        set.best += change;
        set.group.best += change;
        table.countRoutes(change);
    }

    private void tellOld(Recipient recipient) {
        Outbox outbox = recipient.outbox(table);
        outbox.countWanted(-Long.bitCount(bits));
        outbox.changed(word, outbox.held(word, bits), sameNlri ? before : null, after);
    }

    private void tellNew(Recipient recipient) {
        Outbox outbox = recipient.outbox(table);
        outbox.countWanted(Long.bitCount(bits));
        outbox.changed(word, bits, sameNlri ? before : null, after);
    }
}

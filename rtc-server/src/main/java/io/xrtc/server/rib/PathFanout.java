package io.xrtc.server.rib;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Marks any changed path pending, best or not, for the neighbors whose {@link PathSelection} is per filter. As in
 * {@link BestPathFanout}, up to 64 paths are gathered and marked as one word.
 */
final class PathFanout {
    private final LocRib locRib;
    private final Consumer<AdjRibOut> markPending = this::markPending;
    private @Nullable AttributeSet audience;
    private boolean changed;
    private int word;
    private long bits;

    PathFanout(LocRib locRib) {
        this.locRib = locRib;
    }

    /** Marks a row for the audience of a set. With {@code hasChanged}, its path must be sent again. */
    void mark(AttributeSet set, int row, boolean hasChanged) {
        if (!Objects.equals(set, audience) || hasChanged != changed || row >>> 6 != word) {
            flush();
            audience = set;
            changed = hasChanged;
            word = row >>> 6;
        }
        bits |= 1L << row;
    }

    /** Must run whenever {@link BestPathFanout#flush} does. */
    void flush() {
        if (audience != null) {
            audience.group.changedAt = changed ? locRib.version() : audience.group.changedAt;
            audience.group.indexEntry.forEachPeer(markPending);
        }
        audience = null;
        bits = 0;
    }

    private void markPending(AdjRibOut neighbor) {
        AdvertisedPaths out = neighbor.paths(locRib);
        if (out.isPerFilter()) {
            out.markPending(word, bits, changed);
        }
    }
}

package io.xrtc.server.rib;

import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;
import org.jspecify.annotations.Nullable;

/** The attribute sets that no filter can tell apart, and so have one audience: commonly, a VPN. */
public final class RouteGroup {
    final LocRib locRib;
    final RouteIndex.Group<AdjRibOut, RouteGroup> indexEntry;

    @Nullable
    AttributeSet first;

    /** How many destinations have their best path here. */
    int bestPaths;

    /** The Loc-RIB's version when a best path last came or changed here. */
    long changedAt;

    RouteGroup(LocRib locRib, RtcModule<AdjRibOut, RouteGroup> rtc, Route route) {
        this.locRib = locRib;
        this.indexEntry = rtc.add(route, this);
    }

    void add(AttributeSet set) {
        set.next = first;
        if (first != null) {
            first.previous = set;
        }
        first = set;
    }

    /** The group goes with its last set. */
    void remove(AttributeSet set) {
        if (set.previous == null) {
            first = set.next;
        } else {
            set.previous.next = set.next;
        }
        if (set.next != null) {
            set.next.previous = set.previous;
        }
        if (first == null) {
            indexEntry.remove();
        }
    }
}

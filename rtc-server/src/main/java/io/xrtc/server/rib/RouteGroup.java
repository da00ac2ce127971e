package io.xrtc.server.rib;

import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;

/** The paths that no filter can tell apart, and so have one audience: commonly, a VPN. */
public final class RouteGroup {
    // What a group takes here and in the RTC module's index, roughly.
    private static final int BYTES = 300;
    private static final int BYTES_PER_COMMUNITY = 200;

    final LocRib locRib;
    final RouteIndex.Group<AdjRibOut, RouteGroup> indexEntry;
    final SparseRowSet rows = new SparseRowSet();

    /** By this its attribute sets refer to it. */
    int number;

    int sets;

    /** The Loc-RIB's version when a best path last came or changed here. */
    long changedAt;

    private final int bytes;

    /** The latest to bring an attribute set, which is charged with the group's memory. */
    private AdjRibIn.Generation charged;

    RouteGroup(AdjRibIn.Generation from, RtcModule<AdjRibOut, RouteGroup> rtc, Route route) {
        this.locRib = from.locRib;
        this.bytes = BYTES + BYTES_PER_COMMUNITY * route.communities().all().size();
        this.charged = from;
        this.indexEntry = rtc.add(route, this);
        from.setBytes += bytes;
    }

    void chargeTo(AdjRibIn.Generation from) {
        charged.setBytes -= bytes;
        charged = from;
        from.setBytes += bytes;
    }

    void remove() {
        charged.setBytes -= bytes;
        indexEntry.remove();
    }
}

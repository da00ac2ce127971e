package io.xrtc.bgp.netty;

import io.xrtc.bgp.RtcModule;
import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;

/** The routes that no filter can tell apart. The module knows a group for as long as some session holds one of them. */
final class HeldRouteGroup {
    private final RouteIndex.Group<OutboundMessages, HeldRouteGroup> indexed;
    private long routes;

    private HeldRouteGroup(RtcModule<OutboundMessages, HeldRouteGroup> module, Route route) {
        indexed = module.add(route, this);
    }

    /** Returns the route's group, which the caller must {@link #retain} at once. */
    static HeldRouteGroup of(RtcModule<OutboundMessages, HeldRouteGroup> module, Route route) {
        var known = module.find(route);
        return known == null ? new HeldRouteGroup(module, route) : known.routes();
    }

    boolean isWantedBy(RtcSession<OutboundMessages, HeldRouteGroup> session) {
        return session.wants(indexed);
    }

    void retain() {
        routes++;
    }

    void release() {
        if (--routes == 0) {
            indexed.remove();
        }
    }
}

package io.xrtc.bgp.netty;

import io.xrtc.bgp.RtcModule;
import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;
import java.util.LinkedHashSet;
import java.util.Set;

/** The paths that no filter can tell apart. The module knows a group for as long as some session holds one of them. */
final class HeldRouteGroup {
    private final RouteIndex.Group<HandlerNeighbor, HeldRouteGroup> indexed;
    private final Set<HeldPath> paths = new LinkedHashSet<>();

    private HeldRouteGroup(RtcModule<HandlerNeighbor, HeldRouteGroup> module, Route route) {
        indexed = module.add(route, this);
    }

    /** Returns the route's group, to which the caller must add a path at once. */
    static HeldRouteGroup of(RtcModule<HandlerNeighbor, HeldRouteGroup> module, Route route) {
        var known = module.find(route);
        return known == null ? new HeldRouteGroup(module, route) : known.routes();
    }

    boolean isWantedBy(RtcSession<HandlerNeighbor, HeldRouteGroup> session) {
        return session.wants(indexed);
    }

    Iterable<HeldPath> paths() {
        return paths;
    }

    void add(HeldPath path) {
        paths.add(path);
    }

    void remove(HeldPath path) {
        paths.remove(path);
        if (paths.isEmpty()) {
            indexed.remove();
        }
    }
}

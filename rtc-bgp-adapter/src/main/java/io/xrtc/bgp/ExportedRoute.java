package io.xrtc.bgp;

import io.xrtc.core.Route;
import io.xrtc.core.RouteIndex;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One version of a route in an {@link RtcExporter}. Each change makes another, so versions compare by identity. */
final class ExportedRoute<S, K> {
    /** It holds the keys of all routes that no filter can tell from this one. */
    final RouteIndex.Group<SessionExport<S, K>, Set<K>> group;

    /** The session that it came from, unless it is the host's own. */
    final @Nullable S source;

    ExportedRoute(RouteIndex.Group<SessionExport<S, K>, Set<K>> group, @Nullable S source) {
        this.group = group;
        this.source = source;
    }

    Route route() {
        return group.route();
    }
}

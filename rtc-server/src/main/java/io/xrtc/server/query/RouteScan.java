package io.xrtc.server.query;

import io.xrtc.server.rib.RibSearch;
import io.xrtc.server.rib.RibSearch.FoundPath;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.search.RouteSearch;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** One pass of a search over the table, in which the routing thread takes a short step at a time. */
final class RouteScan {
    private final Routing routing;
    private final Optional<InetAddress> to;
    private final RibSearch search;

    /**
     * Starts at a {@link #position}, or at 0.
     *
     * @param to a peer, to find only what it is advertised
     */
    RouteScan(Routing routing, RouteSearch conditions, Optional<InetAddress> to, long position) {
        this.routing = routing;
        this.to = to;
        var families = conditions.families();
        this.search =
                routing.ask(reflector -> reflector.walk(families::contains)).search(conditions, position);
    }

    RouteScan(Routing routing, RouteSearch conditions) {
        this(routing, conditions, Optional.empty(), 0);
    }

    /** Returns the next matches: none only at the end, and more than the limit only if one destination has more. */
    List<FoundPath> next(int limit) {
        List<FoundPath> found = new ArrayList<>();
        boolean hasRoom = true;
        while (hasRoom && !search.isDone()) {
            hasRoom = routing.ask(reflector -> prepared(reflector).copy(found, limit));
        }
        return found;
    }

    /** Counts the matches that are left, and copies none. */
    int countRest() {
        int count = 0;
        while (!search.isDone()) {
            count += routing.ask(reflector -> prepared(reflector).count());
        }
        return count;
    }

    /** Returns where the next match lies, unless there is none. */
    OptionalLong position() {
        return search.isDone() ? OptionalLong.empty() : OptionalLong.of(search.position());
    }

    private RibSearch prepared(Reflector reflector) {
        if (to.isPresent()) {
            search.advertisedTo(reflector.ribOut(to.get()));
        }
        return search;
    }
}

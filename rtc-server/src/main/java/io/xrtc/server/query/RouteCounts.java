package io.xrtc.server.query;

import io.xrtc.core.Route;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** How many routes there are of each kind. It is as large as the table has attribute sets, not routes. */
record RouteCounts(Map<RibWalk.BestAndBackup, Integer> kinds) {
    /** Walks the whole table. A kind's heir is its best path once those neighbors are gone. */
    static RouteCounts take(Routing routing, Set<InetAddress> leaving) {
        Map<RibWalk.BestAndBackup, Integer> kinds = new HashMap<>();
        RibWalk survey = routing.ask(reflector -> reflector.walk(any -> true));
        while (!survey.isDone()) {
            routing.ask(reflector -> survey.count(leaving)).forEach((kind, n) -> kinds.merge(kind, n, Integer::sum));
        }
        return new RouteCounts(kinds);
    }

    /** Returns, for each neighbor, how many best paths it has sent of each thing that a filter can tell apart. */
    Map<InetAddress, Map<Route, Long>> bySender() {
        Map<InetAddress, Map<Route, Long>> senders = new HashMap<>();
        kinds.forEach((kind, routes) -> senders.computeIfAbsent(kind.best().from(), first -> new HashMap<>())
                .merge(kind.best().route(), (long) routes, Long::sum));
        return senders;
    }
}

package io.xrtc.server.query;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.server.config.Spelling;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.Routing;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the route that an operator names: an IP route through the table's index, and any other by its printed form. */
final class RouteFinder {
    /** Comparing spellings is slow, so only so many routes are tried for a hint. */
    private static final int MAX_CANDIDATES = 20_000;

    private final Routing routing;
    private final String text;
    private final Optional<Family> family;

    RouteFinder(Routing routing, String text, Optional<Family> family) {
        this.routing = routing;
        this.text = text.strip();
        this.family = family;
    }

    /**
     * Returns the route's best path.
     *
     * @throws IllegalArgumentException if the text is no route, or names one in several families
     * @throws NotFoundException if the Loc-RIB has no such route
     */
    RoutePath find() {
        List<IpRoute> readings = text.contains("[") ? List.of() : IpRoute.readings(text);
        List<RoutePath> found = new ArrayList<>();
        for (IpRoute route : readings) {
            if (family.map(route.family()::equals).orElse(true)) {
                routing.ask(reflector -> reflector.best(route.family(), route.nlri()))
                        .ifPresent(found::add);
            }
        }
        if (found.isEmpty()) {
            found = search(readings);
        }
        if (found.size() > 1) {
            throw new IllegalArgumentException("there is a route " + text + " in "
                    + found.stream().map(path -> path.family().toString()).collect(Collectors.joining(" and in "))
                    + "; name the family");
        }
        return found.get(0);
    }

    private List<RoutePath> search(List<IpRoute> readings) {
        List<RoutePath> found = new ArrayList<>();
        List<String> related = new ArrayList<>();
        List<String> others = new ArrayList<>();
        RibWalk walk = RouteQuery.walk(routing, family);
        while (!walk.isDone()) {
            for (RoutePath path : routing.ask(reflector -> walk.paths())) {
                String name = path.name();
                if (path.isBest() && name.equalsIgnoreCase(text)) {
                    found.add(path);
                }
                List<String> candidates = isRelated(path, readings) ? related : others;
                if (candidates.size() < MAX_CANDIDATES) {
                    candidates.add(name);
                }
            }
        }
        if (found.isEmpty()) {
            failIfLooped(readings);
            String hint = Spelling.nearest(text, related)
                    .or(() -> related.stream().findFirst())
                    .or(() -> Spelling.nearest(text, others))
                    .map(Spelling::didYouMean)
                    .orElse("\"rtc show routes\" lists them");
            throw new NotFoundException(
                    "we hold no route " + text + ": no peer has sent it, or an inbound rule refused it; " + hint);
        }
        return found;
    }

    private void failIfLooped(List<IpRoute> readings) {
        for (Family each : family.map(Set::of).orElse(NlriLayout.families())) {
            String name = readings.stream()
                    .filter(route -> route.family().equals(each))
                    .map(route -> NlriLayout.of(each).describe(route.nlri(), 0))
                    .findFirst()
                    .orElse(text);
            List<Explanation.LoopedPath> looped = Explanation.LoopedPath.find(routing, each, name);
            if (!looped.isEmpty()) {
                throw new NotFoundException("we hold no route " + text + ": "
                        + looped.stream().map(Explanation.LoopedPath::sentence).collect(Collectors.joining("; ")));
            }
        }
    }

    /** The likely mistakes: another RD, or none; or an address in place of the prefix that covers it. */
    private static boolean isRelated(RoutePath path, List<IpRoute> readings) {
        return IpRoute.of(path)
                .filter(held ->
                        readings.stream().anyMatch(asked -> held.prefix().equals(asked.prefix()) || held.covers(asked)))
                .isPresent();
    }
}

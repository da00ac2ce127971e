package io.xrtc.server.query;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.NlriPart;
import io.xrtc.bgp.wire.NlriParts;
import io.xrtc.core.Family;
import io.xrtc.server.config.Spelling;
import io.xrtc.server.rib.RibSearch.FoundPath;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.search.RoutePattern;
import io.xrtc.server.search.RouteReader;
import io.xrtc.server.search.RouteSearch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the routes that an operator names: through the table's index where the text has a whole key, else by a search. */
final class RouteFinder {
    private static final String SILENT_PE =
            "a PE with RTC sends only the targets that \"rtc show advertised PE\" lists";

    /** Comparing spellings is slow, so only so many routes are tried for a hint. */
    private static final int MAX_CANDIDATES = 20_000;

    private static final int PATHS_PER_BATCH = 1000;

    /** A prefix may be in several of these, and then most likely means the first. */
    private static final List<Family> LIKELIEST = List.of(Family.IPV4, Family.IPV6, Family.VPNV4, Family.VPNV6);

    private static final Comparator<RoutePath> MOST_SPECIFIC = Comparator.comparingInt(RouteFinder::hostBits)
            .thenComparingInt(
                    path -> LIKELIEST.contains(path.family()) ? LIKELIEST.indexOf(path.family()) : LIKELIEST.size())
            .thenComparing(RoutePath.ORDER);

    private final Routing routing;
    private final Optional<Family> family;
    private final List<RoutePattern> readings;
    private final Set<Family> families;

    /** Throws {@link IllegalArgumentException} if the text is no route, or none of that family. */
    RouteFinder(Routing routing, String text, Optional<Family> family) {
        this.routing = routing;
        this.family = family;
        this.readings = RouteReader.read(text);
        this.families = search(readings).families();
        if (families.isEmpty()) {
            throw new IllegalArgumentException(RouteReader.quoted(text) + " is no route of " + family.orElseThrow()
                    + "; leave the family out, or name its own");
        }
    }

    /**
     * Returns the best paths of the first routes that match, the longest prefix first.
     *
     * @throws NotFoundException if the Loc-RIB has no such route
     */
    TruncatedList<RoutePath> find(int limit) {
        var first = new TreeSet<>(MOST_SPECIFIC);
        Set<Family> unindexed = new HashSet<>();
        for (Family each : families) {
            if (isIndexed(each)) {
                keys(each)
                        .forEach(key -> routing.ask(reflector -> reflector.best(each, key))
                                .ifPresent(first::add));
            } else {
                unindexed.add(each);
            }
        }
        int total = first.size();
        var scan = new RouteScan(routing, search(readings).in(unindexed));
        while (scan.position().isPresent()) {
            for (RoutePath path : bestOf(scan.next(PATHS_PER_BATCH))) {
                total++;
                first.add(path);
                if (first.size() > limit) {
                    first.pollLast();
                }
            }
        }
        if (first.isEmpty()) {
            throw new NotFoundException("we hold no route " + understood()
                    + family.map(only -> " in " + only).orElse("") + ": "
                    + refusals().orElseGet(this::guess));
        }
        return new TruncatedList<>(total, List.copyOf(first));
    }

    /** Names the route in our words, which shows whether the text was read as it was meant. */
    private String understood() {
        return readings.stream().map(RoutePattern::toString).distinct().collect(Collectors.joining(" or "));
    }

    private RouteSearch search(List<RoutePattern> patterns) {
        return new RouteSearch().matching(patterns).in(family.map(Set::of).orElse(NlriLayout.families()));
    }

    private boolean isIndexed(Family in) {
        return readings.stream()
                .allMatch(each -> !each.families().contains(in) || each.key(in).isPresent());
    }

    private List<byte[]> keys(Family in) {
        return readings.stream().flatMap(each -> each.key(in).stream()).toList();
    }

    private Stream<String> names(Family in) {
        return keys(in).stream().map(key -> NlriLayout.of(in).describe(key, 0)).distinct();
    }

    /** A route that was refused on the way in is remembered only by a hash of its whole key. */
    private Optional<String> refusals() {
        List<String> causes = new ArrayList<>();
        for (Family each : families) {
            names(each).forEach(name -> {
                Explanation.LoopedPath.find(routing, each, name).forEach(path -> causes.add(path.sentence()));
                Explanation.RejectedPath.find(routing, each, name).forEach(path -> causes.add(path.sentence()));
                Explanation.OverLimitPath.find(routing, each, name).forEach(path -> causes.add(path.sentence()));
            });
        }
        return causes.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", causes));
    }

    private String guess() {
        boolean mayBeRemembered = !(readings.stream().anyMatch(RoutePattern::hasDistinguisher)
                        && families.stream().anyMatch(each -> !keys(each).isEmpty()))
                && routing.ask(reflector -> !reflector.looped().isEmpty()
                        || !reflector.rejected().isEmpty()
                        || !reflector.overLimit().isEmpty());
        return "no peer has sent it, or an inbound rule refused it; "
                + (mayBeRemembered ? "give the whole route with its RD to learn which; " : "")
                + nearest().map(Spelling::didYouMean).orElse(SILENT_PE);
    }

    private Optional<String> nearest() {
        String name = families.stream()
                .flatMap(this::names)
                .findFirst()
                .orElse(readings.get(0).toString());
        for (RoutePattern near :
                readings.stream().flatMap(each -> each.nearMisses().stream()).toList()) {
            List<String> related = candidates(search(List.of(near)));
            if (!related.isEmpty()) {
                return Optional.of(Spelling.nearest(name, related).orElse(related.get(0)));
            }
        }
        return Spelling.nearest(name, candidates(new RouteSearch().in(families)));
    }

    /** A default route covers every prefix, and so is no likelier for one than for another. */
    private List<String> candidates(RouteSearch search) {
        return bestOf(new RouteScan(routing, search).next(MAX_CANDIDATES)).stream()
                .filter(path -> hostBits(path) != 0 || readings.stream().anyMatch(RoutePattern::isDefaultRoute))
                .sorted(Comparator.comparingInt(RouteFinder::hostBits))
                .map(RoutePath::name)
                .toList();
    }

    private static List<RoutePath> bestOf(List<FoundPath> found) {
        return found.stream().map(FoundPath::path).filter(RoutePath::isBest).toList();
    }

    /** Returns a number that is the smaller the longer the prefix is, and the smallest for a route that has none. */
    private static int hostBits(RoutePath path) {
        NlriParts parts = new NlriParts().locate(NlriLayout.of(path.family()), path.nlri(), 0);
        return parts.has(NlriPart.PREFIX) ? -parts.bits(NlriPart.PREFIX) : Integer.MIN_VALUE;
    }
}

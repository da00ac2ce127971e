package io.xrtc.server.query;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.Route;
import io.xrtc.core.community.Crossing;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.Spelling;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.policy.CommunityPattern;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.text.MembershipText;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers {@code show routes}, by walking the Loc-RIB a slice at a time. */
public final class RouteQuery {
    /** Of the paths that match, the most that are kept for the answer. */
    private static final int MAX_LISTED = 100_000;

    private final Routing routing;
    private final ScratchEngine scratch;
    private final CommunityAttributes codec;

    /**
     * Which paths to list. All conditions that are given must hold.
     *
     * @param to a peer to which the route is advertised
     * @param from the peer that sent the path
     * @param community a pattern as in a policy, which one of its communities matches; or a membership that matches it
     * @param prefix an IP prefix, with or without an RD, that covers it
     */
    public record RouteCriteria(
            Optional<InetAddress> to,
            Optional<InetAddress> from,
            Optional<Family> family,
            Optional<String> community,
            Optional<String> prefix) {}

    public RouteQuery(Routing routing, Config config) {
        this.routing = routing;
        this.scratch = ScratchEngine.of(config);
        this.codec = new CommunityAttributes(config.codePoints().xxcAttribute());
    }

    /**
     * Returns the paths that match, in order.
     *
     * @throws IllegalArgumentException if the community or the prefix cannot be read
     */
    public TruncatedList<RoutePath> list(RouteCriteria criteria) {
        Predicate<RoutePath> wanted = condition(criteria);
        List<RoutePath> kept = new ArrayList<>();
        int total = 0;
        RibWalk walk = walk(routing, criteria.family);
        while (!walk.isDone()) {
            List<RoutePath> slice = routing.ask(reflector -> criteria.to
                    .map(to -> walk.advertisedTo(reflector.ribOut(to)))
                    .orElseGet(walk::paths));
            for (RoutePath path : slice) {
                if (wanted.test(path) && ++total <= MAX_LISTED) {
                    kept.add(path);
                }
            }
        }
        kept.sort(RoutePath.ORDER);
        return new TruncatedList<>(total, kept);
    }

    public PathView view(RoutePath path) {
        return PathView.of(path, codec);
    }

    static RibWalk walk(Routing routing, Optional<Family> family) {
        return routing.ask(
                reflector -> reflector.walk(each -> family.map(each::equals).orElse(true)));
    }

    private Predicate<RoutePath> condition(RouteCriteria criteria) {
        Predicate<RoutePath> all =
                path -> criteria.from.map(path.set().from()::equals).orElse(true);
        if (criteria.community.isPresent()) {
            Predicate<AttributeSet> matches = TypoHints.parse(criteria.community.get(), this::byCommunity);
            Map<AttributeSet, Boolean> known = new HashMap<>();
            all = all.and(path -> known.computeIfAbsent(path.set(), matches::test));
        }
        if (criteria.prefix.isPresent()) {
            List<IpRoute> ranges = IpRoute.readings(criteria.prefix.get());
            all = all.and(path -> IpRoute.of(path)
                    .filter(route -> ranges.stream().anyMatch(range -> range.covers(route)))
                    .isPresent());
        }
        return all;
    }

    private Predicate<AttributeSet> byCommunity(String text) {
        return MembershipText.communityOrMembership(
                text, scratch.localAs(), each -> carrying(CommunityPattern.parse(each)), this::matchedBy);
    }

    private Predicate<AttributeSet> carrying(CommunityPattern pattern) {
        return set ->
                pattern.matchesAny(codec.readAll(set.attributes(), set.route().communities()));
    }

    private Predicate<AttributeSet> matchedBy(List<Membership> entries) {
        Membership first = entries.get(0);
        Set<Family> named = first.family().map(Set::of).orElse(Set.of());
        var profile = new PeerProfile(Set.of(first.form()), Crossing.INTERNAL, named);
        Predicate<Route> filter = scratch.filter(profile, entries);
        return set -> (named.isEmpty() || named.contains(set.route().family())) && filter.test(set.route());
    }

    /** Finds the route that an operator names: an IP route through the table's index, and any other by its printed form. */
    static final class RouteFinder {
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
            RibWalk walk = walk(routing, family);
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
                failIfRefused(readings);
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

        private void failIfRefused(List<IpRoute> readings) {
            for (Family each : family.map(Set::of).orElse(NlriLayout.families())) {
                String name = readings.stream()
                        .filter(route -> route.family().equals(each))
                        .map(route -> NlriLayout.of(each).describe(route.nlri(), 0))
                        .findFirst()
                        .orElse(text);
                String causes = Stream.of(
                                Explanation.LoopedPath.find(routing, each, name).stream()
                                        .map(Explanation.LoopedPath::sentence),
                                Explanation.RejectedPath.find(routing, each, name).stream()
                                        .map(Explanation.RejectedPath::sentence),
                                Explanation.OverLimitPath.find(routing, each, name).stream()
                                        .map(Explanation.OverLimitPath::sentence))
                        .flatMap(sentences -> sentences)
                        .collect(Collectors.joining("; "));
                if (!causes.isEmpty()) {
                    throw new NotFoundException("we hold no route " + text + ": " + causes);
                }
            }
        }

        /** The likely mistakes: another RD, or none; or an address in place of the prefix that covers it. */
        private static boolean isRelated(RoutePath path, List<IpRoute> readings) {
            return IpRoute.of(path)
                    .filter(held -> readings.stream()
                            .anyMatch(asked -> held.prefix().equals(asked.prefix()) || held.covers(asked)))
                    .isPresent();
        }
    }
}

package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.Route;
import io.xrtc.core.community.Crossing;
import io.xrtc.server.config.Config;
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

/** Questions about the routes. Each walks the tables, a slice at a time. */
public final class RouteQuery {
    /** Of the paths that match, the most that are kept for the answer. */
    private static final int MAX_LISTED = 100_000;

    private final Routing routing;
    private final ScratchEngine trial;
    private final CommunityAttributes codec;

    /**
     * Which paths are meant. All conditions that are given must hold.
     *
     * @param to a peer that holds the route from us
     * @param from the peer that sent the path
     * @param community a pattern as in a policy, which one of its communities matches; or a membership that asks for it
     * @param prefix an IP prefix, with or without an RD, that covers it
     */
    public record Query(
            Optional<InetAddress> to,
            Optional<InetAddress> from,
            Optional<Family> family,
            Optional<String> community,
            Optional<String> prefix) {}

    public RouteQuery(Routing routing, Config config) {
        this.routing = routing;
        this.trial = ScratchEngine.of(config);
        this.codec = new CommunityAttributes(config.codePoints().xxcAttribute());
    }

    /**
     * Returns the paths that match, in order.
     *
     * @throws IllegalArgumentException if the community or the prefix cannot be read
     */
    public TruncatedList<RoutePath> list(Query query) {
        Predicate<RoutePath> wanted = condition(query);
        List<RoutePath> kept = new ArrayList<>();
        int total = 0;
        RibWalk survey = survey(routing, query.family);
        while (!survey.isDone()) {
            List<RoutePath> slice = routing.ask(reflector -> query.to
                    .map(to -> survey.advertisedTo(reflector.ribOut(to)))
                    .orElseGet(survey::paths));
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

    static RibWalk survey(Routing routing, Optional<Family> family) {
        return routing.ask(
                reflector -> reflector.walk(each -> family.map(each::equals).orElse(true)));
    }

    private Predicate<RoutePath> condition(Query query) {
        Predicate<RoutePath> all =
                path -> query.from.map(path.set().from()::equals).orElse(true);
        if (query.community.isPresent()) {
            Predicate<AttributeSet> meant = TypoHints.parse(query.community.get(), this::byCommunity);
            Map<AttributeSet, Boolean> known = new HashMap<>();
            all = all.and(path -> known.computeIfAbsent(path.set(), meant::test));
        }
        if (query.prefix.isPresent()) {
            List<IpRoute> ranges = IpRoute.readings(query.prefix.get());
            all = all.and(path -> IpRoute.of(path)
                    .filter(route -> ranges.stream().anyMatch(range -> range.covers(route)))
                    .isPresent());
        }
        return all;
    }

    private Predicate<AttributeSet> byCommunity(String text) {
        return MembershipText.communityOrMembership(
                text, trial.localAs(), each -> carrying(CommunityPattern.parse(each)), this::askedForBy);
    }

    private Predicate<AttributeSet> carrying(CommunityPattern pattern) {
        return traits -> pattern.matchesAny(
                codec.readAll(traits.attributes(), traits.route().communities()));
    }

    private Predicate<AttributeSet> askedForBy(List<Membership> entries) {
        Membership first = entries.get(0);
        Set<Family> named = first.family().map(Set::of).orElse(Set.of());
        var profile = new PeerProfile(Set.of(first.form()), Crossing.INTERNAL, named);
        Predicate<Route> filter = trial.filter(profile, entries);
        return traits -> (named.isEmpty() || named.contains(traits.route().family())) && filter.test(traits.route());
    }
}

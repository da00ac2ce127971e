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
import io.xrtc.server.rib.RibSearch.FoundPath;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.search.RouteSearch;
import io.xrtc.server.text.MembershipText;
import java.net.InetAddress;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Answers {@code show routes}, by searching the Loc-RIB a step at a time. */
public final class RouteQuery {
    /** A longer list is not copied and sorted, but read from the table page by page. */
    private static final int MAX_SORTED = 100_000;

    private final Routing routing;
    private final ScratchEngine scratch;
    private final CommunityAttributes codec;

    /** The conditions that are given as text. */
    public enum TextCondition {
        /** A pattern as in a policy, which one of the path's communities matches; or a membership that matches it. */
        COMMUNITY,
        PREFIX,
        MAC,
        VNI,
        RD,
        NEXT_HOP,
        /** A route in any spelling, an address, a prefix, a MAC, an ESI, an RD or a VNI. */
        SEARCH;

        /** Returns the name in the API, such as {@code next-hop}. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /**
     * Which paths to list. All conditions that are given must hold.
     *
     * @param to a peer to which the route is advertised
     * @param from the peer that sent the path
     */
    public record RouteCriteria(
            Optional<InetAddress> to,
            Optional<InetAddress> from,
            Optional<Family> family,
            Map<TextCondition, String> texts) {}

    public RouteQuery(Routing routing, Config config) {
        this.routing = routing;
        this.scratch = ScratchEngine.of(config);
        this.codec = new CommunityAttributes(config.codePoints().xxcAttribute());
    }

    /**
     * Returns the paths that match. If free text names a prefix with nothing in it, those are the routes that cover it.
     *
     * @throws IllegalArgumentException if a text cannot be read
     */
    public Pager.Listing<PathView> list(RouteCriteria criteria, boolean detail) {
        Function<FoundPath, PathView> view = found -> PathView.of(found.path(), found.ranked(), codec, detail);
        Pager.Listing<PathView> paths = list(conditions(criteria, false), criteria.to, view);
        String text = criteria.texts.get(TextCondition.SEARCH);
        return paths.total() == 0 && text != null && RouteSearch.isRange(text)
                ? list(conditions(criteria, true), criteria.to, view)
                : paths;
    }

    static RibWalk walk(Routing routing, Optional<Family> family) {
        return routing.ask(
                reflector -> reflector.walk(each -> family.map(each::equals).orElse(true)));
    }

    private Pager.Listing<PathView> list(
            RouteSearch conditions, Optional<InetAddress> to, Function<FoundPath, PathView> view) {
        var scan = new RouteScan(routing, conditions, to, 0);
        List<FoundPath> first = scan.next(MAX_SORTED);
        if (scan.position().isEmpty()) {
            first.sort(Comparator.comparing(FoundPath::path, RoutePath.ORDER));
            return Pager.Listing.of(TruncatedList.whole(first), view);
        }
        return new Pager.Listing<>(first.size() + scan.countRest(), (position, limit) -> {
            var page = new RouteScan(routing, conditions, to, position);
            return new Pager.Slice<>(page.next(limit).stream().map(view).toList(), page.position());
        });
    }

    private RouteSearch conditions(RouteCriteria criteria, boolean covering) {
        var search = new RouteSearch();
        criteria.family.ifPresent(family -> search.in(Set.of(family)));
        criteria.from.ifPresent(from -> search.having(set -> set.from().equals(from)));
        criteria.texts.forEach((condition, text) -> {
            switch (condition) {
                case COMMUNITY -> search.having(TypoHints.parse(text, this::byCommunity));
                case PREFIX -> search.prefix(text);
                case MAC -> search.mac(text);
                case VNI -> search.vni(text);
                case RD -> search.distinguisher(text);
                case NEXT_HOP -> search.nextHop(text);
                case SEARCH -> search.anyText(text, covering);
            }
        });
        return search;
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
}

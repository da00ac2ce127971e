package io.xrtc.server.policy;

import io.xrtc.core.Family;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.Derivation;
import io.xrtc.core.community.Transitivity;
import io.xrtc.core.community.Xxc;
import io.xrtc.core.path.PathAttributes;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One step of a policy. On a route that it matches, it removes, sets the transitivity, attaches and adds, in that
 * order.
 *
 * <p>The transitivity is set on the XXCs that {@code match} names, or on all if it names no XXC. Likewise, communities
 * are derived from the targets that it names, or from all if it names nothing of 8 or 20 octets. Those are the targets
 * that the route had before {@code remove}, so one rule can replace a target by its derived community.
 *
 * @param name what logs and explanations call it
 * @param nlri its conditions on the NLRI
 * @param path its conditions on the family, the next hop and the AS path
 * @param match it applies to a route that has any of these, or to every route if there are none
 * @param remove the communities to remove
 * @param add the communities to add
 * @param transitivity the T to give to XXCs
 * @param attachDerived whether to add the RT-derived communities of targets
 * @param metrics the local preference and MED to set
 * @param action what follows a match
 */
public record RouteRule(
        String name,
        NlriConditions nlri,
        PathConditions path,
        List<CommunityPattern> match,
        List<CommunityPattern> remove,
        RouteCommunities add,
        Optional<Transitivity> transitivity,
        boolean attachDerived,
        PathMetrics metrics,
        Action action) {
    /** Removes every RT-derived community, as section 6 of that draft advises for external neighbors. */
    public static final RouteRule STRIP_DERIVED = new RouteRule(
            "strip-derived",
            NlriConditions.NONE,
            PathConditions.NONE,
            List.of(),
            List.of(CommunityPattern.NamedSet.DERIVED),
            RouteCommunities.NONE,
            Optional.empty(),
            false,
            PathMetrics.UNCHANGED,
            Action.CONTINUE);

    /** What follows a rule that matched. */
    public enum Action {
        /** The route passes, and no later rule sees it. */
        ACCEPT,
        /** The route is dropped. */
        REJECT,
        /** The next rule sees the route as this one left it. */
        CONTINUE
    }

    /** Copies the lists. */
    public RouteRule {
        match = List.copyOf(match);
        remove = List.copyOf(remove);
    }

    public boolean changesCommunities() {
        return !remove.isEmpty() || !add.equals(RouteCommunities.NONE) || transitivity.isPresent() || attachDerived;
    }

    /** Returns the rule as it is for a route that meets its conditions on the NLRI. */
    RouteRule withoutNlriConditions() {
        return new RouteRule(
                name, NlriConditions.NONE, path, match, remove, add, transitivity, attachDerived, metrics, action);
    }

    boolean matches(Family family, PathAttributes attributes, RouteCommunities communities) {
        return nlri.isEmpty()
                && (match.isEmpty() || match.stream().anyMatch(pattern -> pattern.matchesAny(communities)))
                && path.holdFor(family, attributes);
    }

    RouteCommunities change(RouteCommunities before) {
        RouteCommunities communities = before;
        for (CommunityPattern pattern : remove) {
            communities = communities.minus(pattern);
        }
        if (transitivity.isPresent()) {
            communities = communities.plus(only(selected(communities, CommunityKind.EXTRA)
                    .map(xxc -> ((Xxc) xxc).withTransitivity(transitivity.get()))));
        }
        if (attachDerived) {
            communities = communities.plus(only(selected(before, CommunityKind.EXTENDED, CommunityKind.IPV6)
                    .filter(Derivation::isDerivable)
                    .map(Derivation::derive)));
        }
        return add.equals(RouteCommunities.NONE) ? communities : communities.plus(add);
    }

    /** Returns the route's communities of these sizes: those that the match names, if it names any of these sizes. */
    private Stream<Community> selected(RouteCommunities communities, CommunityKind... sizes) {
        List<CommunityKind> kinds = List.of(sizes);
        List<CommunityPattern> patterns = match.stream()
                .filter(pattern -> kinds.stream().anyMatch(pattern::hasKind))
                .toList();
        return communities.extended().all().stream()
                .filter(each -> kinds.contains(each.kind()))
                .filter(each -> patterns.isEmpty() || patterns.stream().anyMatch(pattern -> pattern.matches(each)));
    }

    private static RouteCommunities only(Stream<? extends Community> extended) {
        return new RouteCommunities(Communities.of(extended.toList()), List.of(), List.of());
    }
}

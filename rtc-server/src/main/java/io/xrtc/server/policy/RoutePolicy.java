package io.xrtc.server.policy;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Rules that are tried in order, until one accepts or rejects. A route that none decides is accepted.
 *
 * <p>A policy that {@link #readsNlri} is judged in two steps. {@link #forNlri} tests only the conditions on the NLRI,
 * and returns the rules that are left. Those then run once for all the routes of an attribute set that share them.
 */
public final class RoutePolicy {
    /** Accepts every route as it is. */
    public static final RoutePolicy NONE = new RoutePolicy(List.of());

    /** Rules can combine in exponentially many ways, and a neighbor chooses its NLRI. */
    private static final int MAX_REMEMBERED = 1024;

    private final List<RouteRule> rules;
    private final int hash;

    /** Those of the rules that have any, in order. */
    private final List<NlriConditions> nlriConditions;

    private final boolean readsAsPath;

    /** The answers of {@link #forNlri}, by the conditions that were met. */
    private final Map<BitSet, RoutePolicy> remaining = new ConcurrentHashMap<>();

    /** What a policy makes of a route. */
    public sealed interface Result {
        /** The route passes with these communities, which are the given instance if nothing changed. */
        record AcceptedRoute(RouteCommunities communities, PathMetrics metrics) implements Result {}

        /** The rule of this name drops the route. */
        record RejectedRoute(String rule) implements Result {}
    }

    private RoutePolicy(List<RouteRule> rules) {
        this.rules = List.copyOf(rules);
        this.hash = this.rules.hashCode();
        this.readsAsPath =
                rules.stream().anyMatch(rule -> !rule.path().asPaths().isEmpty());
        this.nlriConditions = rules.stream()
                .map(RouteRule::nlri)
                .filter(each -> !each.isEmpty())
                .toList();
    }

    /** Returns the policy of these rules. */
    public static RoutePolicy of(List<RouteRule> rules) {
        return rules.isEmpty() ? NONE : new RoutePolicy(rules);
    }

    /** Returns the rules, in order. */
    public List<RouteRule> rules() {
        return rules;
    }

    /** Tells whether there is no rule. */
    public boolean isEmpty() {
        return rules.isEmpty();
    }

    /** Tells whether routes with equal attributes may fare differently. */
    public boolean readsNlri() {
        return !nlriConditions.isEmpty();
    }

    public boolean readsAsPath() {
        return readsAsPath;
    }

    public List<NlriConditions> nlriConditions() {
        return nlriConditions;
    }

    /** Returns the policy for the route of a sound NLRI, which reads no NLRI. */
    public RoutePolicy forNlri(Family family, byte[] octets, int at) {
        if (!readsNlri()) {
            return this;
        }
        if (remaining.size() > MAX_REMEMBERED) {
            remaining.clear();
        }
        return remaining.computeIfAbsent(NlriConditions.metBy(nlriConditions, family, octets, at), this::given);
    }

    /**
     * Runs the rules, of which those with a condition on the NLRI match nothing. This allocates, so call it once for a
     * set of attributes, not once for each route.
     */
    public Result apply(Family family, PathAttributes attributes, RouteCommunities given) {
        RouteCommunities communities = given;
        PathMetrics metrics = PathMetrics.UNCHANGED;
        for (RouteRule rule : rules) {
            if (!rule.matches(family, attributes, communities)) {
                continue;
            }
            if (rule.action() == RouteRule.Action.REJECT) {
                return new Result.RejectedRoute(rule.name());
            }
            communities = rule.change(communities);
            metrics = metrics.overriddenBy(rule.metrics());
            if (rule.action() == RouteRule.Action.ACCEPT) {
                break;
            }
        }
        return new Result.AcceptedRoute(communities.equals(given) ? given : communities, metrics);
    }

    private RoutePolicy given(BitSet met) {
        List<RouteRule> left = new ArrayList<>();
        int condition = 0;
        for (RouteRule rule : rules) {
            if (rule.nlri().isEmpty()) {
                left.add(rule);
            } else if (met.get(condition++)) {
                left.add(rule.withoutNlriConditions());
            }
        }
        return of(left);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof RoutePolicy that && hash == that.hash && rules.equals(that.rules));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return rules.stream().map(RouteRule::name).toList().toString();
    }
}

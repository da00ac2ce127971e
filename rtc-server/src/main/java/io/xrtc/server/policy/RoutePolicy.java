package io.xrtc.server.policy;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rules that are tried in order, until one accepts or rejects. A route that none decides is accepted. */
public final class RoutePolicy {
    /** Accepts every route as it is. */
    public static final RoutePolicy NONE = new RoutePolicy(List.of());

    private final List<RouteRule> rules;
    private final int hash;

    /** What a policy makes of a route. */
    public sealed interface Result {
        /** The route passes with these communities, which are the given instance if nothing changed. */
        record AcceptedRoute(RouteCommunities communities) implements Result {}

        /** The rule of this name drops the route. */
        record RejectedRoute(String rule) implements Result {}
    }

    private RoutePolicy(List<RouteRule> rules) {
        this.rules = List.copyOf(rules);
        this.hash = this.rules.hashCode();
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

    /** Runs the rules. This allocates, so call it once for a set of attributes, not once for each route. */
    public Result apply(RouteCommunities given) {
        RouteCommunities communities = given;
        for (RouteRule rule : rules) {
            if (!rule.matches(communities)) {
                continue;
            }
            if (rule.action() == RouteRule.Action.REJECT) {
                return new Result.RejectedRoute(rule.name());
            }
            communities = rule.change(communities);
            if (rule.action() == RouteRule.Action.ACCEPT) {
                break;
            }
        }
        return new Result.AcceptedRoute(communities.equals(given) ? given : communities);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RoutePolicy that && hash == that.hash && rules.equals(that.rules);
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

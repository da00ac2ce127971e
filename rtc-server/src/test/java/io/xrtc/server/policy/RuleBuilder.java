package io.xrtc.server.policy;

import io.xrtc.core.community.Transitivity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds a rule from text. Bad text is an {@link IllegalArgumentException} with a message for the user. */
public final class RuleBuilder {
    private final String name;
    private final List<CommunityPattern> match = new ArrayList<>();
    private final List<CommunityPattern> remove = new ArrayList<>();
    private RouteCommunities add = RouteCommunities.NONE;
    private Optional<Transitivity> transitivity = Optional.empty();
    private boolean attachDerived;

    private RuleBuilder(String name) {
        this.name = name;
    }

    /** Starts a rule that matches every route and changes nothing. */
    public static RuleBuilder named(String name) {
        return new RuleBuilder(name);
    }

    /** Makes the rule apply to routes that have any of these. */
    public RuleBuilder match(String... patterns) {
        Stream.of(patterns).map(CommunityPattern::parse).forEach(match::add);
        return this;
    }

    /** Takes these off. */
    public RuleBuilder remove(String... patterns) {
        Stream.of(patterns).map(CommunityPattern::parse).forEach(remove::add);
        return this;
    }

    /** Puts these on. */
    public RuleBuilder add(String... communities) {
        add = add.plus(RouteCommunities.parse(communities));
        return this;
    }

    /** Sets T in the XXCs that the rule matches. */
    public RuleBuilder setTransitivity(Transitivity value) {
        transitivity = Optional.of(value);
        return this;
    }

    /** Adds the derived community of each target that the rule matches. */
    public RuleBuilder attachDerived() {
        attachDerived = true;
        return this;
    }

    /** Returns the rule. */
    public RouteRule then(RouteRule.Action action) {
        return new RouteRule(
                name,
                NlriConditions.NONE,
                PathConditions.NONE,
                match,
                remove,
                add,
                transitivity,
                attachDerived,
                PathMetrics.UNCHANGED,
                action);
    }
}

package io.xrtc.server.config;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Transitivity;
import io.xrtc.core.distribution.MembershipPolicy;
import io.xrtc.core.path.Relation;
import io.xrtc.server.policy.CommunityPattern;
import io.xrtc.server.policy.NlriConditions;
import io.xrtc.server.policy.PathConditions;
import io.xrtc.server.policy.PathMetrics;
import io.xrtc.server.policy.PatternWarnings;
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.policy.RouteRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the membership rules and route rules of a neighbor. */
final class RuleParser {
    private RuleParser() {}

    static MembershipPolicy membershipsIn(ConfigTable neighbor) {
        var rules = new ArrayList<MembershipPolicy.Rule>();
        if (!neighbor.flag("accept-default-membership", true)) {
            rules.add(MembershipPolicy.Rule.REFUSE_DEFAULT);
        }
        rules.addAll(rules(neighbor, "memberships-in", RuleParser::membershipRule));
        return new MembershipPolicy(rules);
    }

    static MembershipPolicy membershipsOut(ConfigTable neighbor) {
        return new MembershipPolicy(rules(neighbor, "memberships-out", RuleParser::membershipRule));
    }

    private static MembershipPolicy.Rule membershipRule(ConfigTable rule, String name) {
        List<Form> forms = condition(rule, "forms", form -> form.choice(Form.class));
        List<Long> origins = condition(rule, "origins", ConfigValue::asn);
        List<Membership> within = condition(rule, "within", range -> within(range, origins)).stream()
                .flatMap(List::stream)
                .toList();
        int longest = Form.EXTRA_RTC.maxLength();
        int minLength = rule.number("min-length", 0, longest, 0);
        int maxLength = rule.number("max-length", minLength, longest, longest);
        boolean accept = rule.require("action", "\"reject\"").choice(MembershipAction.class) == MembershipAction.ACCEPT;
        var parsed = new MembershipPolicy.Rule(
                name, Set.copyOf(forms), Set.copyOf(origins), within, minLength, maxLength, accept);
        if (!allowsSomeLength(parsed)) {
            rule.get("max-length")
                    .or(() -> rule.get("min-length"))
                    .ifPresent(length -> length.warn("no membership meets this rule: its lengths count the bits of"
                            + " the whole NLRI, so one target has 96, target:65000:* has 64, and one XXC has 248"));
        }
        return parsed;
    }

    private static List<Membership> within(ConfigValue range, List<Long> origins) {
        List<Membership> within = range.memberships(0);
        long origin = within.get(0).originAs();
        if (origin != 0 && origins.isEmpty()) {
            range.warn('"' + range.text().strip() + "\" covers memberships of any origin; add origins = [" + origin
                    + "] for that origin alone, or leave it out here");
        }
        return within;
    }

    /** Tells whether the rule's lengths include one that is valid for its forms and ranges. */
    private static boolean allowsSomeLength(MembershipPolicy.Rule rule) {
        List<Membership> ranges = rule.within().isEmpty()
                ? Stream.of(Form.values()).map(Membership::defaultOf).toList()
                : rule.within();
        return ranges.stream()
                .filter(range -> rule.forms().isEmpty() || rule.forms().contains(range.form()))
                .anyMatch(range -> IntStream.rangeClosed(Math.max(range.length(), rule.minLength()), rule.maxLength())
                        .anyMatch(range.form()::allowsLength));
    }

    static RoutePolicy policyIn(ConfigTable neighbor, CodePoints codePoints) {
        var rules = new ArrayList<RouteRule>();
        if (neighbor.flag("strip-derived", false)) {
            rules.add(RouteRule.STRIP_DERIVED);
        }
        rules.addAll(rules(neighbor, "policy-in", (rule, name) -> routeRule(rule, name, codePoints)));
        return RoutePolicy.of(rules);
    }

    static RoutePolicy policyOut(ConfigTable neighbor, Relation relation, CodePoints codePoints) {
        return RoutePolicy.of(rules(neighbor, "policy-out", (rule, name) -> {
            if (relation.isExternal()) {
                rule.get("set-local-pref")
                        .ifPresent(value -> value.warn("an external neighbor is sent no local preference"
                                + " (RFC 4271 5.1.5); use set-med, or move this to policy-in"));
            }
            return routeRule(rule, name, codePoints);
        }));
    }

    private static RouteRule routeRule(ConfigTable rule, String name, CodePoints codePoints) {
        NlriConditions nlri = ConditionParser.ofNlri(rule);
        PathConditions path = ConditionParser.ofPath(rule, codePoints);
        ConditionParser.warnIfNeverMet(rule, path, nlri);
        List<CommunityPattern> match = condition(rule, "match", RuleParser::pattern);
        List<CommunityPattern> remove = rule.get("remove")
                .map(list -> list.items().stream().map(RuleParser::pattern).toList())
                .orElse(List.of());
        RouteCommunities add = rule.get("add").map(RuleParser::communities).orElse(RouteCommunities.NONE);
        Optional<Transitivity> transitivity = rule.get("set-transitivity").map(RuleParser::transitivity);
        boolean attachDerived = rule.flag("attach-derived", false);
        var metrics = new PathMetrics(metric(rule, "set-local-pref"), metric(rule, "set-med"));
        boolean changes = !remove.isEmpty()
                || !add.equals(RouteCommunities.NONE)
                || transitivity.isPresent()
                || attachDerived
                || !metrics.equals(PathMetrics.UNCHANGED);
        RouteRule.Action action = (changes ? rule.get("action") : Optional.of(rule.require("action", "\"reject\"")))
                .map(value -> value.choice(RouteRule.Action.class))
                .orElse(RouteRule.Action.CONTINUE);
        if (changes && action == RouteRule.Action.REJECT) {
            throw rule.error("action", "this rule changes the routes that it rejects; keep the changes or the action");
        }
        return new RouteRule(name, nlri, path, match, remove, add, transitivity, attachDerived, metrics, action);
    }

    private static OptionalLong metric(ConfigTable rule, String key) {
        return rule.get(key).stream()
                .mapToLong(value -> value.number(0, 0xFFFF_FFFFL))
                .findAny();
    }

    private static CommunityPattern pattern(ConfigValue item) {
        return item.parsed(CommunityPattern::parse, PatternWarnings::of);
    }

    /** Reads each item by itself first, so that an error or a warning names its line. */
    private static RouteCommunities communities(ConfigValue list) {
        list.items().forEach(item -> item.parsed(RouteCommunities::parse, PatternWarnings::of));
        return RouteCommunities.parse(
                list.items().stream().map(ConfigValue::text).toArray(String[]::new));
    }

    private static Transitivity transitivity(ConfigValue value) {
        return value.raw() instanceof Long
                ? Transitivity.parse(Long.toString(value.number(0, 3)))
                : value.parsed(Transitivity::parse);
    }

    /** An unnamed rule is named by its number. A line number would change the rule whenever a line is added above. */
    private static <R> List<R> rules(ConfigTable neighbor, String key, BiFunction<ConfigTable, String, R> reader) {
        List<R> rules = new ArrayList<>();
        for (ConfigTable rule : neighbor.tables(key)) {
            rules.add(reader.apply(
                    rule, rule.get("name").map(ConfigValue::text).orElse(key + " rule " + (rules.size() + 1))));
        }
        return rules;
    }

    /** An empty list could mean "nothing matches" as well as "no condition", so it is refused. */
    static <T> List<T> condition(ConfigTable rule, String key, Function<ConfigValue, T> item) {
        List<ConfigValue> items = rule.get(key).map(ConfigValue::items).orElse(List.of());
        if (items.isEmpty() && rule.get(key).isPresent()) {
            throw rule.error(key, key + " is empty; name at least one, or remove the line to match any");
        }
        return items.stream().map(item).toList();
    }

    private enum MembershipAction {
        ACCEPT,
        REJECT
    }
}

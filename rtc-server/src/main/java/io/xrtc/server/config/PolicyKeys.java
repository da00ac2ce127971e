package io.xrtc.server.config;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Transitivity;
import io.xrtc.core.distribution.MembershipPolicy;
import io.xrtc.server.policy.CommunityPattern;
import io.xrtc.server.policy.PatternWarnings;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.policy.Rule;
import io.xrtc.server.policy.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The keys of a neighbor's rules. */
final class PolicyKeys {
    private enum Verdict {
        ACCEPT,
        REJECT
    }

    private PolicyKeys() {}

    static MembershipPolicy membershipsIn(Table neighbor) {
        var rules = new ArrayList<MembershipPolicy.Rule>();
        if (!neighbor.flag("accept-default-membership", true)) {
            rules.add(MembershipPolicy.Rule.REFUSE_DEFAULT);
        }
        rules.addAll(membershipRules(neighbor, "memberships-in"));
        return new MembershipPolicy(rules);
    }

    static MembershipPolicy membershipsOut(Table neighbor) {
        return new MembershipPolicy(membershipRules(neighbor, "memberships-out"));
    }

    private static List<MembershipPolicy.Rule> membershipRules(Table neighbor, String key) {
        return rules(neighbor, key, PolicyKeys::membershipRule);
    }

    private static MembershipPolicy.Rule membershipRule(Table rule, String name) {
        List<Form> forms = condition(rule, "forms", form -> form.choice(Form.class));
        List<Long> origins = condition(rule, "origins", Value::asn);
        List<Membership> within = condition(rule, "within", range -> within(range, origins)).stream()
                .flatMap(List::stream)
                .toList();
        int longest = Form.EXTRA_RTC.maxLength();
        int minLength = rule.number("min-length", 0, longest, 0);
        int maxLength = rule.number("max-length", minLength, longest, longest);
        boolean accept = rule.require("action", "\"reject\"").choice(Verdict.class) == Verdict.ACCEPT;
        var read = new MembershipPolicy.Rule(
                name, Set.copyOf(forms), Set.copyOf(origins), within, minLength, maxLength, accept);
        if (!hasLengthLeft(read)) {
            rule.get("max-length")
                    .or(() -> rule.get("min-length"))
                    .ifPresent(length -> length.warn("no membership meets this rule: its lengths count the bits of"
                            + " the whole NLRI, so one target has 96, target:65000:* has 64, and one XXC has 248"));
        }
        return read;
    }

    private static List<Membership> within(Value range, List<Long> origins) {
        List<Membership> within = range.memberships(0);
        long origin = within.get(0).originAs();
        if (origin != 0 && origins.isEmpty()) {
            range.warn('"' + range.text().strip() + "\" covers memberships of any origin; add origins = [" + origin
                    + "] for that origin alone, or leave it out here");
        }
        return within;
    }

    /** Tells whether the rule's lengths allow one that its forms and ranges do. */
    private static boolean hasLengthLeft(MembershipPolicy.Rule rule) {
        List<Membership> ranges = rule.within().isEmpty()
                ? Stream.of(Form.values()).map(Membership::defaultOf).toList()
                : rule.within();
        return ranges.stream()
                .filter(range -> rule.forms().isEmpty() || rule.forms().contains(range.form()))
                .anyMatch(range -> IntStream.rangeClosed(Math.max(range.length(), rule.minLength()), rule.maxLength())
                        .anyMatch(range.form()::allowsLength));
    }

    static RoutePolicy policyIn(Table neighbor) {
        var rules = new ArrayList<Rule>();
        if (neighbor.flag("strip-derived", false)) {
            rules.add(Rule.STRIP_DERIVED);
        }
        rules.addAll(routeRules(neighbor, "policy-in"));
        return RoutePolicy.of(rules);
    }

    static RoutePolicy policyOut(Table neighbor) {
        return RoutePolicy.of(routeRules(neighbor, "policy-out"));
    }

    private static List<Rule> routeRules(Table neighbor, String key) {
        return rules(neighbor, key, PolicyKeys::routeRule);
    }

    private static Rule routeRule(Table rule, String name) {
        List<CommunityPattern> match = condition(rule, "match", PolicyKeys::pattern);
        List<CommunityPattern> remove = rule.get("remove")
                .map(list -> list.items().stream().map(PolicyKeys::pattern).toList())
                .orElse(List.of());
        Tags add = rule.get("add").map(PolicyKeys::tags).orElse(Tags.NONE);
        Optional<Transitivity> transitivity = rule.get("set-transitivity").map(PolicyKeys::transitivity);
        boolean attachDerived = rule.flag("attach-derived", false);
        boolean changes = !remove.isEmpty() || !add.equals(Tags.NONE) || transitivity.isPresent() || attachDerived;
        Rule.Verdict verdict = (changes ? rule.get("action") : Optional.of(rule.require("action", "\"reject\"")))
                .map(action -> action.choice(Rule.Verdict.class))
                .orElse(Rule.Verdict.CONTINUE);
        if (changes && verdict == Rule.Verdict.REJECT) {
            throw rule.error("action", "this rule changes the routes that it rejects; keep the changes or the action");
        }
        return new Rule(name, match, remove, add, transitivity, attachDerived, verdict);
    }

    private static CommunityPattern pattern(Value item) {
        return item.parsed(CommunityPattern::parse, PatternWarnings::of);
    }

    /** Reads each item by itself first, so that an error or a warning names its line. */
    private static Tags tags(Value list) {
        list.items().forEach(item -> item.parsed(Tags::parse, PatternWarnings::of));
        return Tags.parse(list.items().stream().map(Value::text).toArray(String[]::new));
    }

    private static Transitivity transitivity(Value value) {
        return value.raw() instanceof Long
                ? Transitivity.parse(Long.toString(value.number(0, 3)))
                : value.parsed(Transitivity::parse);
    }

    /** A rule without a name goes by its number. Its line would make it another rule whenever a line is added above. */
    private static <R> List<R> rules(Table neighbor, String key, BiFunction<Table, String, R> reader) {
        List<R> rules = new ArrayList<>();
        for (Table rule : neighbor.tables(key)) {
            rules.add(
                    reader.apply(rule, rule.get("name").map(Value::text).orElse(key + " rule " + (rules.size() + 1))));
        }
        return rules;
    }

    /** An empty list could mean "nothing matches" as well as "no condition", so it is refused. */
    private static <T> List<T> condition(Table rule, String key, Function<Value, T> item) {
        List<Value> items = rule.get(key).map(Value::items).orElse(List.of());
        if (items.isEmpty() && rule.get(key).isPresent()) {
            throw rule.error(key, key + " is empty; name at least one, or remove the line to match any");
        }
        return items.stream().map(item).toList();
    }
}

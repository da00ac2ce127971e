package io.xrtc.server.config;

import io.xrtc.server.policy.CommunityPattern;
import io.xrtc.server.policy.PrefixRange;
import io.xrtc.server.policy.RouteRule;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A route rule under the keys of the file. Written back as TOML, it is the same rule. */
final class RouteRuleSummary {
    private final Map<String, Object> keys = new LinkedHashMap<>();

    private RouteRuleSummary(RouteRule rule) {
        keys.put("name", rule.name());
        list("families", rule.path().families(), Object::toString);
        list("evpn-types", rule.nlri().evpnTypes(), type -> type);
        list("rds", rule.nlri().distinguishers(), Object::toString);
        list("prefixes", rule.nlri().prefixes().ranges(), Object::toString);
        list("next-hops", rule.path().nextHops().ranges(), PrefixRange::prefixText);
        list("as-paths", rule.path().asPaths(), Object::toString);
        list("match", rule.match(), CommunityPattern::text);
        list("remove", rule.remove(), CommunityPattern::text);
        rule.transitivity().ifPresent(value -> keys.put("set-transitivity", value.toString()));
        if (rule.attachDerived()) {
            keys.put("attach-derived", true);
        }
        list("add", rule.add().texts(), text -> text);
        rule.metrics().localPref().ifPresent(value -> keys.put("set-local-pref", value));
        rule.metrics().med().ifPresent(value -> keys.put("set-med", value));
        keys.put("action", ConfigSummary.word(rule.action()));
    }

    static Map<String, Object> of(RouteRule rule) {
        return new RouteRuleSummary(rule).keys;
    }

    private <T> void list(String key, List<T> items, Function<T, Object> spelling) {
        if (!items.isEmpty()) {
            keys.put(key, items.stream().map(spelling).toList());
        }
    }
}

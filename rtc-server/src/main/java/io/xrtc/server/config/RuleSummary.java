package io.xrtc.server.config;

import io.xrtc.core.Form;
import io.xrtc.core.distribution.MembershipPolicy;
import io.xrtc.server.policy.CommunityPattern;
import io.xrtc.server.policy.Rule;
import io.xrtc.server.text.MembershipText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A rule as it was understood, under the keys of the file. Written back as TOML, it is the same rule. */
final class RuleSummary {
    private RuleSummary() {}

    static Map<String, Object> of(MembershipPolicy.Rule rule) {
        var keys = new LinkedHashMap<String, Object>();
        keys.put("name", rule.name());
        addIfAny(keys, "forms", rule.forms().stream().sorted().map(Form::toString));
        addIfAny(keys, "origins", rule.origins().stream().sorted());
        addIfAny(keys, "within", MembershipText.listWithoutOrigins(rule.within()).stream());
        if (rule.minLength() > 0) {
            keys.put("min-length", rule.minLength());
        }
        if (rule.maxLength() < Form.EXTRA_RTC.maxLength()) {
            keys.put("max-length", rule.maxLength());
        }
        keys.put("action", rule.accept() ? "accept" : "reject");
        return keys;
    }

    static Map<String, Object> of(Rule rule) {
        var keys = new LinkedHashMap<String, Object>();
        keys.put("name", rule.name());
        addIfAny(keys, "match", rule.match().stream().map(CommunityPattern::text));
        addIfAny(keys, "remove", rule.remove().stream().map(CommunityPattern::text));
        rule.transitivity().ifPresent(value -> keys.put("set-transitivity", value.toString()));
        if (rule.attachDerived()) {
            keys.put("attach-derived", true);
        }
        addIfAny(keys, "add", rule.add().texts().stream());
        keys.put("action", ConfigSummary.word(rule.verdict()));
        return keys;
    }

    private static void addIfAny(Map<String, Object> keys, String key, Stream<?> values) {
        List<?> list = values.toList();
        if (!list.isEmpty()) {
            keys.put(key, list);
        }
    }
}

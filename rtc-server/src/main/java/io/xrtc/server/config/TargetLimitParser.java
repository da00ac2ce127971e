package io.xrtc.server.config;

import io.xrtc.server.policy.CommunityPattern;
import io.xrtc.server.policy.TargetLimit;
import io.xrtc.server.policy.TargetLimits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code [[target-limit]]} tables, and gives them back under the same keys. */
final class TargetLimitParser {
    private static final String KEY = "target-limit";

    private final Map<CommunityPattern, Integer> lines = new HashMap<>();

    private TargetLimitParser() {}

    static TargetLimits read(ConfigTable top) {
        var parser = new TargetLimitParser();
        return new TargetLimits(top.tables(KEY).stream().map(parser::limit).toList());
    }

    /** Adds the number of tables to the reflector's settings, and the tables themselves as its rules. */
    static void summarize(TargetLimits limits, Map<String, Object> settings) {
        List<Map<String, Object>> tables = new ArrayList<>();
        for (TargetLimit limit : limits.all()) {
            var keys = new LinkedHashMap<String, Object>();
            keys.put(
                    "targets",
                    limit.targets().stream().map(CommunityPattern::text).toList());
            keys.put("max-routes", limit.maxRoutes());
            keys.put("limit-warning", limit.warningPercent());
            tables.add(keys);
        }
        if (!tables.isEmpty()) {
            settings.put(KEY, tables.size());
            settings.put(ConfigSummary.RULES, Map.of(KEY, tables));
        }
    }

    private TargetLimit limit(ConfigTable table) {
        List<ConfigValue> items =
                table.require("targets", "[\"target:65000:1\"]").items();
        if (items.isEmpty()) {
            throw table.error("targets", "targets is empty; name at least one, or \"target:*\" for all");
        }
        return new TargetLimit(
                items.stream().map(this::targets).toList(),
                table.require("max-routes", "10000").number(1, 0xFFFF_FFFFL),
                table.number("limit-warning", 1, 100, 80));
    }

    private CommunityPattern targets(ConfigValue item) {
        CommunityPattern pattern = item.parsed(CommunityPattern::parse);
        if (!namesTargets(pattern)) {
            throw item.error('"' + item.text() + "\" is no Route Target or range of them; write one such as"
                    + " target:65000:1, target:65000:100-199 or target:*, with no transitivity");
        }
        Integer earlier = lines.put(pattern, item.line());
        if (earlier != null) {
            throw item.error(pattern.text() + " has a limit at line " + earlier + " already; keep one of them");
        }
        return pattern;
    }

    private static boolean namesTargets(CommunityPattern pattern) {
        if (pattern instanceof CommunityPattern.Extended extended) {
            return extended.transitivity().isEmpty()
                    && extended.range().prefixes().get(0).first().isRouteTarget();
        }
        return pattern == CommunityPattern.NamedSet.TARGETS || pattern == CommunityPattern.NamedSet.EXTRA_TARGETS;
    }
}

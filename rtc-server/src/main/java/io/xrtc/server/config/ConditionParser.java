package io.xrtc.server.config;

import static io.xrtc.server.config.RuleParser.condition;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.server.policy.AsPathPattern;
import io.xrtc.server.policy.NlriConditions;
import io.xrtc.server.policy.PathConditions;
import io.xrtc.server.policy.PrefixList;
import io.xrtc.server.policy.PrefixRange;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the conditions of a route rule, other than its communities. */
final class ConditionParser {
    private static final Pattern PREFIX_RANGE =
            Pattern.compile("(?<prefix>[\\p{XDigit}:./]+)(?:\\s+ge\\s*(?<ge>\\d{1,3}))?(?:\\s+le\\s*(?<le>\\d{1,3}))?");

    /** RFC 9572 section 3 has the highest type that we carry. */
    private static final int LAST_EVPN_TYPE = 11;

    private ConditionParser() {}

    static NlriConditions ofNlri(ConfigTable rule) {
        return new NlriConditions(
                new PrefixList(condition(rule, "prefixes", ConditionParser::prefixRange)),
                condition(rule, "rds", item -> item.parsed(RouteDistinguishers::range)),
                condition(rule, "evpn-types", item -> (int) item.number(1, LAST_EVPN_TYPE)));
    }

    static PathConditions ofPath(ConfigTable rule, CodePoints codePoints) {
        return new PathConditions(
                condition(rule, "families", item -> family(item, codePoints)),
                new PrefixList(condition(rule, "next-hops", ConditionParser::nextHops)),
                condition(rule, "as-paths", item -> item.parsed(AsPathPattern::parse)));
    }

    /** Warns of conditions that exclude each other. */
    static void warnIfNeverMet(ConfigTable rule, PathConditions path, NlriConditions nlri) {
        if (!path.families().isEmpty() && !path.families().contains(Family.EVPN)) {
            rule.get("evpn-types")
                    .ifPresent(types -> types.warn("no route meets this rule; add \"evpn\" to its families"));
        }
        List<Integer> types = nlri.evpnTypes();
        if (!types.isEmpty() && !types.contains(2) && !types.contains(5)) {
            rule.get("prefixes")
                    .ifPresent(prefixes -> prefixes.warn("no route meets this rule: only EVPN types 2 and 5 have a"
                            + " prefix; add one to evpn-types, or remove this line"));
        }
    }

    private static Family family(ConfigValue item, CodePoints codePoints) {
        Family family = item.parsed(name -> FamilyNames.parse(name, codePoints));
        if (codePoints.form(family).isPresent()) {
            throw item.error("route policy never sees memberships; use memberships-in or memberships-out for those");
        }
        return family;
    }

    private static PrefixRange nextHops(ConfigValue item) {
        AddressRange range = item.parsed(AddressRange::parse);
        byte[] first = range.first().getAddress();
        return PrefixRange.of(first, range.length(), range.length(), Byte.SIZE * first.length);
    }

    /** As in a router's prefix list: the length is exact without a bound, and {@code ge} alone reaches to a host. */
    private static PrefixRange prefixRange(ConfigValue item) {
        Matcher parts = PREFIX_RANGE.matcher(item.text().strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw item.error('"' + item.text() + "\" is no prefix range; write \"10.0.0.0/8\" for that prefix alone,"
                    + " \"10.0.0.0/8 le 32\" for all within it, or \"10.0.0.0/8 ge 16 le 24\"");
        }
        AddressRange prefix = item.parsed(whole -> AddressRange.parse(parts.group("prefix")));
        byte[] first = prefix.first().getAddress();
        int longest = Byte.SIZE * first.length;
        int min = bound(parts, "ge", prefix.length());
        int max = bound(parts, "le", parts.group("ge") == null ? prefix.length() : longest);
        if (min < prefix.length() || max < min || max > longest) {
            throw item.error('"' + item.text() + "\" has lengths that do not fit; give ge and le from "
                    + prefix.length() + " to " + longest + ", with ge no greater than le");
        }
        return PrefixRange.of(first, prefix.length(), min, max);
    }

    private static int bound(Matcher parts, String name, int absent) {
        return parts.group(name) == null ? absent : Integer.parseInt(parts.group(name));
    }
}

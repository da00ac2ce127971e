package io.xrtc.server.config;

import static io.xrtc.server.config.RuleParser.condition;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.server.policy.AsPathPattern;
import io.xrtc.server.policy.NlriConditions;
import io.xrtc.server.policy.PathConditions;
import io.xrtc.server.policy.PrefixList;
import io.xrtc.server.policy.PrefixRange;
import java.util.Collection;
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
                condition(rule, "families", item -> families(item, codePoints)).stream()
                        .flatMap(List::stream)
                        .toList(),
                new PrefixList(condition(rule, "next-hops", ConditionParser::nextHops)),
                condition(rule, "as-paths", item -> item.parsed(AsPathPattern::parse)));
    }

    /** Warns of conditions that exclude each other. */
    static void warnIfNeverMet(ConfigTable rule, PathConditions path, NlriConditions nlri) {
        Collection<Family> families = path.families().isEmpty() ? NlriLayout.families() : path.families();
        if (!families.contains(Family.EVPN)) {
            warnOf(rule, "evpn-types", "add \"evpn\" to its families");
        }
        if (families.stream().noneMatch(Family::isVpn)) {
            warnOf(rule, "rds", "a unicast route has no RD; add a VPN family, or remove this line");
        }
        List<PrefixRange> ranges = nlri.prefixes().ranges();
        if (ranges.stream().noneMatch(range -> fitsEvpnTypes(range, nlri.evpnTypes()))) {
            warnOf(
                    rule,
                    "prefixes",
                    "only EVPN types 2 and 5 have a prefix, and that of type 2 is a host's; add 5 to evpn-types, or"
                            + " for type 2 write a range such as \"10.0.0.0/8 le 32\"");
        } else if (ranges.stream().noneMatch(range -> fitsFamilies(range, families))) {
            String version = isIpv4(ranges.get(0)) ? "IPv4" : "IPv6";
            warnOf(rule, "prefixes", "none of its families has an " + version + " prefix; add one that has");
        }
    }

    /** Does nothing where the rule lacks the key. */
    private static void warnOf(ConfigTable rule, String key, String cause) {
        rule.get(key).ifPresent(value -> value.warn("no route meets this rule: " + cause));
    }

    private static boolean fitsEvpnTypes(PrefixRange range, List<Integer> types) {
        return types.isEmpty() || types.contains(5) || (types.contains(2) && range.maxLength() == range.hostLength());
    }

    private static boolean fitsFamilies(PrefixRange range, Collection<Family> families) {
        return families.contains(Family.EVPN)
                || families.contains(isIpv4(range) ? Family.IPV4 : Family.IPV6)
                || families.contains(isIpv4(range) ? Family.VPNV4 : Family.VPNV6);
    }

    private static boolean isIpv4(PrefixRange range) {
        return range.hostLength() == Integer.SIZE;
    }

    private static List<Family> families(ConfigValue item, CodePoints codePoints) {
        List<Family> families = item.parsed(names -> FamilyNames.parseList(names, codePoints));
        if (families.stream().anyMatch(family -> codePoints.form(family).isPresent())) {
            throw item.error("route policy never sees memberships; use memberships-in or memberships-out for those");
        }
        return families;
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
        AddressRange prefix = item.parsed(whole -> AddressRange.parseAsWritten(parts.group("prefix")));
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

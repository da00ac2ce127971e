package io.xrtc.server.config;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Transitivity;
import io.xrtc.core.community.XxcMode;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.distribution.MembershipPolicy;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.policy.CommunityPattern;
import io.xrtc.server.policy.PatternWarnings;
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.policy.RouteRule;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a {@code [[neighbor]]} table, with its membership rules and route rules. */
final class NeighborParser {
    private static final int MAX_SECONDS = 0xFFFF;
    /** The longest TCP MD5 key that Linux takes. */
    private static final int MAX_PASSWORD_OCTETS = 80;

    private final Speaker speaker;
    private final Set<Long> confederationMembers;
    private final CodePoints codePoints;

    NeighborParser(Speaker speaker, Set<Long> confederationMembers, CodePoints codePoints) {
        this.speaker = speaker;
        this.confederationMembers = confederationMembers;
        this.codePoints = codePoints;
    }

    NeighborConfig read(ConfigTable table) {
        AddressRange address = table.require("address", "\"192.0.2.1\"").parsed(AddressRange::parse);
        long asn = table.require("asn", Long.toString(speaker.asn())).asn();
        Relation relation = relation(table, asn);
        Set<Family> families = families(table);
        return new NeighborConfig(
                address,
                asn,
                table.get("description").map(ConfigValue::text).orElse(""),
                relation,
                families,
                passive(table, address),
                table.number("port", 1, 0xFFFF, 179),
                table.get("local-address").map(value -> localAddress(value, address)),
                table.get("password").map(NeighborParser::password),
                table.get("ttl-security")
                        .map(hops -> OptionalInt.of((int) hops.number(1, 254)))
                        .orElse(OptionalInt.empty()),
                holdTime(table),
                Duration.ofSeconds(table.number("connect-retry", 1, MAX_SECONDS, 30)),
                table.flag("graceful-restart", true),
                Duration.ofSeconds(table.number("stale-time", 1, MAX_SECONDS, 360)),
                table.flag("add-path", true),
                table.flag("extended-messages", true),
                xxc(table, families),
                table.get("xxc-mode").map(mode -> mode.choice(XxcMode.class)).orElse(XxcMode.STRIP),
                table.flag("keep-one-time-xxc", false),
                table.flag("strip-non-transitive", false),
                table.get("static-membership").map(list -> list.memberships(speaker.publicAsn())),
                extraRtcFamilies(table, families),
                advertising(table, relation),
                advertisesTargets(table),
                membershipsIn(table),
                new MembershipPolicy(rules(table, "memberships-out", NeighborParser::membershipRule)),
                policyIn(table),
                RoutePolicy.of(rules(table, "policy-out", NeighborParser::routeRule)),
                limit(table, "max-memberships", 1_000_000),
                limit(table, "max-routes", 20_000_000),
                table.number("allow-own-as", 0, 255, 0),
                acceptOwn(table, relation),
                table.flag("basic-encodings-only", false));
    }

    private Relation relation(ConfigTable table, long asn) {
        boolean client = table.flag("route-reflector-client", false);
        boolean sameAdministration = table.flag("same-administration", false);
        if (asn == speaker.asn()) {
            return client ? Relation.CLIENT : Relation.NON_CLIENT;
        }
        if (client) {
            throw table.error(
                    "route-reflector-client",
                    "a client is in our own AS " + speaker.asn() + ", not in " + asn
                            + "; correct its asn, or remove route-reflector-client");
        }
        if (confederationMembers.contains(asn)) {
            return Relation.CONFEDERATION;
        }
        if (asn == speaker.publicAsn()) {
            throw table.error("asn", asn + " is our confederation's id; give the neighbor's member AS");
        }
        return sameAdministration ? Relation.SAME_ADMINISTRATION : Relation.OTHER_ADMINISTRATION;
    }

    private Set<Family> families(ConfigTable table) {
        List<Family> families = table.get("families")
                .map(this::familyList)
                .orElse(List.of(Family.VPNV4, Family.VPNV6, Family.EVPN, Family.RTC, codePoints.extraRtc()));
        if (families.isEmpty()) {
            throw table.error("families", "a neighbor needs at least one family, such as \"vpnv4\"");
        }
        return Collections.unmodifiableSet(new LinkedHashSet<>(families));
    }

    private Set<Family> extraRtcFamilies(ConfigTable table, Set<Family> configured) {
        String key = "extra-rtc-families";
        List<Family> families = table.get(key).map(this::familyList).orElse(List.of());
        for (Family family : families) {
            if (codePoints.form(family).isPresent()) {
                throw table.error(
                        key,
                        "Extra RTC never filters memberships; take " + FamilyNames.name(family, codePoints) + " out of "
                                + key);
            }
            if (!configured.contains(family)) {
                throw table.error(
                        key, family + " is not among this neighbor's families; add it there, or remove it here");
            }
        }
        return Set.copyOf(families.stream().filter(family -> !family.isVpn()).toList());
    }

    private boolean xxc(ConfigTable table, Set<Family> families) {
        boolean needed = families.contains(codePoints.extraRtc());
        boolean xxc = table.flag("xxc", needed);
        if (needed && !xxc) {
            throw table.error("xxc", "extra-rtc needs XXC; remove this line, or list families without extra-rtc");
        }
        return xxc;
    }

    private Advertising advertising(ConfigTable table, Relation relation) {
        Advertising plain = table.get("advertise")
                .map(this::advertised)
                .orElse(relation == Relation.CLIENT ? Advertising.DEFAULT : Advertising.LEARNED);
        boolean aggregate = table.flag("aggregate", false);
        boolean wholeTargetsOnly = table.flag("whole-targets-only", false);
        if (aggregate && wholeTargetsOnly) {
            throw table.error("aggregate", "aggregate makes ranges, and whole-targets-only forbids them; remove one");
        }
        if (aggregate && advertisesTargets(table)) {
            throw table.error(
                    "aggregate", "aggregate makes ranges, and advertise = \"targets\" sends none; remove one");
        }
        return new Advertising(plain.mode(), plain.list(), aggregate, wholeTargetsOnly);
    }

    private static boolean advertisesTargets(ConfigTable table) {
        return table.get("advertise").map(value -> value.is("targets")).orElse(false);
    }

    private Advertising advertised(ConfigValue value) {
        if (value.is("default")) {
            return Advertising.DEFAULT;
        }
        if (value.is("learned") || value.is("targets")) {
            return Advertising.LEARNED;
        }
        if (value.raw() instanceof String word && !word.contains(":")) {
            throw value.error("advertise is \"default\", \"learned\" or a list of memberships,"
                    + " or \"targets\" for whole targets alone; not \"" + word + "\"");
        }
        return Advertising.of(value.memberships(speaker.publicAsn()));
    }

    private static boolean acceptOwn(ConfigTable table, Relation relation) {
        boolean acceptOwn = table.flag("accept-own", false);
        if (acceptOwn && relation != Relation.CLIENT) {
            throw table.error(
                    "accept-own", "only a client gets its own routes back; set route-reflector-client, or remove this");
        }
        return acceptOwn;
    }

    private static boolean passive(ConfigTable table, AddressRange address) {
        boolean passive = table.flag("passive", !address.isSingle());
        if (!passive && !address.isSingle()) {
            throw table.error("passive", "a range cannot be dialed; remove this line, or give one address");
        }
        if (address.isSingle() && address.first().isAnyLocalAddress()) {
            throw table.error("address", "no neighbor has that address; for all of them, write " + address + "/0");
        }
        return passive;
    }

    private static InetAddress localAddress(ConfigValue value, AddressRange neighbor) {
        InetAddress local = value.parsed(Addresses::parse);
        if (local.getAddress().length != neighbor.first().getAddress().length) {
            throw value.error("local-address must be of the same IP version as " + neighbor);
        }
        return local;
    }

    private static Secret password(ConfigValue value) {
        var secret = new Secret(value.text());
        if (secret.octets().length < 1 || secret.octets().length > MAX_PASSWORD_OCTETS) {
            throw value.error("a password has 1 to " + MAX_PASSWORD_OCTETS + " octets");
        }
        return secret;
    }

    private static Duration holdTime(ConfigTable table) {
        int seconds = table.number("hold-time", 0, MAX_SECONDS, 90);
        if (seconds == 1 || seconds == 2) {
            throw table.error("hold-time", "hold-time is at least 3 seconds, or 0 for no keepalives");
        }
        return Duration.ofSeconds(seconds);
    }

    private static PrefixLimit limit(ConfigTable table, String key, long defaultValue) {
        long max = table.get(key).map(value -> value.number(1, 0xFFFF_FFFFL)).orElse(defaultValue);
        int percent = table.number("limit-warning", 1, 100, 80);
        Optional<Duration> restartAfter = table.get("limit-restart").map(value -> value.seconds(1, MAX_SECONDS));
        return new PrefixLimit(max, (max * percent + 99) / 100, restartAfter);
    }

    /** An item may have several names with commas between them, as {@code show peers} prints them. */
    private List<Family> familyList(ConfigValue list) {
        return list
                .list(names -> Stream.of(names.split(",", -1))
                        .map(name -> FamilyNames.parse(name, codePoints))
                        .toList())
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private static MembershipPolicy membershipsIn(ConfigTable neighbor) {
        var rules = new ArrayList<MembershipPolicy.Rule>();
        if (!neighbor.flag("accept-default-membership", true)) {
            rules.add(MembershipPolicy.Rule.REFUSE_DEFAULT);
        }
        rules.addAll(rules(neighbor, "memberships-in", NeighborParser::membershipRule));
        return new MembershipPolicy(rules);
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

    private static RoutePolicy policyIn(ConfigTable neighbor) {
        var rules = new ArrayList<RouteRule>();
        if (neighbor.flag("strip-derived", false)) {
            rules.add(RouteRule.STRIP_DERIVED);
        }
        rules.addAll(rules(neighbor, "policy-in", NeighborParser::routeRule));
        return RoutePolicy.of(rules);
    }

    private static RouteRule routeRule(ConfigTable rule, String name) {
        List<CommunityPattern> match = condition(rule, "match", NeighborParser::pattern);
        List<CommunityPattern> remove = rule.get("remove")
                .map(list -> list.items().stream().map(NeighborParser::pattern).toList())
                .orElse(List.of());
        RouteCommunities add = rule.get("add").map(NeighborParser::communities).orElse(RouteCommunities.NONE);
        Optional<Transitivity> transitivity = rule.get("set-transitivity").map(NeighborParser::transitivity);
        boolean attachDerived = rule.flag("attach-derived", false);
        boolean changes =
                !remove.isEmpty() || !add.equals(RouteCommunities.NONE) || transitivity.isPresent() || attachDerived;
        RouteRule.Action action = (changes ? rule.get("action") : Optional.of(rule.require("action", "\"reject\"")))
                .map(value -> value.choice(RouteRule.Action.class))
                .orElse(RouteRule.Action.CONTINUE);
        if (changes && action == RouteRule.Action.REJECT) {
            throw rule.error("action", "this rule changes the routes that it rejects; keep the changes or the action");
        }
        return new RouteRule(name, match, remove, add, transitivity, attachDerived, action);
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
    private static <T> List<T> condition(ConfigTable rule, String key, Function<ConfigValue, T> item) {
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

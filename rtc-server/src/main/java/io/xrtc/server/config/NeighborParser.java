package io.xrtc.server.config;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.community.XxcMode;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Reads a {@code [[neighbor]]} table. {@link RuleParser} reads its rules. */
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
                RestartConfig.read(table),
                table.flag("add-path", true),
                table.flag("add-path-receive", false),
                table.get("add-path-send").map(NeighborParser::addPathSend).orElse(0),
                table.flag("best-per-filter", false),
                table.flag("extended-messages", true),
                xxc(table, families),
                table.get("xxc-mode").map(mode -> mode.choice(XxcMode.class)).orElse(XxcMode.STRIP),
                table.flag("keep-one-time-xxc", false),
                table.flag("strip-non-transitive", false),
                table.get("static-membership").map(list -> list.memberships(speaker.publicAsn())),
                extraRtcFamilies(table, families),
                advertising(table, relation),
                advertisesTargets(table),
                RuleParser.membershipsIn(table),
                RuleParser.membershipsOut(table),
                RuleParser.policyIn(table, codePoints),
                RuleParser.policyOut(table, relation, codePoints),
                limit(table, "max-memberships", 1_000_000),
                limit(table, "max-routes", 20_000_000),
                table.number("memory-weight", 1, 1_000_000, 1),
                table.number("allow-own-as", 0, 255, 0),
                acceptOwn(table, relation),
                table.flag("accept-graceful-shutdown", false),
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

    private static int addPathSend(ConfigValue value) {
        if (value.is("all")) {
            return Integer.MAX_VALUE;
        }
        if (!String.valueOf(value.raw()).strip().matches("\\d+")) {
            throw value.error("add-path-send is \"all\" or a number of paths; leave it out for the best path only");
        }
        return (int) value.number(1, 0xFFFF);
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

    private List<Family> familyList(ConfigValue list) {
        return list.list(names -> FamilyNames.parseList(names, codePoints)).stream()
                .flatMap(List::stream)
                .toList();
    }
}

package io.xrtc.server.config;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.path.Speaker;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the top-level keys and every table but {@code [[neighbor]]}, which {@link NeighborParser} reads. */
final class ConfigParser {
    private static final int MAX_CONNECTIONS = 1_000_000;
    private static final int MAX_BUDGET_MIB = 1 << 22;
    private static final int MAX_END_OF_RIB_WAIT = 60;
    private static final int MIN_TOKEN = 16;
    private static final int MAX_TOKEN = 512;

    private ConfigParser() {}

    static Config read(ConfigTable top) {
        long asn = top.require("asn", "65000").asn();
        int routerId = identifier(top.require("router-id", "\"192.0.2.254\""));
        int clusterId = top.get("cluster-id").map(ConfigParser::identifier).orElse(routerId);
        ConfigTable confederation = top.table("confederation");
        long publicAsn = confederation.isEmpty()
                ? asn
                : confederation.require("id", "64500").asn();
        var speaker = new Speaker(asn, routerId, clusterId, publicAsn);
        CodePoints codePoints = codePoints(top.table("code-points"));
        InetSocketAddress listen = listen(top, "0.0.0.0:179");
        ConfigTable api = top.table("api");
        var parser = new NeighborParser(speaker, members(confederation), codePoints);
        var groups = new NeighborGroups(top, parser, asn, codePoints);
        var sources = new HashMap<AddressRange, NeighborSources>();
        return new Config(
                speaker,
                listen,
                top.number("max-sessions", 1, MAX_CONNECTIONS, 20_000),
                top.number("max-handshakes", 1, MAX_CONNECTIONS, 10_000),
                top.get("memory-budget-mib").stream()
                        .mapToInt(value -> (int) value.number(1, MAX_BUDGET_MIB))
                        .findAny(),
                api(api, listen(api, ApiConfig.DEFAULT_LISTEN), listen),
                codePoints,
                rtc(top.table("rtc")),
                TargetLimitParser.read(top),
                neighbors(top, parser, groups, sources),
                sources,
                BmpConfig.readAll(top),
                top.warnings());
    }

    /** Reads a router or cluster ID, dotted or as one number. */
    private static int identifier(ConfigValue value) {
        if (value.raw() instanceof Long) {
            return (int) value.number(1, 0xFFFF_FFFFL);
        }
        if (value.parsed(Addresses::parse) instanceof Inet4Address address && !address.isAnyLocalAddress()) {
            return ByteBuffer.wrap(address.getAddress()).getInt();
        }
        throw value.error(value.key() + " is an IPv4 address other than 0.0.0.0, such as \"192.0.2.254\"");
    }

    private static InetSocketAddress listen(ConfigTable table, String defaultValue) {
        return table.get("listen")
                .map(value -> value.parsed(Addresses::parseWithPort))
                .orElseGet(() -> Addresses.parseWithPort(defaultValue));
    }

    private static Set<Long> members(ConfigTable confederation) {
        return confederation.get("members").stream()
                .flatMap(list -> list.items().stream())
                .map(ConfigValue::asn)
                .collect(Collectors.toSet());
    }

    /** Sets one number at a time, so that an error is shown at the line that caused it. */
    private static CodePoints codePoints(ConfigTable table) {
        CodePoints defaults = CodePoints.DEFAULT;
        var family = new Family(
                table.number("extra-rtc-afi", 1, 0xFFFF, defaults.extraRtc().afi()),
                table.number("extra-rtc-safi", 1, 254, defaults.extraRtc().safi()));
        int attribute = table.number("xxc-attribute", 1, 255, defaults.xxcAttribute());
        int capability = table.number("xxc-capability", 1, 255, defaults.xxcCapability());
        table.build("extra-rtc-safi", () -> new CodePoints(family, defaults.xxcAttribute(), defaults.xxcCapability()));
        table.build("xxc-attribute", () -> new CodePoints(family, attribute, defaults.xxcCapability()));
        return table.build("xxc-capability", () -> new CodePoints(family, attribute, capability));
    }

    private static RtcConfig rtc(ConfigTable table) {
        return new RtcConfig(
                table.flag("ignore-origin", false),
                table.flag("block-ipv6-targets", false),
                table.number("external-paths", 0, 0xFFFF, 0),
                Duration.ofSeconds(table.number("end-of-rib-wait", 0, MAX_END_OF_RIB_WAIT, MAX_END_OF_RIB_WAIT)),
                table.flag("routes-wait-for-end-of-rib", false));
    }

    private static List<NeighborConfig> neighbors(
            ConfigTable top, NeighborParser parser, NeighborGroups groups, Map<AddressRange, NeighborSources> sources) {
        var neighbors = new ArrayList<NeighborConfig>();
        var tables = new HashMap<AddressRange, ConfigTable>();
        for (ConfigTable own : top.tables("neighbor")) {
            ConfigTable table = groups.resolve(own);
            NeighborConfig neighbor = parser.read(table);
            NeighborSources.of(table).ifPresent(found -> sources.put(neighbor.address(), found));
            ConfigTable earlier = tables.put(neighbor.address(), table);
            if (earlier != null) {
                throw table.error(
                        "address",
                        "neighbor " + neighbor.address() + " is at line " + earlier.line()
                                + " already; keep one of them");
            }
            neighbors.add(neighbor);
        }
        for (NeighborConfig range : neighbors) {
            if (range.password().isPresent() && !range.address().isSingle()) {
                requirePasswordsWithin(range.address(), neighbors, tables);
            }
        }
        return neighbors;
    }

    /** The kernel requires a range's MD5 key of every address in it, unless a longer prefix has its own key. */
    private static void requirePasswordsWithin(
            AddressRange range, List<NeighborConfig> neighbors, Map<AddressRange, ConfigTable> tables) {
        for (NeighborConfig neighbor : neighbors) {
            AddressRange inner = neighbor.address();
            if (neighbor.password().isEmpty() && inner.length() > range.length() && range.contains(inner.first())) {
                throw Objects.requireNonNull(tables.get(inner))
                        .error("address", inner + " lies in " + range + ", which has a password; give it one too");
            }
        }
    }

    private static ApiConfig api(ConfigTable api, InetSocketAddress listen, InetSocketAddress bgp) {
        Optional<Secret> token = api.get("token").map(ConfigParser::token);
        List<String> hosts =
                api.get("hosts").map(value -> value.list(ConfigParser::host)).orElse(List.of());
        Optional<TlsConfig> tls = TlsConfig.read(api);
        if (token.isEmpty() && !listen.getAddress().isLoopbackAddress()) {
            // Report a mistyped "token" as an unknown key, and not as a missing token.
            api.rejectUnknownKeys();
            throw api.error(
                    "listen",
                    "other hosts could reach the API, so it needs a token; set token in [api], or use \"127.0.0.1:"
                            + listen.getPort() + "\"");
        }
        if (token.isEmpty() && !hosts.isEmpty()) {
            throw api.error("hosts", "a request to one of these names needs a token; set token in [api]");
        }
        if (listen.equals(bgp) && listen.getPort() != 0) {
            throw api.error("listen", "BGP listens on " + Addresses.text(bgp) + " already; give the API another port");
        }
        if (tls.isEmpty() && !listen.getAddress().isLoopbackAddress()) {
            api.require("listen", "")
                    .warn("the token would cross the network in the clear; set tls-certificate and tls-key in [api]");
        }
        return new ApiConfig(listen, token, hosts, tls);
    }

    private static Secret token(ConfigValue value) {
        String text = value.text().strip();
        if (text.length() < MIN_TOKEN || text.length() > MAX_TOKEN || !text.matches("\\p{Graph}+")) {
            throw value.error("a token has " + MIN_TOKEN + " to " + MAX_TOKEN
                    + " ASCII characters and no space; \"openssl rand -hex 16\" makes one");
        }
        return new Secret(text);
    }

    private static String host(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        if (!name.matches("[a-z0-9_.-]+")) {
            throw new IllegalArgumentException(
                    "\"" + text + "\" is no host name; write one such as rr1.example.net, with no scheme or port");
        }
        return name;
    }
}

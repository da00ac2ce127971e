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
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The keys that hold for the whole reflector. */
final class TopLevelKeys {
    private static final int MAX_CONNECTIONS = 1_000_000;
    private static final int MAX_END_OF_RIB_WAIT = 60;

    private TopLevelKeys() {}

    static Config read(Table top) {
        long asn = top.require("asn", "65000").asn();
        int routerId = identifier(top.require("router-id", "\"192.0.2.254\""));
        int clusterId = top.get("cluster-id").map(TopLevelKeys::identifier).orElse(routerId);
        Table confederation = top.table("confederation");
        long publicAsn = confederation.isEmpty()
                ? asn
                : confederation.require("id", "64500").asn();
        var speaker = new Speaker(asn, routerId, clusterId, publicAsn);
        CodePoints codePoints = codePoints(top.table("code-points"));
        InetSocketAddress listen = listen(top, "0.0.0.0:179");
        Table api = top.table("api");
        return new Config(
                speaker,
                listen,
                top.number("max-sessions", 1, MAX_CONNECTIONS, 20_000),
                top.number("max-handshakes", 1, MAX_CONNECTIONS, 10_000),
                ApiKeys.read(api, listen(api, ApiConfig.DEFAULT_LISTEN), listen),
                codePoints,
                rtc(top.table("rtc")),
                neighbors(top, new NeighborKeys(speaker, members(confederation), codePoints)),
                top.warnings());
    }

    /** Reads a router or cluster ID, dotted or as one number. */
    private static int identifier(Value value) {
        if (value.raw() instanceof Long) {
            return (int) value.number(1, 0xFFFF_FFFFL);
        }
        if (value.parsed(Addresses::parse) instanceof Inet4Address address && !address.isAnyLocalAddress()) {
            return ByteBuffer.wrap(address.getAddress()).getInt();
        }
        throw value.error(value.key() + " is an IPv4 address other than 0.0.0.0, such as \"192.0.2.254\"");
    }

    private static InetSocketAddress listen(Table table, String otherwise) {
        return table.get("listen")
                .map(value -> value.parsed(Addresses::parseWithPort))
                .orElseGet(() -> Addresses.parseWithPort(otherwise));
    }

    private static Set<Long> members(Table confederation) {
        return confederation.get("members").stream()
                .flatMap(list -> list.items().stream())
                .map(Value::asn)
                .collect(Collectors.toSet());
    }

    /** Sets one number at a time, so that a refusal is shown at the line that caused it. */
    private static CodePoints codePoints(Table table) {
        CodePoints usual = CodePoints.DEFAULT;
        var family = new Family(
                table.number("extra-rtc-afi", 1, 0xFFFF, usual.extraRtc().afi()),
                table.number("extra-rtc-safi", 1, 254, usual.extraRtc().safi()));
        int attribute = table.number("xxc-attribute", 1, 255, usual.xxcAttribute());
        int capability = table.number("xxc-capability", 1, 255, usual.xxcCapability());
        table.build("extra-rtc-safi", () -> new CodePoints(family, usual.xxcAttribute(), usual.xxcCapability()));
        table.build("xxc-attribute", () -> new CodePoints(family, attribute, usual.xxcCapability()));
        return table.build("xxc-capability", () -> new CodePoints(family, attribute, capability));
    }

    private static RtcConfig rtc(Table table) {
        return new RtcConfig(
                table.flag("ignore-origin", false),
                table.flag("block-ipv6-targets", false),
                table.number("external-paths", 0, 0xFFFF, 0),
                Duration.ofSeconds(table.number("end-of-rib-wait", 0, MAX_END_OF_RIB_WAIT, MAX_END_OF_RIB_WAIT)),
                table.flag("routes-wait-for-end-of-rib", false));
    }

    private static List<NeighborConfig> neighbors(Table top, NeighborKeys keys) {
        var neighbors = new ArrayList<NeighborConfig>();
        var tables = new HashMap<AddressRange, Table>();
        for (Table table : top.tables("neighbor")) {
            NeighborConfig neighbor = keys.read(table);
            Table earlier = tables.put(neighbor.address(), table);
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

    /** The kernel asks the whole range for its key, and knows no exception but another key. */
    private static void requirePasswordsWithin(
            AddressRange range, List<NeighborConfig> neighbors, Map<AddressRange, Table> tables) {
        for (NeighborConfig neighbor : neighbors) {
            AddressRange inner = neighbor.address();
            if (neighbor.password().isEmpty() && inner.length() > range.length() && range.contains(inner.first())) {
                throw Objects.requireNonNull(tables.get(inner))
                        .error("address", inner + " lies in " + range + ", which has a password; give it one too");
            }
        }
    }
}

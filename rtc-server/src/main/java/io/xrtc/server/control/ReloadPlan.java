package io.xrtc.server.control;

import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.session.OpenNegotiation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The changes that a reload makes. The first three lists name {@code [[neighbor]]} tables by their address, and the
 * others peers.
 *
 * @param reset the peers whose session ends, and may then begin again
 * @param updated the peers whose session goes on under new settings
 * @param warnings those of the new config
 */
public record ReloadPlan(
        List<String> added,
        List<String> removed,
        List<String> changed,
        List<String> reset,
        List<String> updated,
        List<String> warnings) {

    /** An older server's answer has no warnings. */
    public ReloadPlan {
        warnings = Objects.requireNonNullElse(warnings, List.of());
    }

    public ReloadPlan(
            List<String> added, List<String> removed, List<String> changed, List<String> reset, List<String> updated) {
        this(added, removed, changed, reset, updated, List.of());
    }

    public ReloadPlan withWarnings(List<String> others) {
        return new ReloadPlan(added, removed, changed, reset, updated, others);
    }

    /**
     * Compares two configs, given the peers with their current settings.
     *
     * @throws RefusedException if they differ in what only a restart can change
     */
    static ReloadPlan between(Config old, Config next, List<NeighborSnapshot> peers) {
        checkNoRestartNeeded(old, next);
        Map<AddressRange, NeighborConfig> before = byAddress(old);
        Map<AddressRange, NeighborConfig> after = byAddress(next);
        List<String> reset = new ArrayList<>();
        List<String> updated = new ArrayList<>();
        for (NeighborSnapshot peer : peers) {
            next.neighborFor(peer.address())
                    .filter(settings -> peer.isUp() && !settings.equals(peer.settings()))
                    .ifPresent(settings -> (survives(peer, next, settings) ? updated : reset).add(peer.toString()));
        }
        return new ReloadPlan(
                        names(after, address -> !before.containsKey(address)),
                        names(before, address -> !after.containsKey(address)),
                        names(
                                after,
                                address -> before.containsKey(address)
                                        && !before.get(address).equals(after.get(address))),
                        reset,
                        updated)
                .withWarnings(next.warnings());
    }

    private static boolean survives(NeighborSnapshot peer, Config config, NeighborConfig next) {
        return !OpenNegotiation.needsReset(config, peer.settings(), next) && peer.survives(next);
    }

    /** These settings need a restart: the bound sockets and every stored path and filter key depend on them. */
    private static void checkNoRestartNeeded(Config old, Config next) {
        Map<String, Function<Config, Object>> fixed = new LinkedHashMap<>();
        fixed.put("asn", config -> config.speaker().asn());
        fixed.put("router-id", config -> config.speaker().routerId());
        fixed.put("cluster-id", config -> config.speaker().clusterId());
        fixed.put("the id of [confederation]", config -> config.speaker().publicAsn());
        fixed.put("listen", Config::listen);
        fixed.put("the listen of [api]", config -> config.api().listen());
        fixed.put("[code-points]", Config::codePoints);
        fixed.put("[rtc]", Config::rtc);
        fixed.forEach((name, setting) -> {
            if (!setting.apply(old).equals(setting.apply(next))) {
                throw new RefusedException("a change of " + name + " needs a restart");
            }
        });
    }

    private static Map<AddressRange, NeighborConfig> byAddress(Config config) {
        Map<AddressRange, NeighborConfig> neighbors = new LinkedHashMap<>();
        config.neighbors().forEach(neighbor -> neighbors.put(neighbor.address(), neighbor));
        return neighbors;
    }

    private static List<String> names(Map<AddressRange, NeighborConfig> neighbors, Predicate<AddressRange> which) {
        return neighbors.keySet().stream()
                .filter(which)
                .map(AddressRange::toString)
                .toList();
    }
}

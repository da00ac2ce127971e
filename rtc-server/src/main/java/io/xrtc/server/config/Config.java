package io.xrtc.server.config;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.policy.TargetLimits;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * All settings of a reflector.
 *
 * @param listen where it accepts BGP connections; port 0 is any free port
 * @param maxSessions how many sessions may be established at once
 * @param maxHandshakes how many accepted connections may be in OpenSent or OpenConfirm at once
 * @param memoryBudgetMib what all neighbors together may take; if empty, a part of the heap
 * @param sources where the values come from, for each neighbor that is in a group
 * @param bmp the monitoring stations
 * @param warnings a line for each text that is valid but likely a mistake, starting with its file and line
 */
public record Config(
        Speaker speaker,
        InetSocketAddress listen,
        int maxSessions,
        int maxHandshakes,
        OptionalInt memoryBudgetMib,
        ApiConfig api,
        CodePoints codePoints,
        RtcConfig rtc,
        TargetLimits targetLimits,
        List<NeighborConfig> neighbors,
        Map<AddressRange, NeighborSources> sources,
        List<BmpConfig> bmp,
        List<String> warnings) {

    public Config {
        neighbors = List.copyOf(neighbors);
        sources = Map.copyOf(sources);
        bmp = List.copyOf(bmp);
        warnings = List.copyOf(warnings);
    }

    /** Returns the most specific neighbor that covers the address. */
    public Optional<NeighborConfig> neighborFor(InetAddress address) {
        NeighborConfig best = null;
        for (NeighborConfig neighbor : neighbors) {
            AddressRange range = neighbor.address();
            if (range.contains(address)
                    && (best == null || range.length() > best.address().length())) {
                best = neighbor;
            }
        }
        return Optional.ofNullable(best);
    }
}

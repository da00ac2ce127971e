package io.xrtc.bench.soak;

import static java.util.Comparator.comparing;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The paths that the reflector should hold, and which of them a PE should be sent. A list for each VPN, and a scan. */
final class RouteModel {
    /** RFC 9494 4.4, then RFC 4271 9.1.2.2: the MED and the router ID. The path ID comes last. */
    private static final Comparator<VpnPath> PREFERENCE = comparing(VpnPath::stale)
            .thenComparingInt(VpnPath::metric)
            .thenComparingInt(VpnPath::source)
            .thenComparingInt(VpnPath::slot);

    private final Map<Integer, List<VpnPath>> ranked = new HashMap<>();

    /** Returns the paths of a VPN, the best first. */
    List<VpnPath> paths(int vpn) {
        return ranked.getOrDefault(vpn, List.of());
    }

    List<VpnPath> pathsFrom(int source) {
        return ranked.values().stream()
                .flatMap(List::stream)
                .filter(path -> path.source() == source)
                .toList();
    }

    void put(VpnPath path) {
        Stream<VpnPath> paths = Stream.concat(others(path), Stream.of(path));
        ranked.put(path.vpn(), paths.sorted(PREFERENCE).toList());
    }

    void remove(VpnPath path) {
        ranked.put(path.vpn(), others(path).toList());
    }

    /** Returns the paths that a PE with memberships in these targets should hold, of some that are ranked. */
    static List<VpnPath> selected(List<VpnPath> paths, PeProfile pe, Set<Integer> targets) {
        return paths.stream()
                .limit(pe.selection() == PeProfile.Selection.BEST ? 1 : paths.size())
                .filter(path -> permits(pe, targets, path))
                .limit(pe.selection().limit)
                .toList();
    }

    static boolean permits(PeProfile pe, Set<Integer> targets, VpnPath path) {
        boolean askedFor = switch (pe.form()) {
            case UNFILTERED -> true;
            case RTC -> targets.contains(path.target());
            case EXTRA_RTC -> targets.contains(path.extraTarget());
        };
        return askedFor
                && path.source() != pe.number()
                && (!path.stale() || pe.restart() == PeProfile.Restart.LONG_LIVED);
    }

    private Stream<VpnPath> others(VpnPath path) {
        return paths(path.vpn()).stream().filter(each -> each.source() != path.source() || each.slot() != path.slot());
    }
}

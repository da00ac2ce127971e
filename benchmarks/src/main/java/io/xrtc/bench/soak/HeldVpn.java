package io.xrtc.bench.soak;

import static io.xrtc.bench.load.VpnTable.ROUTES_PER_VPN;

import io.xrtc.bench.load.RunFailed;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The routes of one VPN that one PE holds, and those that it should. While a step changes the VPN, the PE may be sent any
 * path that it asks for, as the reflector passes from one state to the next. Otherwise any change is a fault.
 */
final class HeldVpn {
    private record Name(int index, int pathId) {}

    private final PeProfile pe;
    private final int vpn;
    private final Map<Name, VpnPath> held = new HashMap<>();
    private final int[] pathsOfRoute = new int[ROUTES_PER_VPN];

    /** What it keeps from before the reflector's restart, and has not been sent again. */
    private final Set<Name> kept = new HashSet<>();

    private List<VpnPath> paths = List.of();
    private Set<Integer> targets = Set.of();
    private List<VpnPath> expected = List.of();
    private Set<VpnPath> admissible = Set.of();
    private boolean relearning;
    private boolean mayWithdraw;
    private boolean mayLoseRoutes;
    private boolean exact = true;

    HeldVpn(PeProfile pe, int vpn) {
        this.pe = pe;
        this.vpn = vpn;
    }

    /** Begins a step that leads to these ranked paths, and to memberships in these of the VPN's targets. */
    void expect(List<VpnPath> nextPaths, Set<Integer> nextTargets) {
        boolean changes = relearning || !nextPaths.equals(paths) || !nextTargets.equals(targets);
        Set<Integer> eitherTargets = new HashSet<>(targets);
        eitherTargets.addAll(nextTargets);
        expected = RouteModel.selected(nextPaths, pe, nextTargets);
        admissible = new HashSet<>(expected);
        if (changes) {
            admissible.addAll(paths);
            admissible.addAll(nextPaths);
            admissible.removeIf(path -> !RouteModel.permits(pe, eitherTargets, path));
            exact = false;
        }
        mayWithdraw = changes;
        mayLoseRoutes = kept.isEmpty() || expected.isEmpty();
        relearning = false;
        paths = nextPaths;
        targets = nextTargets;
    }

    /** The reflector is gone, and will learn every path anew, so any may be the best for a moment. */
    void keep() {
        kept.addAll(held.keySet());
        relearning = true;
    }

    /** RFC 4724 4.2: at the End-of-RIB, what was not sent again goes. */
    void dropKept() {
        List.copyOf(kept).forEach(this::remove);
    }

    void clear() {
        List.copyOf(held.keySet()).forEach(this::forget);
    }

    void announce(int index, int pathId, VpnPath path) {
        if (!admissible.contains(path)) {
            throw new RunFailed("got route " + index + " by " + path + ", and should hold " + expected);
        }
        var name = new Name(index, pathId);
        kept.remove(name);
        pathsOfRoute[index] += held.put(name, path) == null ? 1 : 0;
        exact = false;
    }

    /** The withdrawal of a path that the PE does not hold is needless, but not wrong. */
    void withdraw(int index, int pathId) {
        var name = new Name(index, pathId);
        if (held.containsKey(name) && !mayWithdraw) {
            throw new RunFailed("had route " + index + " by " + held.get(name) + " withdrawn, though nothing changed");
        }
        remove(name);
    }

    /** Tells whether it holds each expected path to each route once, and nothing else. */
    boolean isExact() {
        if (!exact && kept.isEmpty() && held.size() == expected.size() * ROUTES_PER_VPN) {
            var seen = new BitSet();
            held.forEach((name, path) -> {
                if (expected.contains(path)) {
                    seen.set(expected.indexOf(path) * ROUTES_PER_VPN + name.index);
                }
            });
            exact = seen.cardinality() == held.size();
        }
        return exact;
    }

    private void remove(Name name) {
        if (forget(name) && pathsOfRoute[name.index] == 0 && !mayLoseRoutes) {
            throw new RunFailed("lost route " + name.index + " of VPN " + vpn + " in the reflector's restart");
        }
    }

    private boolean forget(Name name) {
        kept.remove(name);
        if (held.remove(name) == null) {
            return false;
        }
        pathsOfRoute[name.index]--;
        exact = false;
        return true;
    }

    @Override
    public String toString() {
        return "%d paths in VPN %d, %d of them from before a restart, by %s; it should hold %s"
                .formatted(held.size(), vpn, kept.size(), Set.copyOf(held.values()), expected);
    }
}

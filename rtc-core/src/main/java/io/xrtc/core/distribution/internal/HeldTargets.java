package io.xrtc.core.distribution.internal;

import io.xrtc.core.Membership;
import io.xrtc.core.Route;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.ObjIntConsumer;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectIntHashMap;

/** The targets that the held routes carry, each as the membership that would draw such a route. */
final class HeldTargets {
    private final long localAs;
    private final TargetDamping damping;

    /** For each, the number of route groups that carry it, and one more while its withdrawal is delayed. */
    private final ObjectIntHashMap<Membership> groups = new ObjectIntHashMap<>();

    /** Those that have come or gone since the last flush. One that has done both is not among them. */
    private Set<Membership> changed = new LinkedHashSet<>();

    HeldTargets(long localAs, LongSupplier nanoClock) {
        this.damping = new TargetDamping(nanoClock);
        this.localAs = localAs;
    }

    /** Counts a group of routes in or out. */
    void count(Route route, int change) {
        if (route.family().isVpn()) {
            for (ExtendedCommunity community : route.communities().extended()) {
                if (community.isRouteTarget()) {
                    count(Membership.rtc(localAs, community), change);
                }
            }
        }
        if (route.originAs() != Route.NO_ORIGIN) {
            for (Xxc xxc : route.communities().extra()) {
                if (xxc.isRouteTarget()) {
                    count(Membership.extraRtc(route.family(), route.originAs(), xxc), change);
                }
            }
        }
    }

    long nanosToNextFlush() {
        return changed.isEmpty() ? damping.nanosToNextRelease() : 0;
    }

    /** Gives the listener 1 with each target that has come, and -1 with each that has gone. */
    void flush(ObjIntConsumer<Membership> listener) {
        for (Membership target : changed.isEmpty() ? List.<Membership>of() : List.copyOf(changed)) {
            if (!groups.containsKey(target) && damping.delays(target)) {
                count(target, 1);
            }
        }
        damping.release(target -> count(target, -1));
        if (!changed.isEmpty()) {
            changed.forEach(target -> listener.accept(target, groups.containsKey(target) ? 1 : -1));
            changed = new LinkedHashSet<>();
        }
    }

    /** Calls the action for each target that was held at the last flush. */
    void forEachFlushed(Consumer<Membership> action) {
        groups.keysView().reject(changed::contains).forEach(action);
        changed.stream().filter(target -> !groups.containsKey(target)).forEach(action);
    }

    private void count(Membership target, int change) {
        int carriers = groups.addToValue(target, change);
        if (carriers == 0) {
            groups.remove(target);
        }
        boolean cameOrWent = carriers == 0 || carriers == change;
        if (cameOrWent && !changed.remove(target)) {
            changed.add(target);
        }
    }
}

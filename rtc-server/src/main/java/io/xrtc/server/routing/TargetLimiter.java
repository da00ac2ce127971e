package io.xrtc.server.routing;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.community.Community;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.history.DropReason;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.rib.TargetCounts.TargetCount;
import io.xrtc.server.rib.TimerQueue;
import io.xrtc.server.session.Session;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Holds one session's routes to the limits of their targets, and asks for the refused ones again once there is room.
 *
 * <p>A refresh cannot loop. It needs a refusal by a target that has room now, and it forgets that refusal. A route that
 * is refused again has found its target full again.
 */
final class TargetLimiter {
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(2);

    /** A route that flaps in a full VPN makes room each time, and a refresh costs the neighbor a whole family. */
    private static final Duration REFRESH_INTERVAL = Duration.ofSeconds(30);

    private final Rib rib;
    private final Session session;
    private final SessionErrors errors;
    private final Consumer<NlriList> withdraw;
    private final Consumer<Family> requestRefresh;
    private RefusedRoutes<FullTarget> refused = new RefusedRoutes<>();
    private TimerQueue.@Nullable Timer timer;

    /** A refused route still replaces the neighbor's earlier path, and so is given to {@code withdraw}. */
    TargetLimiter(Rib rib, UpdateReceiver receiver, Consumer<NlriList> withdraw, Consumer<Family> requestRefresh) {
        this.rib = rib;
        this.session = receiver.session;
        this.errors = receiver.errors;
        this.withdraw = withdraw;
        this.requestRefresh = requestRefresh;
    }

    /** Returns those of the routes that there is room for, or null if there are none. */
    @Nullable
    NlriList admit(NlriList nlri, Route route) {
        List<TargetCount> targets = rib.targetCounts().of(route);
        NlriList admitted =
                targets.isEmpty() || staysBelowWarning(targets, nlri.count()) ? nlri : admitEach(nlri, targets);
        if (admitted != null) {
            refused.remove(admitted);
        }
        return admitted;
    }

    RefusedRoutes<FullTarget> refused() {
        return refused;
    }

    void close() {
        if (timer != null) {
            rib.timers().cancel(timer);
        }
        refused = new RefusedRoutes<>();
    }

    private static boolean staysBelowWarning(List<TargetCount> targets, int more) {
        return targets.stream()
                .allMatch(each -> each.paths() + more < each.limit().warnAt());
    }

    private @Nullable NlriList admitEach(NlriList nlri, List<TargetCount> targets) {
        long[] paths = targets.stream().mapToLong(TargetCount::paths).toArray();
        IntFunction<List<Community>> replaced = rib.replacedCommunities(session.remoteAddress(), nlri);
        Map<Optional<TargetCount>, NlriList> byFullTarget =
                NlriPartition.of(nlri, at -> reserve(targets, paths, replaced.apply(at)));
        for (int i = 0; i < paths.length; i++) {
            TargetCount count = targets.get(i);
            if (count.paths() < count.limit().warnAt()
                    && paths[i] >= count.limit().warnAt()) {
                rib.targetLimitLog().warningLevelReached(count.target(), paths[i], count.limit());
                errors.targetLimit(count.target() + " nears its limit of "
                        + Plural.of(count.limit().maxRoutes(), "route"));
            }
        }
        byFullTarget.forEach((full, routes) -> full.ifPresent(count -> {
            withdraw.accept(routes);
            refuse(routes, count);
        }));
        return byFullTarget.get(Optional.<TargetCount>empty());
    }

    /** Counts one route toward each target that the path which it replaces lacks; or returns one that is full. */
    private static Optional<TargetCount> reserve(List<TargetCount> targets, long[] paths, List<Community> replaced) {
        for (int i = 0; i < paths.length; i++) {
            TargetCount count = targets.get(i);
            if (paths[i] >= count.limit().maxRoutes() && !replaced.contains(count.target())) {
                return Optional.of(count);
            }
        }
        for (int i = 0; i < paths.length; i++) {
            paths[i] += replaced.contains(targets.get(i).target()) ? 0 : 1;
        }
        return Optional.empty();
    }

    private void refuse(NlriList routes, TargetCount full) {
        String cause =
                full.target() + " is at its limit of " + Plural.of(full.limit().maxRoutes(), "route");
        errors.count(DropReason.TARGET_LIMIT, cause, routes.count());
        errors.targetLimit("routes are refused, as " + cause);
        refused.add(routes, new FullTarget(full.target(), routes.family()));
        rib.targetLimitLog()
                .refused(
                        full.target(),
                        full.limit(),
                        () -> routes.names().findFirst().orElseThrow() + " from "
                                + Addresses.text(session.remoteAddress()) + "; \"rtc audit\" counts the others");
        if (!session.negotiated().routeRefresh()) {
            errors.log("has routes over a target's limit, and offers no route refresh; reset it once there is room");
        } else if (timer == null) {
            timer = rib.timers().after(CHECK_INTERVAL, this::refreshIfRoom);
        }
    }

    private void refreshIfRoom() {
        List<Family> families = refused.forget(full -> !rib.targetCounts().isFull(full.target())).stream()
                .map(FullTarget::family)
                .distinct()
                .toList();
        families.forEach(requestRefresh);
        timer = refused.isEmpty() && families.isEmpty()
                ? null
                : rib.timers().after(families.isEmpty() ? CHECK_INTERVAL : REFRESH_INTERVAL, this::refreshIfRoom);
    }
}

package io.xrtc.server.query;

import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.rib.DecisionProcess;
import io.xrtc.server.rib.DecisionProcess.Step;
import io.xrtc.server.rib.RoutePath;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Why a path is not the best. The decision process names the step; this adds the values that it compared.
 *
 * @param step such as {@code local-pref}
 * @param to the peer that sent the path which beat it: the best one, except at the MED, where it may be a third
 */
public record Loss(String step, String to, String cause) {
    /** Returns null for the best of the ranked paths. */
    static @Nullable Loss of(RoutePath path, List<RoutePath> ranked) {
        return path.lostAt()
                .map(step -> {
                    RoutePath winner = step == Step.MED ? DecisionProcess.winnerByMed(path, ranked) : ranked.get(0);
                    return new Loss(
                            step.name().toLowerCase(Locale.ROOT).replace('_', '-'),
                            Addresses.text(winner.set().from()),
                            cause(step, path, winner));
                })
                .orElse(null);
    }

    private static String cause(Step step, RoutePath path, RoutePath winner) {
        Function<Function<RoutePath, Object>, String> values =
                value -> value.apply(path) + " against " + value.apply(winner);
        return switch (step) {
            case LONG_LIVED_STALE -> "it is long-lived stale";
            case MAC_MOBILITY ->
                "its MAC mobility is lower, "
                        + values.apply(each -> DecisionProcess.describeMobility(attributes(each)));
            case LOCAL_PREF ->
                "its local preference is lower, "
                        + values.apply(each -> attributes(each).localPref());
            case ACCEPT_OWN -> "it lacks ACCEPT_OWN";
            case AIGP ->
                "its AIGP metric is worse, "
                        + values.apply(each -> Objects.toString(PathDetail.aigp(attributes(each)), "none"));
            case AS_PATH_LENGTH ->
                "its AS path is longer, "
                        + values.apply(each -> attributes(each).asPath().length());
            case ORIGIN -> "its origin is worse, " + values.apply(each -> PathDetail.origin(attributes(each)));
            case MED ->
                "its MED is higher, " + values.apply(each -> attributes(each).med());
            case EXTERNAL -> "it came over iBGP, and the other over eBGP";
            case ROUTER_ID ->
                "its originator's router ID is higher, "
                        + values.apply(each -> Addresses.dotted(DecisionProcess.originator(each.set())));
            case CLUSTER_LIST_LENGTH ->
                "its cluster list is longer, "
                        + values.apply(each -> attributes(each).clusterList().length);
            case NEIGHBOR_ADDRESS -> "all else is equal, and its peer's address is higher";
            case PATH_ID ->
                "all else is equal, and its path ID is higher, "
                        + values.apply(each -> Integer.toUnsignedLong(each.pathId()));
        };
    }

    private static PathAttributes attributes(RoutePath path) {
        return path.set().attributes();
    }
}

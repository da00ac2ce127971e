package io.xrtc.server.query;

import io.xrtc.bgp.wire.NlriText;
import io.xrtc.core.Route;
import io.xrtc.core.community.Community;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.policy.LargeCommunity;
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.StandardCommunity;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.RoutePath;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One path of a route as it is in the Adj-RIB-In: after inbound policy, and before outbound policy.
 *
 * @param from the peer that sent it
 * @param originAs what Extra RTC matches on; null if the AS path ends in an AS_SET
 * @param lost null for the best path
 * @param detail null unless it is asked for
 */
public record PathView(
        String route,
        String family,
        String from,
        boolean best,
        String nextHop,
        String asPath,
        @Nullable Long originAs,
        List<String> communities,
        @Nullable Loss lost,
        @Nullable PathDetail detail) {

    /** Takes one of the ranked paths of a destination. */
    static PathView of(RoutePath path, List<RoutePath> ranked, CommunityAttributes codec, boolean detail) {
        AttributeSet set = path.set();
        Route route = set.route();
        RouteCommunities tags = codec.readAll(set.attributes(), route.communities());
        return new PathView(
                path.name(),
                route.family().toString(),
                Addresses.text(set.from()),
                path.isBest(),
                NlriText.nextHop(set.attributes().nextHop()),
                set.attributes().asPath().toString(),
                originOf(route),
                Stream.of(
                                tags.extended().all().stream().map(Community::toString),
                                tags.standard().stream().map(StandardCommunity::text),
                                tags.large().stream().map(LargeCommunity::toString))
                        .flatMap(texts -> texts)
                        .toList(),
                Loss.of(path, ranked),
                detail ? PathDetail.of(path) : null);
    }

    static @Nullable Long originOf(Route route) {
        return route.originAs() == Route.NO_ORIGIN ? null : route.originAs();
    }
}

package io.xrtc.server.query;

import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.policy.RouteRule;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.NeighborSnapshot;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the paths that we hold and a changed {@code policy-in} would reject. A path is stored as the running policy left
 * it, so rules that match on communities can be tried only where that policy changes none.
 */
final class ImportPreview {
    private final Map<InetAddress, RoutePolicy> changed = new HashMap<>();
    private final CommunityAttributes codec;

    ImportPreview(List<NeighborSnapshot> peers, Map<InetAddress, NeighborConfig> next, CommunityAttributes codec) {
        this.codec = codec;
        for (NeighborSnapshot peer : peers) {
            RoutePolicy running = peer.settings().policyIn();
            RoutePolicy policy =
                    next.getOrDefault(peer.address(), peer.settings()).policyIn();
            if (!policy.equals(running)
                    && (running.rules().stream().noneMatch(RouteRule::changesCommunities)
                            || policy.rules().stream()
                                    .allMatch(rule -> rule.match().isEmpty()))) {
                changed.put(peer.address(), policy);
            }
        }
    }

    boolean isEmpty() {
        return changed.isEmpty();
    }

    boolean rejects(RoutePath path) {
        RoutePolicy policy = changed.get(path.set().from());
        if (policy == null) {
            return false;
        }
        PathAttributes attributes = path.set().attributes();
        RouteCommunities communities =
                codec.readAll(attributes, path.set().route().communities());
        return policy.forNlri(path.family(), path.nlri(), 0).apply(path.family(), attributes, communities)
                instanceof RoutePolicy.Result.RejectedRoute;
    }
}

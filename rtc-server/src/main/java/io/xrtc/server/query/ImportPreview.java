package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.policy.CommunityAttributes;
import io.xrtc.server.policy.GracefulShutdown;
import io.xrtc.server.policy.RouteCommunities;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.policy.RouteRule;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.NlriSample;
import io.xrtc.server.routing.NeighborSnapshot;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What would become of the paths that we hold under another config. A path is stored as the running {@code policy-in}
 * left it, so rules that match on communities can be tried only where that policy changes none.
 */
final class ImportPreview {
    private final Set<InetAddress> leaving = new HashSet<>();
    private final Map<InetAddress, NeighborConfig> changed = new HashMap<>();
    private final CommunityAttributes codec;

    ImportPreview(List<NeighborSnapshot> peers, Config next) {
        this.codec = new CommunityAttributes(next.codePoints().xxcAttribute());
        for (NeighborSnapshot peer : peers) {
            NeighborConfig settings = next.neighborFor(peer.address()).orElse(null);
            if (settings == null) {
                leaving.add(peer.address());
            } else if (differ(peer.settings(), settings)
                    && canFollow(peer.settings().policyIn(), settings.policyIn())) {
                changed.put(peer.address(), settings);
            }
        }
    }

    Stream<RoutePolicy> policies() {
        return changed.values().stream().map(NeighborConfig::policyIn);
    }

    /** Returns a path as it would be stored, or null if it would go. */
    @Nullable
    AttributeSet apply(AttributeSet path, NlriSample nlri) {
        NeighborConfig settings = changed.get(path.from());
        if (settings == null) {
            return leaving.contains(path.from()) ? null : path;
        }
        Family family = path.route().family();
        RouteCommunities held = codec.readAll(path.attributes(), path.route().communities());
        if (!(nlri.rulesOf(settings.policyIn(), family).apply(family, path.attributes(), held)
                instanceof RoutePolicy.Result.AcceptedRoute accepted)) {
            return null;
        }
        try {
            PathAttributes edited = accepted.metrics().writeTo(codec.write(path.attributes(), accepted.communities()));
            return path.edited(
                    settings.acceptGracefulShutdown() ? GracefulShutdown.lowerIfTagged(edited) : edited,
                    accepted.communities().extended());
        } catch (IllegalArgumentException overflow) {
            return null;
        }
    }

    private static boolean differ(NeighborConfig running, NeighborConfig next) {
        return !running.policyIn().equals(next.policyIn())
                || running.acceptGracefulShutdown() != next.acceptGracefulShutdown();
    }

    private static boolean canFollow(RoutePolicy running, RoutePolicy next) {
        return running.rules().stream().noneMatch(RouteRule::changesCommunities)
                || next.rules().stream().allMatch(rule -> rule.match().isEmpty());
    }
}

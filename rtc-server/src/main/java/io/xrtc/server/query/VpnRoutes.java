package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityRange;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.policy.NlriConditions;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.NlriSample;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The routes of one VPN, counted in one walk of the Loc-RIB. The routing thread only copies a slice at a time, and what
 * is kept follows the VPN's attribute sets, not its routes.
 */
final class VpnRoutes {
    private static final Pattern LENGTH_ZERO = Pattern.compile("/0(?!\\d)");

    /** What one peer sends. */
    static final class SentRoutes {
        final Set<Family> families = new HashSet<>();
        long paths;
        long best;

        @Nullable
        String defaultRoute;
    }

    /**
     * Destinations of which every peer is sent all or none.
     *
     * @param ranked the attributes of their paths, the best first
     * @param example the name of one
     */
    record RouteKind(List<AttributeSet> ranked, NlriSample nlri, String example, long routes) {
        private RouteKind plus(RouteKind more) {
            return new RouteKind(ranked, nlri, example, routes + more.routes);
        }
    }

    /** One attribute set may be copied several times in a walk, so kinds are told apart by value. */
    private record PathKey(InetAddress from, Family family, PathAttributes attributes, NlriSample nlri) {}

    final Map<InetAddress, SentRoutes> senders = new HashMap<>();

    /** The senders of each target that is one slip away from the VPN's. */
    final Map<Community, Set<InetAddress>> similar = new HashMap<>();

    private final Map<List<PathKey>, RouteKind> kinds = new HashMap<>();
    private final CommunityRange target;
    private final Set<Community> typos;
    private final List<NlriConditions> conditions;

    // Neighboring paths mostly share their attributes.
    private @Nullable AttributeSet latest;
    private boolean latestIsInVpn;

    /** The conditions are those by which the peers' outbound policies tell one NLRI from another. */
    VpnRoutes(Routing routing, CommunityRange target, Set<Community> typos, List<NlriConditions> conditions) {
        this.target = target;
        this.typos = typos;
        this.conditions = conditions;
        RibWalk walk = routing.ask(reflector -> reflector.walk(any -> true));
        while (!walk.isDone()) {
            List<RoutePath> slice = routing.ask(reflector -> walk.paths());
            int start = 0;
            for (int end = 1; end <= slice.size(); end++) {
                if (end == slice.size() || slice.get(end).isBest()) {
                    addDestination(slice.subList(start, end));
                    start = end;
                }
            }
        }
    }

    Collection<RouteKind> kinds() {
        return kinds.values();
    }

    boolean carriesTarget(Route route) {
        return route.communities().all().stream()
                .anyMatch(each -> CommunityBits.canBeAskedFor(each) && target.matches(each));
    }

    private void addDestination(List<RoutePath> paths) {
        String name = null;
        for (RoutePath path : paths) {
            if (isInVpn(path.set())) {
                name = path.name();
                SentRoutes sent = senders.computeIfAbsent(path.set().from(), first -> new SentRoutes());
                sent.families.add(path.family());
                sent.paths++;
                sent.best += path.isBest() ? 1 : 0;
                if (sent.defaultRoute == null && LENGTH_ZERO.matcher(name).find()) {
                    sent.defaultRoute = name;
                }
            }
        }
        if (name != null) {
            NlriSample nlri = NlriSample.of(paths.get(0), conditions);
            List<AttributeSet> ranked = paths.stream().map(RoutePath::set).toList();
            List<PathKey> key = ranked.stream()
                    .map(set -> new PathKey(set.from(), set.route().family(), set.attributes(), nlri))
                    .toList();
            kinds.merge(key, new RouteKind(ranked, nlri, name, 1), RouteKind::plus);
        }
    }

    private boolean isInVpn(AttributeSet set) {
        if (!set.equals(latest)) {
            latest = set;
            latestIsInVpn = carriesTarget(set.route());
            if (!latestIsInVpn) {
                set.route().communities().all().stream()
                        .filter(typos::contains)
                        .forEach(other -> similar.computeIfAbsent(other, first -> new HashSet<>())
                                .add(set.from()));
            }
        }
        return latestIsInVpn;
    }
}

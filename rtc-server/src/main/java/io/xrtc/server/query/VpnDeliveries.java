package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Peer;
import io.xrtc.core.PeerSet;
import io.xrtc.core.Route;
import io.xrtc.server.query.VpnRoutes.RouteKind;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.UpdateGroup;
import io.xrtc.server.routing.NeighborSnapshot;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Counts the routes of a VPN that each peer gets, by the filters of one snapshot and the rules of its update group. */
final class VpnDeliveries {
    /** What one peer gets and lacks. An example is empty while its count is 0. */
    static final class Delivery {
        final NeighborSnapshot peer;
        private final UpdateGroup rules;
        private final Set<Family> families;
        long routes;
        long hidden;
        long withheld;
        String hiddenExample = "";
        String withheldExample = "";

        private Delivery(NeighborSnapshot peer) {
            this.peer = peer;
            this.rules = peer.updateGroup();
            this.families = peer.isUp() ? peer.families() : Set.of();
        }
    }

    private final FilterSnapshot current;
    private final Map<Peer, Delivery> deliveries = new HashMap<>();
    private final Map<Route, PeerSet> audiences = new HashMap<>();

    VpnDeliveries(FilterSnapshot current, VpnRoutes vpn) {
        this.current = current;
        current.peers().forEach(peer -> deliveries.put(peer.peer(), new Delivery(peer)));
        vpn.kinds().forEach(kind -> {
            List<AttributeSet> inVpn = kind.ranked().stream()
                    .filter(set -> vpn.carriesTarget(set.route()))
                    .toList();
            Set<Peer> interested = new HashSet<>();
            inVpn.forEach(set -> audience(set).forEach(interested::add));
            interested.stream()
                    .map(deliveries::get)
                    .filter(Objects::nonNull)
                    .forEach(delivery -> add(delivery, kind, inVpn));
        });
    }

    Delivery to(NeighborSnapshot peer) {
        return Objects.requireNonNull(deliveries.get(peer.peer()));
    }

    private void add(Delivery to, RouteKind kind, List<AttributeSet> inVpn) {
        AttributeSet best = kind.ranked().get(0);
        boolean perFilter = to.rules.pathSelection().isPerFilter(best.route().family());
        if (perFilter ? inVpn.stream().anyMatch(set -> goes(to, set, kind)) : goes(to, best, kind)) {
            to.routes += kind.routes();
        } else if (inVpn.stream().noneMatch(set -> set.from().equals(to.peer.address()))
                && !best.from().equals(to.peer.address())) {
            if (!audience(best).contains(to.peer.peer()) && inVpn.stream().anyMatch(set -> goes(to, set, kind))) {
                to.hidden += kind.routes();
                to.hiddenExample = kind.example();
            } else {
                to.withheld += kind.routes();
                to.withheldExample = kind.example();
            }
        }
    }

    private boolean goes(Delivery to, AttributeSet set, RouteKind kind) {
        return !set.from().equals(to.peer.address())
                && to.families.contains(set.route().family())
                && audience(set).contains(to.peer.peer())
                && set.mayGoTo(to.peer.address(), to.rules, kind.nlri());
    }

    private PeerSet audience(AttributeSet set) {
        return audiences.computeIfAbsent(set.route(), current.snapshot()::audience);
    }
}

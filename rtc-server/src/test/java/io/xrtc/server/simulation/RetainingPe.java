package io.xrtc.server.simulation;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.Update;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A PE that keeps the routes of a reflector that restarts, until its End-of-RIB (RFC 4724 4.2). It sends only the routes
 * that the reflector's memberships ask for, and its End-of-RIB once it has theirs (RFC 4684 section 6).
 */
final class RetainingPe extends SimulatedPe {
    /** The routes from before the restart that have not been sent again. */
    final Map<String, Held> stale = new HashMap<>();

    private final Set<Membership> asked = new HashSet<>();
    private final Set<Form> awaited = new HashSet<>();
    private final Set<String> sent = new HashSet<>();

    RetainingPe(SimulatedNetwork network, SimulatedNetwork.Node reflector, int id, Set<Form> forms, String settings) {
        super(network, reflector, id, forms, true, settings);
    }

    /** Returns the routes that it forwards by, fresh or stale. */
    Set<String> usable() {
        Set<String> keys = new HashSet<>(held.keySet());
        keys.addAll(stale.keySet());
        return keys;
    }

    void loseReflector() {
        stale.putAll(held);
        held.clear();
        asked.clear();
        sent.clear();
    }

    /** Sends the routes that have been asked for since the last call. A test decides how soon that is. */
    void answerMemberships() {
        for (SimulatedRoute route : List.copyOf(routes.values())) {
            if (route.isAskedForBy(asked, reflector.asn) && sent.add(route.key())) {
                announce(route);
            }
        }
    }

    @Override
    void sendInitialRoutes() {
        awaited.addAll(forms);
    }

    @Override
    void take(Update.Part part) {
        super.take(part);
        stale.keySet().removeAll(held.keySet());
        if (part instanceof Update.MembershipsAnnounced announced) {
            announced.entries().forEach(entry -> asked.add(entry.membership()));
        } else if (part instanceof Update.EndOfRib marker) {
            CodePoints.DEFAULT
                    .form(marker.family())
                    .ifPresentOrElse(this::membershipsAreComplete, () -> dropStale(marker.family()));
        }
    }

    private void membershipsAreComplete(Form form) {
        if (awaited.remove(form) && awaited.isEmpty()) {
            answerMemberships();
            SimulatedNetwork.ROUTE_FAMILIES.forEach(this::endOfRib);
        }
    }

    /** A VPNv4 next hop has 12 octets. */
    private void dropStale(Family family) {
        stale.values().removeIf(route -> (route.attributes().nextHopLength() == 12) == family.equals(Family.VPNV4));
    }
}

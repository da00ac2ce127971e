package io.xrtc.server.query;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.PrefixLimit;
import io.xrtc.server.history.PeerHistory;
import io.xrtc.server.history.PeerHistory.LostSession;
import io.xrtc.server.query.Finding.FindingKind;
import io.xrtc.server.routing.FullTarget;
import io.xrtc.server.routing.RefusedRoutes.RefusedCount;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.session.FsmState;
import io.xrtc.server.session.PeerStatus;
import io.xrtc.server.text.Shell;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds what looks wrong with a peer, without reading a route. */
final class PeerFindings {
    /** One lost session is an event, and two may be maintenance. The shipped alert rule has the same bounds. */
    private static final int FLAPS = 3;

    private static final Duration FLAP_WINDOW = Duration.ofHours(1);

    private final Map<InetAddress, List<RefusedCount<FullTarget>>> overLimit = new HashMap<>();

    PeerFindings(Routing routing) {
        routing.ask(reflector -> {
            reflector.overLimit().forEach((address, routes) -> overLimit.put(address, routes.counts()));
            return overLimit;
        });
    }

    /** Returns the findings of a peer from which we hold so many paths. */
    List<Finding> of(PeerStatus peer, long received) {
        String name = Addresses.text(peer.address());
        List<Finding> found = new ArrayList<>(ofSession(peer, received));
        overLimit.getOrDefault(peer.address(), List.of()).stream()
                .max(Comparator.comparingInt(RefusedCount::routes))
                .ifPresent(most -> found.add(FindingKind.TARGET_LIMIT.of(
                        name,
                        most.cause().target(),
                        name + " sends " + Plural.of(most.routes(), "route") + " that the limit of "
                                + most.cause().target() + " refuses",
                        "rtc show vpn " + Shell.word(most.cause().target()))));
        return found;
    }

    /** The same, but for the limits of targets. */
    static List<Finding> ofSession(PeerStatus peer, long received) {
        String name = Addresses.text(peer.address());
        List<Finding> found = new ArrayList<>();
        if (peer.state() == FsmState.IDLE && !peer.shutDown()) {
            String text = name + " is held in Idle after it exceeded a limit"
                    + peer.lastError().map(error -> ": " + error).orElse("");
            found.add(FindingKind.KEPT_OUT.of(name, null, text, "rtc reset " + name));
        }
        flapping(name, peer.history()).ifPresent(found::add);
        PrefixLimit limit = peer.settings().routeLimit();
        if (received > 0 && received >= limit.warnAt()) {
            String text = name + " sends " + Plural.of(received, "route") + ", and its max-routes is " + limit.max();
            found.add(FindingKind.PEER_LIMIT.of(name, null, text, "rtc show routes --from " + name));
        }
        return found;
    }

    private static Optional<Finding> flapping(String name, PeerHistory history) {
        Instant start = Instant.now().minus(FLAP_WINDOW);
        List<LostSession> kept = history.latestLost();
        List<LostSession> recent =
                kept.stream().filter(lost -> lost.time().isAfter(start)).toList();
        if (recent.size() < FLAPS) {
            return Optional.empty();
        }
        boolean more = recent.size() == kept.size() && history.sessionsLost() > kept.size();
        String text = name + " is flapping: it lost " + (more ? "at least " : "") + recent.size()
                + " sessions within an hour";
        return Optional.of(FindingKind.FLAPPING.of(name, null, text, "rtc show peers " + name));
    }
}

package io.xrtc.server.control;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.session.NegotiatedCapabilities;
import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A route refresh that an operator requested.
 *
 * @param asked the families that the peer was asked to send again (RFC 2918)
 * @param resent the families that we advertise to it again
 */
public record ManualRefresh(String peer, List<String> asked, List<String> resent) {
    private static final Logger LOG = LoggerFactory.getLogger(ManualRefresh.class);

    /**
     * Refreshes every family of a session, inbound, outbound or both. If both are requested and the peer lacks the
     * Route Refresh capability, only the outbound one is done.
     *
     * @throws RefusedException if it has no session, or no requested direction is possible
     */
    public static ManualRefresh perform(
            Routing routing, CodePoints codePoints, InetAddress peer, boolean in, boolean out) {
        String name = Addresses.text(peer);
        NegotiatedCapabilities session = routing.ask(reflector -> reflector.neighborSnapshot(peer))
                .filter(NeighborSnapshot::isUp)
                .orElseThrow(() -> new RefusedException("peer " + name + " has no session to refresh"))
                .negotiated();
        if (!out && !session.routeRefresh()) {
            throw new RefusedException(
                    "peer " + name + " did not offer route refresh; only a reset has it send all again");
        }
        Set<Family> asked = in && session.routeRefresh() ? session.families() : Set.of();
        Set<Family> resent = out ? session.families() : Set.of();
        asked.forEach(family -> routing.order(reflector -> reflector.requestRefresh(peer, family)));
        resent.forEach(family -> routing.order(reflector -> reflector.resend(peer, family)));
        var refresh =
                new ManualRefresh(name, FamilyNames.names(asked, codePoints), FamilyNames.names(resent, codePoints));
        LOG.info("peer {}: refreshed by the operator, inbound {}, outbound {}", name, refresh.asked, refresh.resent);
        return refresh;
    }
}

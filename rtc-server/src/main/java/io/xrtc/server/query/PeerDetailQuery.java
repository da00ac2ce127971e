package io.xrtc.server.query;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.history.PeerHistory;
import io.xrtc.server.query.CapabilityView.OpenComparison;
import io.xrtc.server.query.PeerDetail.DropView;
import io.xrtc.server.query.PeerDetail.FamilyView;
import io.xrtc.server.query.PeerDetail.LostSessionView;
import io.xrtc.server.query.PeerDetail.NotificationView;
import io.xrtc.server.query.PeerDetail.PeerSettings;
import io.xrtc.server.query.PeerDetail.PeerTimers;
import io.xrtc.server.routing.FamilyCounters;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.session.OpenNegotiation;
import io.xrtc.server.session.PeerStatus;
import io.xrtc.server.session.Sessions;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Answers {@code show peers PEER}, for any address that the config covers. */
public final class PeerDetailQuery {
    private final Config config;
    private final Routing routing;
    private final PeerQuery peers;

    public PeerDetailQuery(Sessions sessions, Routing routing) {
        this.config = sessions.config();
        this.routing = routing;
        this.peers = new PeerQuery(sessions, routing);
    }

    public PeerDetail detail(String name) {
        PeerStatus status = peers.findOrUnseen(name);
        PeerHistory history = status.history();
        var opens = new OpenComparison(
                OpenNegotiation.offer(config, status.settings()),
                history.lastOpen(),
                status.negotiated(),
                config.codePoints());
        return new PeerDetail(
                peers.views(List.of(status)).get(0),
                PeerSettings.of(status.settings()),
                PeerTimers.of(status.settings(), opens.theirs(), status.negotiated()),
                opens.rows(),
                families(status.address()),
                DropView.of(history),
                history.latestLost().stream().map(LostSessionView::of).toList(),
                history.lastSent().map(NotificationView::of).orElse(null),
                history.lastReceived().map(NotificationView::of).orElse(null));
    }

    private List<FamilyView> families(InetAddress address) {
        CodePoints codePoints = config.codePoints();
        Map<Family, FamilyCounters> counts = new HashMap<>();
        routing.ask(reflector -> reflector.familyCounters(address)).forEach(each -> counts.put(each.family(), each));
        FilterSnapshot current = FilterSnapshot.of(routing, address);
        for (NeighborSnapshot peer : current.peers()) {
            List<Membership> received = current.entries(peer);
            List<Membership> sent = AdvertisedQuery.advertised(routing, peer);
            for (Form form : peer.forms()) {
                Family family = codePoints.family(form);
                counts.put(family, new FamilyCounters(family, count(received, form), count(sent, form)));
            }
        }
        Set<Family> complete = routing.ask(reflector -> reflector.endOfRibReceived(address));
        return FamilyNames.inOrder(counts.keySet(), codePoints).stream()
                .map(counts::get)
                .map(each -> new FamilyView(
                        FamilyNames.name(each.family(), codePoints),
                        each.received(),
                        each.sent(),
                        complete.contains(each.family())))
                .toList();
    }

    private static long count(List<Membership> memberships, Form form) {
        return memberships.stream().filter(each -> each.form() == form).count();
    }
}

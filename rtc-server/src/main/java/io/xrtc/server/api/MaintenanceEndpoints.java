package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.POST;

import io.xrtc.server.config.Addresses;
import io.xrtc.server.control.Drain;
import io.xrtc.server.history.EventLog.EventKind;
import io.xrtc.server.query.PeerQuery;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.session.Sessions;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The routes that take peers out of service and put them back. */
final class MaintenanceEndpoints {
    private final Sessions sessions;
    private final Routing routing;
    private final PeerQuery peers;

    MaintenanceEndpoints(Sessions sessions, Routing routing) {
        this.sessions = sessions;
        this.routing = routing;
        this.peers = new PeerQuery(sessions, routing);
    }

    List<Endpoint> all() {
        return List.of(
                new Endpoint(POST, "/v1/peers/{peer}/shutdown", Set.of("message"), this::shutDown),
                new Endpoint(POST, "/v1/peers/{peer}/enable", Set.of(), this::enable),
                new Endpoint(POST, "/v1/peers/{peer}/drain", Set.of(), request -> drain(request, true)),
                new Endpoint(POST, "/v1/peers/{peer}/undrain", Set.of(), request -> drain(request, false)),
                new Endpoint(POST, "/v1/drain", Set.of(), request -> drain(Optional.empty(), true)),
                new Endpoint(POST, "/v1/undrain", Set.of(), request -> drain(Optional.empty(), false)));
    }

    private ResetResult shutDown(ApiRequest request) {
        InetAddress peer = peer(request);
        String message = request.optional("message").orElse("");
        sessions.shutDown(peer, message);
        // A peer that is restarting cannot come back now, so its stale routes go.
        routing.order(reflector -> reflector.abandonRestart(peer));
        return ResetResult.of(Addresses.text(peer), message);
    }

    private EnableResult enable(ApiRequest request) {
        InetAddress peer = peer(request);
        return new EnableResult(Addresses.text(peer), sessions.enable(peer));
    }

    private Drain drain(ApiRequest request, boolean drained) {
        return drain(Optional.of(peer(request)), drained);
    }

    private Drain drain(Optional<InetAddress> peer, boolean drained) {
        String text = (drained ? "drained" : "undrained") + (peer.isEmpty() ? " all peers" : "");
        sessions.history().events().add(EventKind.OPERATOR, peer, text);
        return Drain.perform(routing, peer, drained);
    }

    private InetAddress peer(ApiRequest request) {
        return peers.findConfigured(request.required("peer"));
    }
}

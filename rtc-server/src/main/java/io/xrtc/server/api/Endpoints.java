package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Spelling;
import io.xrtc.server.routing.NeighborState;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Router;
import io.xrtc.server.session.PeerStatus;
import io.xrtc.server.session.Sessions;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** What the API answers, and where it reads that. */
public final class Endpoints {
    /** Routing waits while it counts a peer's routes, so it is asked about a few peers at a time. */
    private static final int PEERS_PER_QUESTION = 32;

    private final Sessions sessions;
    private final Router router;
    private final CodePoints codePoints;
    private final Listings listings = new Listings();

    public Endpoints(Sessions sessions, Router router, CodePoints codePoints) {
        this.sessions = sessions;
        this.router = router;
        this.codePoints = codePoints;
    }

    List<Endpoint> all() {
        return List.of(
                new Endpoint(GET, "/v1/peers", Listings.PARAMETERS, this::peers),
                new Endpoint(GET, "/v1/peers/{peer}", Set.of(), this::peer),
                new Endpoint(GET, "/v1/peers/{peer}/filter", Listings.PARAMETERS, this::filter));
    }

    private Page<?> peers(Map<String, String> arguments) {
        return listings.page("peers", arguments, () -> views(sessions.status()));
    }

    private PeerView peer(Map<String, String> arguments) {
        return views(List.of(namedPeer(arguments))).get(0);
    }

    private Page<?> filter(Map<String, String> arguments) {
        InetAddress peer = namedPeer(arguments).address();
        return listings.page("filter " + peer, arguments, () -> {
            List<FilterEntry> entries = ask(reflector -> reflector.filter(peer)).orElse(List.of());
            long now = ask(Reflector::nanoTime);
            return entries.stream()
                    .sorted(Comparator.comparing(FilterEntry::membership))
                    .map(entry -> EntryView.of(entry, now))
                    .toList();
        });
    }

    private List<PeerView> views(List<PeerStatus> peers) {
        var views = new ArrayList<PeerView>();
        for (int start = 0; start < peers.size(); start += PEERS_PER_QUESTION) {
            List<PeerStatus> some = peers.subList(start, Math.min(peers.size(), start + PEERS_PER_QUESTION));
            List<Optional<NeighborState>> states = ask(reflector ->
                    some.stream().map(peer -> reflector.state(peer.address())).toList());
            for (int i = 0; i < some.size(); i++) {
                views.add(PeerView.of(some.get(i), states.get(i), codePoints));
            }
        }
        return views;
    }

    private PeerStatus namedPeer(Map<String, String> arguments) {
        InetAddress address = Addresses.parse(arguments.getOrDefault("peer", ""));
        return sessions.status(address).orElseThrow(() -> {
            String name = Addresses.text(address);
            List<String> known = sessions.status().stream()
                    .map(peer -> Addresses.text(peer.address()))
                    .toList();
            String mend =
                    Spelling.nearest(name, known).map(Spelling::didYouMean).orElse("\"rtc show peers\" lists them");
            return new Refusal(NOT_FOUND, "there is no peer " + name + "; " + mend);
        });
    }

    private <T> T ask(Function<Reflector, T> question) {
        return router.ask(question).join();
    }
}

package io.xrtc.server.query;

import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Spelling;
import io.xrtc.server.routing.NeighborCounters;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.session.PeerStatus;
import io.xrtc.server.session.Sessions;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Queries about the peers: {@code show peers}, and finding the peer that a request names. */
public final class PeerQuery {
    /** The routing thread is busy while it counts a peer's routes, so it is asked about a few peers at a time. */
    private static final int PEERS_PER_QUESTION = 32;

    /**
     * A peer's state and its counters.
     *
     * @param routed whether routing has it, in a session or restarting; if not, its counters are 0
     */
    public record CountedPeer(PeerStatus status, NeighborCounters counters, boolean routed, boolean drained) {
        private static CountedPeer of(PeerStatus peer, Reflector reflector) {
            Optional<NeighborCounters> counters = reflector.counters(peer.address());
            return new CountedPeer(
                    peer,
                    counters.orElseGet(
                            () -> new NeighborCounters(peer.address(), false, Set.of(), 0, 0, 0, 0, 0, 0, 0, 0)),
                    counters.isPresent(),
                    reflector.drained().contains(peer.address()));
        }
    }

    private final Sessions sessions;
    private final Routing routing;

    public PeerQuery(Sessions sessions, Routing routing) {
        this.sessions = sessions;
        this.routing = routing;
    }

    /** Returns the peers whose address, description, state or AS matches the search. */
    public List<PeerView> list(Predicate<String> search) {
        return views(sessions.status().stream()
                .filter(peer -> Stream.of(
                                Addresses.text(peer.address()),
                                peer.description(),
                                peer.state().toString(),
                                Long.toString(peer.asn()))
                        .anyMatch(search))
                .toList());
    }

    /** Returns every peer, by address. */
    public List<CountedPeer> counted() {
        return counted(sessions.status());
    }

    /** Returns what looks wrong with any peer. */
    public List<Finding> findings() {
        return list(any -> true).stream()
                .flatMap(peer -> peer.findings().stream())
                .toList();
    }

    public PeerView view(String name) {
        return views(List.of(find(name))).get(0);
    }

    /** Returns the peer with this address, or throws with the most similar one as a hint. */
    public PeerStatus find(String name) {
        InetAddress address = parse(name);
        return sessions.status(address).orElseThrow(() -> notFound(address));
    }

    /** As {@link #find}, but also takes a member of a range that has never connected, and any peer that is shut down. */
    public InetAddress findConfigured(String name) {
        InetAddress address = parse(name);
        if (sessions.config().neighborFor(address).isEmpty() && !sessions.isShutDown(address)) {
            throw notFound(address);
        }
        return address;
    }

    /** As {@link #find}, but a member of a range that has never connected is a peer that is down. */
    public PeerStatus findOrUnseen(String name) {
        InetAddress address = parse(name);
        return sessions.status(address)
                .or(() -> sessions.config()
                        .neighborFor(address)
                        .map(range -> PeerStatus.unseen(
                                address, range, sessions.history().start())))
                .orElseThrow(() -> notFound(address));
    }

    /** Reads an address, or throws with the most similar peer as a hint. */
    public InetAddress parse(String name) {
        try {
            return Addresses.parse(name);
        } catch (IllegalArgumentException unreadable) {
            throw nearest(name)
                    .map(hint -> new IllegalArgumentException(
                            "a peer is named by its address, not \"" + name + "\"; " + hint))
                    .orElse(unreadable);
        }
    }

    private NotFoundException notFound(InetAddress address) {
        String text = Addresses.text(address);
        String hint = nearest(text).orElse("\"rtc show peers\" lists them");
        return new NotFoundException("there is no peer " + text + "; " + hint);
    }

    /** Looks among the descriptions too, as those are what people remember. */
    private Optional<String> nearest(String name) {
        Map<String, String> addresses = new LinkedHashMap<>();
        for (PeerStatus peer : sessions.status()) {
            String address = Addresses.text(peer.address());
            addresses.put(address, address);
            if (!peer.description().isEmpty()) {
                addresses.putIfAbsent(peer.description().toLowerCase(Locale.ROOT), address);
            }
        }
        return Spelling.nearest(name, addresses.keySet()).map(addresses::get).map(Spelling::didYouMean);
    }

    List<PeerView> views(List<PeerStatus> peers) {
        var findings = new PeerFindings(routing);
        return counted(peers).stream()
                .map(peer -> PeerView.of(
                        peer,
                        findings.of(peer.status, peer.counters.received()),
                        sessions.config().codePoints()))
                .toList();
    }

    private List<CountedPeer> counted(List<PeerStatus> peers) {
        var counted = new ArrayList<CountedPeer>();
        for (List<PeerStatus> some : Batches.of(peers, PEERS_PER_QUESTION)) {
            counted.addAll(routing.ask(reflector ->
                    some.stream().map(peer -> CountedPeer.of(peer, reflector)).toList()));
        }
        return counted;
    }
}

package io.xrtc.server.query;

import io.xrtc.core.Membership;
import io.xrtc.core.Snapshot;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The peers, sorted by address, and the engine's snapshot of their filters, read in one step of the routing thread. */
record FilterSnapshot(Snapshot snapshot, List<NeighborSnapshot> peers) {
    static FilterSnapshot of(Routing routing) {
        FilterSnapshot unsorted =
                routing.ask(reflector -> new FilterSnapshot(reflector.snapshot(), reflector.neighborSnapshots()));
        return new FilterSnapshot(
                unsorted.snapshot,
                unsorted.peers.stream()
                        .sorted(Comparator.comparing(NeighborSnapshot::address, Addresses.ORDER))
                        .toList());
    }

    /** Returns a snapshot with that peer alone, or with none if it has no session and is not restarting. */
    static FilterSnapshot of(Routing routing, InetAddress peer) {
        return routing.ask(reflector -> of(reflector, peer));
    }

    static FilterSnapshot of(Reflector reflector, InetAddress peer) {
        return new FilterSnapshot(
                reflector.snapshot(), reflector.neighborSnapshot(peer).stream().toList());
    }

    List<Membership> entries(NeighborSnapshot peer) {
        return snapshot.memberships(peer.peer());
    }

    /** Returns the filter entries of each peer, in the order of the peers. */
    Map<NeighborSnapshot, List<Membership>> entriesByPeer() {
        Map<NeighborSnapshot, List<Membership>> filters = new LinkedHashMap<>();
        peers.forEach(peer -> filters.put(peer, entries(peer)));
        return filters;
    }
}

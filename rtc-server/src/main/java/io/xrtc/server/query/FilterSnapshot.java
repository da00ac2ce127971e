package io.xrtc.server.query;

import io.xrtc.core.Membership;
import io.xrtc.core.Snapshot;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import java.net.InetAddress;
import java.util.Comparator;
import java.util.List;

/** All peers and their filters at one moment. The peers are in the order of their addresses. */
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

    /** Returns one peer, or none if routing holds nothing of it. */
    static FilterSnapshot of(Routing routing, InetAddress peer) {
        return routing.ask(reflector -> of(reflector, peer));
    }

    static FilterSnapshot of(Reflector console, InetAddress peer) {
        return new FilterSnapshot(
                console.snapshot(), console.neighborSnapshot(peer).stream().toList());
    }

    List<Membership> entries(NeighborSnapshot peer) {
        return snapshot.memberships(peer.peer());
    }
}

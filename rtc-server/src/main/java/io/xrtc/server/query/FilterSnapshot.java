package io.xrtc.server.query;

import io.xrtc.core.Membership;
import io.xrtc.core.Snapshot;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.routing.Console;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.routing.Standing;
import java.net.InetAddress;
import java.util.Comparator;
import java.util.List;

/** All peers and their filters at one moment. The peers are in the order of their addresses. */
record FilterSnapshot(Snapshot snapshot, List<Standing> peers) {
    static FilterSnapshot of(Routing routing) {
        FilterSnapshot unsorted = routing.ask(reflector -> new FilterSnapshot(
                reflector.console().snapshot(), reflector.console().standings()));
        return new FilterSnapshot(
                unsorted.snapshot,
                unsorted.peers.stream()
                        .sorted(Comparator.comparing(Standing::address, Addresses.ORDER))
                        .toList());
    }

    /** Returns one peer, or none if routing holds nothing of it. */
    static FilterSnapshot of(Routing routing, InetAddress peer) {
        return routing.ask(reflector -> of(reflector.console(), peer));
    }

    static FilterSnapshot of(Console console, InetAddress peer) {
        return new FilterSnapshot(
                console.snapshot(), console.standing(peer).stream().toList());
    }

    List<Membership> entries(Standing peer) {
        return snapshot.memberships(peer.peer());
    }
}

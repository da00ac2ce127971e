package io.xrtc.server.inspect;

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
record Moment(Snapshot snapshot, List<Standing> peers) {
    static Moment of(Routing routing) {
        Moment unsorted = routing.ask(reflector ->
                new Moment(reflector.console().snapshot(), reflector.console().standings()));
        return new Moment(
                unsorted.snapshot,
                unsorted.peers.stream()
                        .sorted(Comparator.comparing(Standing::address, Addresses.ORDER))
                        .toList());
    }

    /** Returns one peer, or none if routing holds nothing of it. */
    static Moment of(Routing routing, InetAddress peer) {
        return routing.ask(reflector -> of(reflector.console(), peer));
    }

    static Moment of(Console console, InetAddress peer) {
        return new Moment(console.snapshot(), console.standing(peer).stream().toList());
    }

    List<Membership> entries(Standing peer) {
        return snapshot.memberships(peer.peer());
    }
}

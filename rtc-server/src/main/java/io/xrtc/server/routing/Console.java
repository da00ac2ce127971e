package io.xrtc.server.routing;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.Snapshot;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.rib.Fate;
import io.xrtc.server.rib.Recipient;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.rib.Survey;
import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * What an operator may read and order, on the routing thread. Each method is one short step; whoever needs a whole table
 * asks again and again. A neighbor may have gone since the step before, which is then no error.
 */
public final class Console {
    private final Rib rib;
    private final Map<InetAddress, NeighborRecord> neighbors;

    Console(Rib rib, Map<InetAddress, NeighborRecord> neighbors) {
        this.rib = rib;
        this.neighbors = neighbors;
    }

    public Snapshot snapshot() {
        return rib.rtc().snapshot();
    }

    public List<Standing> standings() {
        return neighbors.values().stream().map(Console::standing).toList();
    }

    public Optional<Standing> standing(InetAddress address) {
        return neighbor(address).map(Console::standing);
    }

    /** Returns, for each of a few memberships, the paths that put it in the neighbor's filter. */
    public List<List<FilterEntry>> entries(InetAddress address, List<Membership> memberships) {
        Optional<NeighborRecord> neighbor = neighbor(address);
        return memberships.stream()
                .map(membership -> neighbor.map(
                                record -> record.recipient().rtc().entries(membership))
                        .orElse(List.of()))
                .toList();
    }

    /** Returns what the neighbor wants that {@code advertise = "targets"} does not draw, if anything. */
    public Optional<UndrawnDemand> undrawn(InetAddress address) {
        return neighbor(address)
                .flatMap(neighbor -> UndrawnDemand.of(neighbor.recipient().rtc()));
    }

    /** Starts a walk over the routes of some families. */
    public Survey survey(Predicate<Family> families) {
        return new Survey(rib, families);
    }

    /** Returns the neighbor as the routes see it, if it has a session. Use it within this step only. */
    public Optional<Recipient> recipient(InetAddress address) {
        return neighbor(address)
                .filter(neighbor -> neighbor.adjacency().isPresent())
                .map(NeighborRecord::recipient);
    }

    /** Looks a route up, and returns its best path. */
    public Optional<RoutePath> best(Family family, byte[] nlri) {
        return Fate.of(rib, Optional.empty(), family, nlri)
                .map(fate -> fate.paths().get(0).path());
    }

    /** Looks a route up, and says what the neighbor gets of it. */
    public Optional<Fate> fate(InetAddress address, Family family, byte[] nlri) {
        return Fate.of(rib, recipient(address), family, nlri);
    }

    /** Returns the routes that loop checks drop, by neighbor. Use them within this step only. */
    public Map<InetAddress, LoopedRoutes> looped() {
        Map<InetAddress, LoopedRoutes> looped = new LinkedHashMap<>();
        neighbors.forEach((address, neighbor) -> neighbor.adjacency()
                .map(Adjacency::looped)
                .filter(routes -> !routes.isEmpty())
                .ifPresent(routes -> looped.put(address, routes)));
        return looped;
    }

    /** Asks the neighbor to send a family again. */
    public void askAgain(InetAddress address, Family family) {
        session(address, family).ifPresent(session -> session.askAgain(family));
    }

    /** Sends the neighbor a family again. */
    public void sendAgain(InetAddress address, Family family) {
        session(address, family).ifPresent(session -> session.sendAgain(family));
    }

    /** Moves a neighbor to new settings, and ends its session if that cannot follow. */
    public void reconfigure(InetAddress address, NeighborConfig settings) {
        neighbor(address).ifPresent(neighbor -> neighbor.reconfigure(settings));
    }

    /** Drops what is kept of a neighbor that is restarting. */
    public void giveUp(InetAddress address) {
        neighbor(address).ifPresent(NeighborRecord::giveUp);
    }

    private Optional<Adjacency> session(InetAddress address, Family family) {
        return neighbor(address)
                .filter(neighbor -> neighbor.terms().negotiated().families().contains(family))
                .flatMap(NeighborRecord::adjacency);
    }

    private Optional<NeighborRecord> neighbor(InetAddress address) {
        return Optional.ofNullable(neighbors.get(address));
    }

    private static Standing standing(NeighborRecord neighbor) {
        return new Standing(
                neighbor.terms(),
                neighbor.recipient().rtc().peer(),
                neighbor.adjacency().isPresent());
    }
}

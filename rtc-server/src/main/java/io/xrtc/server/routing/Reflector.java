package io.xrtc.server.routing;

import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.RtcConfig;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.session.Session;
import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;

/** All that the routing thread owns. The public methods are the questions for {@link Router#ask}. */
public final class Reflector {
    private final LongSupplier nanoClock;
    private final Rib rib;
    private final Alarms alarms;
    private final Turns turns = new Turns();
    private final Map<InetAddress, NeighborRecord> neighbors = new LinkedHashMap<>();

    Reflector(Config config, LongSupplier nanoClock, ChangeLog changes) {
        RtcConfig rtc = config.rtc();
        this.nanoClock = nanoClock;
        this.alarms = new Alarms(nanoClock);
        this.rib = new Rib(RtcModule.builder(config.speaker())
                .codePoints(config.codePoints())
                .ignoreOrigin(rtc.ignoreOrigin())
                .blockIpv6Targets(rtc.blockIpv6Targets())
                .externalPaths(rtc.externalPaths())
                .endOfRibWait(rtc.endOfRibWait())
                .routesWaitForEndOfRib(rtc.routesWaitForEndOfRib())
                .observer(changes::add)
                .nanoClock(nanoClock));
    }

    /** Returns the neighbors that have a session, or are restarting. */
    public List<InetAddress> neighbors() {
        return List.copyOf(neighbors.keySet());
    }

    /** Returns a neighbor's counts, at a cost that follows the number of attribute sets that it has sent. */
    public Optional<NeighborState> state(InetAddress address) {
        return neighbor(address).map(NeighborRecord::state);
    }

    /** Returns a neighbor's filter table, in no order, at a cost that follows its size. */
    public Optional<List<FilterEntry>> filter(InetAddress address) {
        return neighbor(address).map(neighbor -> neighbor.recipient().rtc().entries());
    }

    /** Returns the memberships that a neighbor has been told, in no order. */
    public Optional<List<Membership>> told(InetAddress address) {
        return neighbor(address).map(neighbor -> neighbor.recipient().rtc().told());
    }

    /** Returns the number of routes in each family. */
    public Map<Family, Integer> routes() {
        return rib.routes();
    }

    /** Returns the number of rows in the tables: paths, and routes whose withdrawal is still to be sent. */
    public long rows() {
        return rib.rows();
    }

    /** Returns the time on the clock that the ages of filter entries are read from. */
    public long nanoTime() {
        return nanoClock.getAsLong();
    }

    /** Returns the operator's way in. */
    public Console console() {
        return new Console(rib, neighbors);
    }

    Adjacency established(Session session, Terms terms, Complaints complaints) {
        NeighborRecord neighbor = neighbors.computeIfAbsent(
                session.remoteAddress(),
                address -> new NeighborRecord(rib, alarms, terms, complaints, () -> neighbors.remove(address)));
        return neighbor.sessionBegan(session, terms, complaints, turns);
    }

    boolean doWork() {
        alarms.runDue();
        boolean more = rib.doWork();
        return turns.serve() || more;
    }

    long nanosToNextTimer() {
        return Math.min(alarms.nanosToNext(), rib.rtc().nanosToNextTimer());
    }

    private Optional<NeighborRecord> neighbor(InetAddress address) {
        return Optional.ofNullable(neighbors.get(address));
    }
}

package io.xrtc.server.routing;

import io.xrtc.bgp.RtcModule;
import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.Snapshot;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.core.distribution.MembershipObserver;
import io.xrtc.server.bmp.BmpMonitor;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.config.RtcConfig;
import io.xrtc.server.policy.TargetLimits;
import io.xrtc.server.rib.AdjRibOut;
import io.xrtc.server.rib.Destination;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.rib.RoutePath;
import io.xrtc.server.rib.TargetCounts;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * All that the routing thread owns: the RIBs and the neighbors. Other threads reach its public methods through
 * {@link Routing}. Each is one short step, and a neighbor that has gone since the step before is no error.
 */
public final class Reflector {
    private final LongSupplier nanoClock;
    private final Rib rib;
    private final UpdateSender.Scheduler scheduler;
    private final BmpMonitor bmp;
    private final DrainedPeers drained = new DrainedPeers();
    private final Map<InetAddress, Neighbor> neighbors = new LinkedHashMap<>();
    private final EndOfRibDeferral deferral;
    private final MemoryBudget budget;

    Reflector(Config config, LongSupplier nanoClock, ChangeLog changes) {
        RtcConfig rtc = config.rtc();
        this.nanoClock = nanoClock;
        this.rib = new Rib(
                RtcModule.builder(config.speaker())
                        .codePoints(config.codePoints())
                        .ignoreOrigin(rtc.ignoreOrigin())
                        .blockIpv6Targets(rtc.blockIpv6Targets())
                        .externalPaths(rtc.externalPaths())
                        .endOfRibWait(rtc.endOfRibWait())
                        .routesWaitForEndOfRib(rtc.routesWaitForEndOfRib())
                        .observer(changes::add),
                nanoClock);
        rib.limitTargets(config.targetLimits());
        this.budget = new MemoryBudget(rib, config);
        this.deferral = new EndOfRibDeferral(config, rib.timers(), nanoClock, neighbors);
        this.bmp = new BmpMonitor(rib, config.codePoints());
        this.scheduler = new UpdateSender.Scheduler(bmp);
    }

    /** Returns the neighbors that have a session, or are restarting. */
    public List<InetAddress> neighbors() {
        return List.copyOf(neighbors.keySet());
    }

    public List<NeighborSnapshot> neighborSnapshots() {
        return neighbors.values().stream().map(Neighbor::snapshot).toList();
    }

    public Optional<NeighborSnapshot> neighborSnapshot(InetAddress address) {
        return neighbor(address).map(Neighbor::snapshot);
    }

    /** Returns a neighbor's counters. */
    public Optional<NeighborCounters> counters(InetAddress address) {
        return neighbor(address).map(Neighbor::counters);
    }

    /** Returns a neighbor's counts in each family of routes, at a cost that follows the number of families. */
    public List<FamilyCounters> familyCounters(InetAddress address) {
        return neighbor(address).stream()
                .flatMap(neighbor ->
                        neighbor.parameters().routeFamilies().stream().map(neighbor::counters))
                .toList();
    }

    /** Returns the families whose End-of-RIB a neighbor has sent in its session. */
    public Set<Family> endOfRibReceived(InetAddress address) {
        return neighbor(address)
                .filter(Neighbor::isUp)
                .map(Neighbor::endOfRibReceived)
                .orElse(Set.of());
    }

    /** Returns the BMP stations that are connected. */
    public List<InetSocketAddress> bmpStations() {
        return bmp.connectedStations();
    }

    /** Returns the filters of all neighbors. */
    public Snapshot snapshot() {
        return rib.rtc().snapshot();
    }

    /** Returns a neighbor's filter table, in no order, at a cost that follows its size. */
    public Optional<List<FilterEntry>> filter(InetAddress address) {
        return rtc(address).map(RtcSession::entries);
    }

    /** Returns, for each of a few memberships, the paths that put it in the neighbor's filter. */
    public List<List<FilterEntry>> entries(InetAddress address, List<Membership> memberships) {
        return memberships.stream()
                .map(membership ->
                        rtc(address).map(rtc -> rtc.entries(membership)).orElse(List.of()))
                .toList();
    }

    /** Shows the observer each membership path that a neighbor has announced, at a cost that follows their number. */
    public void replayMemberships(InetAddress address, MembershipObserver observer) {
        rtc(address).ifPresent(rtc -> rtc.replayLearned(observer));
    }

    /** Returns the memberships that are advertised to a neighbor, in no order. */
    public Optional<List<Membership>> advertisedMemberships(InetAddress address) {
        return rtc(address).map(RtcSession::told);
    }

    /** Returns why a neighbor may lack routes under another's {@code advertise = "targets"}, if it may. */
    public Optional<UnmetDemand> unmetDemand(InetAddress address) {
        return rtc(address).flatMap(UnmetDemand::of);
    }

    /** Returns the number of destinations in each family. */
    public Map<Family, Integer> routes() {
        return rib.destinations();
    }

    /** Returns the number of rows in use in the path tables. */
    public long rows() {
        return rib.rows();
    }

    /** Returns the time on the clock that the ages of filter entries are read from. */
    public long nanoTime() {
        return nanoClock.getAsLong();
    }

    /** Starts a walk over the destinations of some families. */
    public RibWalk walk(Predicate<Family> families) {
        return rib.walk(families);
    }

    /** Returns a neighbor's Adj-RIB-Out, if it has a session. Use it within this step only. */
    public Optional<AdjRibOut> ribOut(InetAddress address) {
        return neighbor(address).filter(Neighbor::isUp).map(Neighbor::ribOut);
    }

    /** Looks a destination up, and returns its best path. */
    public Optional<RoutePath> best(Family family, byte[] nlri) {
        return rib.find(family, nlri, Optional.empty())
                .map(found -> found.paths().get(0).path());
    }

    /** Looks a destination up, and says what the neighbor is sent of it. */
    public Optional<Destination> destination(InetAddress address, Family family, byte[] nlri) {
        return rib.find(family, nlri, ribOut(address));
    }

    /** Returns the routes that loop checks drop, by neighbor. Use them within this step only. */
    public Map<InetAddress, RefusedRoutes<LoopCheck>> looped() {
        Map<InetAddress, RefusedRoutes<LoopCheck>> looped = new LinkedHashMap<>();
        neighbors.forEach((address, neighbor) -> looped.put(address, neighbor.looped()));
        looped.values().removeIf(RefusedRoutes::isEmpty);
        return looped;
    }

    /** Returns the routes that {@code policy-in} rejects, by neighbor. Use them within this step only. */
    public Map<InetAddress, RejectedRoutes> rejected() {
        Map<InetAddress, RejectedRoutes> rejected = new LinkedHashMap<>();
        neighbors.forEach((address, neighbor) -> rejected.put(address, neighbor.rejected()));
        rejected.values().removeIf(RejectedRoutes::isEmpty);
        return rejected;
    }

    /** Returns the routes that the targets' limits refuse, by neighbor. Use them within this step only. */
    public Map<InetAddress, RefusedRoutes<FullTarget>> overLimit() {
        Map<InetAddress, RefusedRoutes<FullTarget>> refused = new LinkedHashMap<>();
        neighbors.forEach((address, neighbor) -> refused.put(address, neighbor.overLimit()));
        refused.values().removeIf(RefusedRoutes::isEmpty);
        return refused;
    }

    /** Returns the paths of each target that has a limit. Use them within this step only. */
    public TargetCounts targetCounts() {
        return rib.targetCounts();
    }

    public MemoryUse memoryUse() {
        return budget.use();
    }

    /** Takes the memory budget of a new config, which holds from the next round on. */
    public void limitMemory(Config config) {
        budget.configure(config);
    }

    public void limitTargets(TargetLimits limits) {
        rib.limitTargets(limits);
    }

    /** Sends the neighbor a ROUTE-REFRESH for a family. */
    public void requestRefresh(InetAddress address, Family family) {
        withSessionIn(family, address).ifPresent(neighbor -> neighbor.requestRefresh(family));
    }

    /** Sends the neighbor a family again, as if it had sent a ROUTE-REFRESH. */
    public void resend(InetAddress address, Family family) {
        withSessionIn(family, address).ifPresent(neighbor -> neighbor.sender().refresh(family));
    }

    /** Moves a neighbor to new settings, and ends its session if that cannot follow. */
    public void reconfigure(InetAddress address, NeighborConfig settings) {
        neighbor(address).ifPresent(neighbor -> neighbor.reconfigure(settings));
    }

    /** Returns the peers that are drained. Use it within this step only; a session follows it at {@link #applyDrain}. */
    public DrainedPeers drained() {
        return drained;
    }

    /** Has a neighbor's session follow {@link #drained}, and tells whether its routes are sent again. */
    public boolean applyDrain(InetAddress address) {
        Neighbor neighbor = neighbors.get(address);
        return neighbor != null && neighbor.setDrained(drained.contains(address));
    }

    /** Drops what is kept of a neighbor that is restarting. */
    public void abandonRestart(InetAddress address) {
        neighbor(address).ifPresent(Neighbor::abandonRestart);
    }

    Neighbor sessionUp(UpdateReceiver receiver) {
        Neighbor neighbor = neighbors.computeIfAbsent(
                receiver.session.remoteAddress(),
                address -> new Neighbor(rib, scheduler, budget, receiver, () -> neighbors.remove(address)));
        neighbor.sessionUp(receiver, drained.contains(receiver.session.remoteAddress()));
        if (deferral.defers(neighbor.parameters())) {
            neighbor.sender().deferEndOfRib();
        }
        neighbor.countBytes();
        return neighbor;
    }

    boolean doWork(boolean inputWaits) {
        boolean more = rib.doWork();
        more |= scheduler.serve(inputWaits);
        budget.doWork();
        return bmp.doWork() || more;
    }

    BmpMonitor bmp() {
        return bmp;
    }

    long nanosToNextTimer() {
        return rib.nanosToNextTimer();
    }

    private Optional<Neighbor> neighbor(InetAddress address) {
        return Optional.ofNullable(neighbors.get(address));
    }

    private Optional<RtcSession<?, ?>> rtc(InetAddress address) {
        return neighbor(address).map(neighbor -> neighbor.ribOut().rtc());
    }

    private Optional<Neighbor> withSessionIn(Family family, InetAddress address) {
        return neighbor(address)
                .filter(each ->
                        each.isUp() && each.parameters().negotiated().families().contains(family));
    }
}

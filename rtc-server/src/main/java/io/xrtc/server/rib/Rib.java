package io.xrtc.server.rib;

import io.xrtc.bgp.RtcHost;
import io.xrtc.bgp.RtcModule;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.core.community.Community;
import io.xrtc.server.policy.TargetLimits;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;

/** The Loc-RIBs of all families, and the RTC module whose host they are. */
public final class Rib {
    /** How many paths of ended sessions are withdrawn in one round; a millisecond or two. */
    private static final int PURGE_PER_ROUND = 8192;

    private static final int BYTES_BESIDE_FREE_NLRI = 16;

    private final RtcModule<AdjRibOut, RouteGroup> rtc;
    private final TimerQueue timers;
    private final IntSupplier seconds;
    private final TargetCounts targetCounts = new TargetCounts();
    private final TargetLimitLog targetLimitLog;
    private final Map<Family, LocRib> locRibs = new HashMap<>();
    private final Map<UpdateGroup, Integer> updateGroupIds = new HashMap<>();
    private final Deque<AdjRibIn.Generation> toPurge = new ArrayDeque<>();
    private final LlgrStaleMarker staleMarker = new LlgrStaleMarker();

    /** The rows in use when the purge began, or last ran. */
    private long rowsAtPurge;

    public Rib(RtcModule.Builder settings, LongSupplier nanoClock) {
        rtc = settings.nanoClock(nanoClock).build(new FilterListener());
        timers = new TimerQueue(nanoClock);
        long start = nanoClock.getAsLong();
        seconds = () -> (int) TimeUnit.NANOSECONDS.toSeconds(nanoClock.getAsLong() - start);
        targetLimitLog = new TargetLimitLog(timers);
    }

    public RtcModule<AdjRibOut, RouteGroup> rtc() {
        return rtc;
    }

    public TimerQueue timers() {
        return timers;
    }

    public TargetCounts targetCounts() {
        return targetCounts;
    }

    public TargetLimitLog targetLimitLog() {
        return targetLimitLog;
    }

    /** Applies other limits to the routes that come from now on. */
    public void limitTargets(TargetLimits limits) {
        if (!limits.equals(targetCounts.limits())) {
            targetCounts.recount(limits, locRibs.values());
            targetCounts.all().stream()
                    .filter(count -> count.paths() >= count.limit().warnAt())
                    .forEach(count -> targetLimitLog.warningLevelReached(count.target(), count.paths(), count.limit()));
        }
    }

    /**
     * Returns what gives, for the NLRI at each offset in turn, the communities of the neighbor's path that it takes the
     * place of; none if there is no such path. It serves until a path changes.
     */
    public IntFunction<List<Community>> replacedCommunities(InetAddress neighbor, NlriList nlri) {
        LocRib locRib = locRib(nlri.family());
        var taken = new IntHashSet();
        return at -> {
            int row = locRib.find(neighbor, nlri, at);
            if (row == PathTable.NONE) {
                // RFC 7911 section 2: after a restart a path may have another ID.
                row = locRib.findOnlyStale(neighbor, nlri.octets(), at);
                if (row == PathTable.NONE || !taken.add(row)) {
                    return List.of();
                }
            }
            return locRib.setOf(row).route().communities().all();
        };
    }

    /** Prepares for the look-ups of some UPDATEs. */
    public void prefetch(Prefetch places) {
        locRib(places.family()).prefetch(places);
    }

    /** Passes the announcements of a family on to the Adj-RIBs-Out. It must follow the last of a batch of UPDATEs. */
    public void commit(Family family) {
        locRib(family).commit();
    }

    /** Runs the timers that are due and a bounded part of all other work, and returns true if there is more. */
    public boolean doWork() {
        timers.runDue();
        if (!toPurge.isEmpty()) {
            purgeSome();
        }
        boolean marking = staleMarker.doWork();
        return rtc.doWork() || marking || !toPurge.isEmpty();
    }

    public long nanosToNextTimer() {
        return Math.min(timers.nanosToNext(), rtc.nanosToNextTimer());
    }

    /** Returns the number of destinations in each family that has had a neighbor. */
    public Map<Family, Integer> destinations() {
        Map<Family, Integer> counts = new HashMap<>();
        locRibs.forEach((family, locRib) -> counts.put(family, locRib.destinations()));
        return counts;
    }

    /** Returns the number of rows in use: paths, and withdrawn paths that a neighbor or a destination still needs. */
    public long rows() {
        return locRibs.values().stream().mapToLong(each -> each.paths.used()).sum();
    }

    /** Returns roughly how much memory the tables keep for rows that are free. */
    public long vacantBytes() {
        long bytes = 0;
        for (LocRib each : locRibs.values()) {
            bytes += (long) (each.paths.limit() - each.paths.used())
                    * (each.layout.maxLength() + BYTES_BESIDE_FREE_NLRI);
        }
        return bytes;
    }

    /** Looks a destination up, unless it has no path. With a neighbor, the answer says what that one is sent. */
    public Optional<Destination> find(Family family, byte[] nlri, Optional<AdjRibOut> neighbor) {
        LocRib locRib = locRibs.get(family);
        int row = locRib == null ? PathTable.NONE : locRib.find(nlri);
        if (locRib == null || row == PathTable.NONE || locRib.paths.bestInRing(row) == PathTable.NONE) {
            return Optional.empty();
        }
        return Optional.of(Destination.of(locRib, row, neighbor.filter(each -> each.carries(locRib))));
    }

    /** Starts a walk over the destinations of some families. */
    public RibWalk walk(Predicate<Family> families) {
        return new RibWalk(locRibs.values().stream()
                .filter(locRib -> families.test(locRib.family))
                .toList());
    }

    LocRib locRib(Family family) {
        return locRibs.computeIfAbsent(family, first -> new LocRib(family, locRibs.size(), rtc, targetCounts, seconds));
    }

    LlgrStaleMarker staleMarker() {
        return staleMarker;
    }

    /** Numbers the update groups, which are as few as the kinds of neighbor, so that they compare at no cost. */
    int idOf(UpdateGroup group) {
        return updateGroupIds.computeIfAbsent(group, first -> updateGroupIds.size());
    }

    /** Withdraws all of a generation's paths, over the next rounds. */
    void purge(AdjRibIn.Generation generation) {
        if (toPurge.isEmpty()) {
            rowsAtPurge = rows();
        }
        toPurge.addLast(generation);
    }

    /** These paths count toward no limit, so they must go faster than new ones come. */
    private void purgeSome() {
        int gained = (int) Math.max(0, rows() - rowsAtPurge);
        for (int left = PURGE_PER_ROUND + gained; left > 0 && !toPurge.isEmpty(); ) {
            AdjRibIn.Generation generation = toPurge.removeFirst();
            left -= generation.purge(left);
            if (generation.paths > 0) {
                toPurge.addLast(generation);
            }
        }
        rowsAtPurge = rows();
    }

    /** Takes the RTC module's reports of changed filters to the Adj-RIBs-Out. */
    private static final class FilterListener implements RtcHost<AdjRibOut, RouteGroup> {
        @Override
        public void announce(AdjRibOut neighbor, RouteGroup group) {
            neighbor.paths(group.locRib).filterChanged(group, true);
        }

        @Override
        public void withdraw(AdjRibOut neighbor, RouteGroup group) {
            neighbor.paths(group.locRib).filterChanged(group, false);
        }

        @Override
        public void membershipsWait(AdjRibOut neighbor) {
            neighbor.listener().membershipsPending();
        }

        @Override
        public void routesComplete(AdjRibOut neighbor) {
            // Each family has had its own call.
        }

        @Override
        public void familyComplete(AdjRibOut neighbor, Family family) {
            neighbor.listener().initialRoutesQueued(family);
        }

        @Override
        public void demandUndrawn(AdjRibOut neighbor) {
            neighbor.listener().mayLackRoutes();
        }
    }
}

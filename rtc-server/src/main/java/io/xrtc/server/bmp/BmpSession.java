package io.xrtc.server.bmp;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.config.BmpConfig;
import io.xrtc.server.rib.AdjRibOutWalk;
import io.xrtc.server.rib.AttributeSet;
import io.xrtc.server.rib.PathMonitor.MonitoredRib;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.rib.TimerQueue;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One connected station on the routing thread: what it has been told of, and what it is sent next. */
final class BmpSession {
    /** Routing takes up to 256 KiB of UPDATEs in a round. This many steps keep up with that, and bound a round. */
    private static final int STEPS_PER_ROUND = 8;

    private final BmpConfig config;
    private final Rib rib;
    private final CodePoints codePoints;
    private final BmpWriter writer;
    private final PerPeerHeader locRib;

    /** The peers that the station has had a Peer Up for. */
    private final Map<InetAddress, ReportedPeer> peers = new HashMap<>();

    /** Those that were up before it connected, and wait for their Peer Up. */
    private final Set<MonitoredPeer> unreported;

    private final Map<Family, RouteFeed> adjRibInFeeds = new HashMap<>();
    private final Map<Family, RouteFeed> locRibFeeds = new HashMap<>();
    private final List<RouteFeed> feeds = new ArrayList<>();
    private final Deque<AdjRibOutDump> adjRibOutDumps = new ArrayDeque<>();
    private final Set<ReportedPeer> statisticsDue = new LinkedHashSet<>();
    private boolean locRibStatisticsDue;
    private TimerQueue.@Nullable Timer statisticsTimer;
    private int nextFeed;

    /** A peer and its headers. That of the Adj-RIB-Out is null unless the station gets it. */
    private record ReportedPeer(
            MonitoredPeer peer, PerPeerHeader in, @Nullable PerPeerHeader out) {}

    private record AdjRibOutDump(MonitoredPeer peer, PerPeerHeader header, AdjRibOutWalk walk) {}

    BmpSession(BmpConfig config, BmpWriter writer, Rib rib, CodePoints codePoints, Collection<MonitoredPeer> up) {
        this.config = config;
        this.rib = rib;
        this.codePoints = codePoints;
        this.writer = writer;
        this.locRib = PerPeerHeader.locRib(rib.rtc().speaker());
        this.unreported = new LinkedHashSet<>(up);
        rib.destinations().keySet().forEach(this::follow);
        if (config.locRib()) {
            writer.message(out -> BmpMessages.locRibUp(out, locRib, rib.rtc().speaker()));
            BmpMessages.ROUTE_FAMILIES.forEach(family -> endOfRib(locRibFeeds.get(family), locRib, family));
        }
        scheduleStatistics();
    }

    /** Reports a new session. The memberships that a graceful restart has kept follow when they are sent again. */
    void peerUp(MonitoredPeer peer) {
        peer.ribOut.rtc().terms().families().forEach(this::follow);
        report(peer);
    }

    /** RFC 7854 4.9: a Peer Down withdraws all of the peer's routes. */
    void peerDown(MonitoredPeer peer) {
        unreported.remove(peer);
        ReportedPeer reported = peers.remove(peer.peering.address());
        if (reported != null) {
            writer.message(out -> BmpMessages.peerDown(out, reported.in, peer));
            adjRibInFeeds.values().forEach(feed -> feed.cancelEndOfRib(reported.in));
            adjRibOutDumps.removeIf(dump -> dump.peer == peer);
            statisticsDue.remove(reported);
        }
    }

    void endOfRibReceived(InetAddress from, Family family) {
        ReportedPeer reported = peers.get(from);
        if (reported != null && config.adjRibIn()) {
            endOfRib(adjRibInFeeds.get(family), reported.in, family);
        }
    }

    void membershipChanged(InetAddress from, Membership membership, int pathId, @Nullable PathAttributes path) {
        ReportedPeer reported = peers.get(from);
        Family family = codePoints.family(membership.form());
        if (reported != null && config.adjRibIn() && reported.in.canState(family, pathId)) {
            writer.membership(reported.in, family, path, pathId, membership);
        }
    }

    void sent(InetAddress to, ByteBuf messages) {
        ReportedPeer reported = peers.get(to);
        if (reported != null && reported.out != null) {
            writer.copyUpdates(reported.out, messages);
        }
    }

    /** Writes a bounded part of what waits, and returns true if more could be written at once. */
    boolean doWork() {
        boolean more = true;
        for (int left = STEPS_PER_ROUND; more && left > 0; left--) {
            more = writer.hasRoom() && step();
        }
        writer.flush();
        return more;
    }

    InetSocketAddress address() {
        return config.address();
    }

    void close() {
        feeds.forEach(RouteFeed::close);
        Optional.ofNullable(statisticsTimer).ifPresent(rib.timers()::cancel);
    }

    /** Returns false if nothing waits. No route is sent before every Peer Up, as its row is read only once. */
    private boolean step() {
        if (!unreported.isEmpty()) {
            reportLate(takeFirst(unreported));
            return true;
        }
        // Each gets its turn, so that neither churn nor a long dump starves the others.
        boolean statistics = stepStatistics();
        boolean routes = stepFeeds();
        return stepAdjRibOutDump() || statistics || routes;
    }

    private boolean stepStatistics() {
        if (locRibStatisticsDue) {
            locRibStatisticsDue = false;
            writer.message(out -> BmpMessages.locRibStatistics(out, locRib, rib.destinations()));
        }
        if (statisticsDue.isEmpty()) {
            return false;
        }
        ReportedPeer reported = takeFirst(statisticsDue);
        writer.message(out -> BmpMessages.statistics(out, reported.in, reported.peer));
        return true;
    }

    private boolean stepFeeds() {
        for (int left = feeds.size(); left > 0; left--) {
            nextFeed = (nextFeed + 1) % feeds.size();
            if (feeds.get(nextFeed).hasWork()) {
                feeds.get(nextFeed).step();
                return true;
            }
        }
        return false;
    }

    private boolean stepAdjRibOutDump() {
        AdjRibOutDump dump = adjRibOutDumps.peekFirst();
        if (dump == null) {
            return false;
        }
        Family family = dump.walk.family();
        NlriLayout layout = NlriLayout.of(family);
        writer.withoutTimestamps(() -> {
            if (dump.walk.step((path, id, nlri, at) -> writer.route(dump.header, family, layout, path, id, nlri, at))) {
                writer.endOfRib(dump.header, family);
                adjRibOutDumps.removeFirst();
            }
        });
        return true;
    }

    private ReportedPeer report(MonitoredPeer peer) {
        InetAddress address = peer.peering.address();
        var reported = new ReportedPeer(
                peer,
                PerPeerHeader.adjRibIn(peer),
                config.monitorsAdjRibOutOf(address) ? PerPeerHeader.adjRibOut(peer) : null);
        peers.put(address, reported);
        writer.message(out -> BmpMessages.peerUp(out, reported.in, peer));
        return reported;
    }

    /** RFC 7854 3.3: a peer that was up already has its tables dumped, each with an End-of-RIB. */
    private void reportLate(MonitoredPeer peer) {
        ReportedPeer reported = report(peer);
        SessionTerms terms = peer.ribOut.rtc().terms();
        if (config.adjRibIn()) {
            writer.withoutTimestamps(() -> peer.ribOut
                    .rtc()
                    .replayLearned((membership, pathId, path) ->
                            membershipChanged(peer.peering.address(), membership, pathId, path)));
            terms.forms().forEach(form -> writer.endOfRib(reported.in, codePoints.family(form)));
            terms.families().forEach(family -> endOfRib(adjRibInFeeds.get(family), reported.in, family));
        }
        PerPeerHeader out = reported.out;
        if (out != null) {
            var feed = new MembershipFeed(writer, out, codePoints, peer.ribOut.updateGroup());
            writer.withoutTimestamps(() -> peer.ribOut.rtc().replayTold(feed));
            terms.forms().forEach(feed::complete);
            for (Family family : terms.families()) {
                adjRibOutDumps.add(new AdjRibOutDump(peer, out, new AdjRibOutWalk(rib, peer.ribOut, family)));
            }
        }
    }

    /** A family without a feed has nothing pending. */
    private void endOfRib(@Nullable RouteFeed feed, PerPeerHeader header, Family family) {
        if (feed == null) {
            writer.endOfRib(header, family);
        } else {
            feed.endOfRibAfterPending(header);
        }
    }

    private void follow(Family family) {
        if (config.adjRibIn() && !adjRibInFeeds.containsKey(family)) {
            var feed = new RouteFeed(rib, family, MonitoredRib.ADJ_RIB_IN, writer, this::adjRibInOf);
            adjRibInFeeds.put(family, feed);
            feeds.add(feed);
        }
        if (config.locRib() && !locRibFeeds.containsKey(family)) {
            var feed = new RouteFeed(rib, family, MonitoredRib.LOC_RIB, writer, set -> locRib);
            locRibFeeds.put(family, feed);
            feeds.add(feed);
        }
    }

    private @Nullable PerPeerHeader adjRibInOf(AttributeSet set) {
        ReportedPeer reported = peers.get(set.from());
        return reported == null ? null : reported.in;
    }

    private void scheduleStatistics() {
        if (!config.statisticsInterval().isZero()) {
            statisticsTimer = rib.timers().after(config.statisticsInterval(), () -> {
                statisticsDue.addAll(peers.values());
                locRibStatisticsDue = config.locRib();
                scheduleStatistics();
            });
        }
    }

    private static <T> T takeFirst(Set<T> queue) {
        T first = queue.iterator().next();
        queue.remove(first);
        return first;
    }
}

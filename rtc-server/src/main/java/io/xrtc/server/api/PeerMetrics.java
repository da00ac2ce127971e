package io.xrtc.server.api;

import io.prometheus.metrics.model.snapshots.Labels;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.history.DropReason.Dropped;
import io.xrtc.server.query.PeerQuery.CountedPeer;
import io.xrtc.server.session.FsmState;
import io.xrtc.server.session.PeerStatus;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * The series of each peer, by its address. A range can have any number of members, so only those that became known
 * first get series: a newcomer never takes another's place.
 */
final class PeerMetrics {
    private final Exposition out;
    private final Map<Labels, CountedPeer> peers = new HashMap<>();

    private PeerMetrics(Exposition out) {
        this.out = out;
    }

    static void write(Exposition out, List<CountedPeer> all, long maxMembers) {
        var metrics = new PeerMetrics(out);
        Stream<CountedPeer> members = all.stream()
                .filter(peer -> !isSingle(peer))
                .sorted(Comparator.comparingLong(peer -> peer.status().history().number()))
                .limit(maxMembers);
        Stream.concat(all.stream().filter(PeerMetrics::isSingle), members)
                .forEach(peer -> metrics.peers.put(labels(peer.status()), peer));
        out.gauge(
                "xrtc_peers_omitted",
                "Members of ranges that have no series of their own.",
                Exposition.single(all.size() - metrics.peers.size()));
        metrics.addState();
        metrics.addSizes();
        metrics.addCounters();
    }

    private void addState() {
        gauge(
                "up",
                "1 if its session is established.",
                peer -> bit(peer.status().state() == FsmState.ESTABLISHED));
        gauge(
                "shut_down",
                "1 if an operator has shut it down.",
                peer -> bit(peer.status().shutDown()));
        gauge("drained", "1 if it is sent GRACEFUL_SHUTDOWN.", peer -> bit(peer.drained()));
    }

    private void addSizes() {
        gauge(
                "filter_entries",
                "The size of its filter.",
                peer -> peer.counters().entries());
        gauge(
                "routes_received",
                "Routes that we hold from it.",
                peer -> peer.counters().received());
        gauge(
                "routes_sent",
                "Routes that it holds from us.",
                peer -> peer.counters().sent());
        gauge(
                "routes_limit",
                "Its max-routes.",
                peer -> peer.status().settings().routeLimit().max());
    }

    private void addCounters() {
        counter(
                "sessions_lost",
                "Its sessions that ended.",
                peer -> peer.status().history().sessionsLost());
        counter("routes_refused", "Its routes that were refused.", dropped(Dropped.ROUTES));
        counter("memberships_refused", "Its memberships that were refused.", dropped(Dropped.MEMBERSHIPS));
        counter("updates_malformed", "Its UPDATEs that were malformed.", dropped(Dropped.UPDATES));
    }

    private void gauge(String name, String help, ToLongFunction<CountedPeer> value) {
        out.gauge("xrtc_peer_" + name, help, series(value));
    }

    private void counter(String name, String help, ToLongFunction<CountedPeer> value) {
        out.counter("xrtc_peer_" + name, help, series(value));
    }

    private Map<Labels, Number> series(ToLongFunction<CountedPeer> value) {
        Map<Labels, Number> series = new HashMap<>();
        peers.forEach((labels, peer) -> series.put(labels, value.applyAsLong(peer)));
        return series;
    }

    private static ToLongFunction<CountedPeer> dropped(Dropped what) {
        return peer -> peer.status().history().total(what);
    }

    private static Labels labels(PeerStatus peer) {
        return Labels.of(
                "peer", Addresses.text(peer.address()),
                "neighbor", peer.settings().address().toString());
    }

    private static boolean isSingle(CountedPeer peer) {
        return peer.status().settings().address().isSingle();
    }

    private static long bit(boolean set) {
        return set ? 1 : 0;
    }
}

package io.xrtc.server.api;

import static io.xrtc.server.api.Exposition.by;
import static io.xrtc.server.api.Exposition.single;

import io.prometheus.metrics.model.snapshots.Labels;
import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.history.DropReason;
import io.xrtc.server.history.DropReason.Dropped;
import io.xrtc.server.history.EventLog;
import io.xrtc.server.history.EventLog.EventKind;
import io.xrtc.server.history.ServerHistory;
import io.xrtc.server.log.Printable;
import io.xrtc.server.query.LimitedTarget;
import io.xrtc.server.query.PeerQuery;
import io.xrtc.server.query.PeerQuery.CountedPeer;
import io.xrtc.server.routing.ChangeLog;
import io.xrtc.server.routing.MemoryUse;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.FsmState;
import io.xrtc.server.session.Sessions;
import java.net.InetSocketAddress;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * One scrape for Prometheus. A label's values come from the config or from a fixed list, except for the members of
 * ranges and the targets near their limits. Those are bounded, so peers cannot add series without end.
 */
final class Metrics {
    private static final long DEFAULT_MEMBERS = 1000;
    private static final int MAX_TARGETS = 100;

    private record NeighborGauge(String name, String help, ToLongFunction<CountedPeer> part) {}

    private static final List<NeighborGauge> NEIGHBOR_GAUGES = List.of(
            new NeighborGauge(
                    "sessions",
                    "Established sessions.",
                    peer -> peer.routed() && !peer.counters().restarting() ? 1 : 0),
            new NeighborGauge(
                    "filter_entries",
                    "The size of its filter.",
                    peer -> peer.counters().entries()),
            new NeighborGauge(
                    "routes_received",
                    "Routes that we hold from it.",
                    peer -> peer.counters().received()),
            new NeighborGauge(
                    "routes_sent",
                    "Routes that it holds from us.",
                    peer -> peer.counters().sent()),
            new NeighborGauge(
                    "routes_spared",
                    "Routes that its filter keeps from it.",
                    peer -> peer.counters().spared()),
            new NeighborGauge(
                    "routes_refused",
                    "Routes refused in this session.",
                    peer -> peer.counters().refusedRoutes()),
            new NeighborGauge(
                    "memberships_refused",
                    "Memberships refused in this session.",
                    peer -> peer.counters().refusedMemberships()),
            new NeighborGauge(
                    "updates_malformed",
                    "Malformed UPDATEs in this session.",
                    peer -> peer.counters().malformedUpdates()),
            new NeighborGauge(
                    "memory_bytes",
                    "What it takes of the memory budget.",
                    peer -> peer.counters().bytes()));

    private final Exposition out = new Exposition();

    private Metrics() {}

    static ApiResponse read(Sessions sessions, RoutingLoop router, ApiRequest request) {
        long maxMembers = request.number("members").orElse(DEFAULT_MEMBERS);
        List<CountedPeer> peers = new PeerQuery(sessions, router).counted();
        var scrape = new Metrics();
        scrape.addStates(peers);
        scrape.addRouting(router);
        scrape.addNeighbors(sessions.config(), peers);
        PeerMetrics.write(scrape.out, peers, maxMembers);
        scrape.addTotals(sessions.history());
        scrape.addTargets(router.ask(LimitedTarget::all));
        scrape.addStations(sessions.config(), router.ask(Reflector::bmpStations));
        scrape.addProcess(sessions.history(), Runtime.getRuntime());
        return scrape.out.reply();
    }

    private void addStates(List<CountedPeer> peers) {
        var counts = new EnumMap<FsmState, Long>(FsmState.class);
        for (FsmState state : FsmState.values()) {
            counts.put(state, 0L);
        }
        peers.forEach(peer -> counts.merge(peer.status().state(), 1L, Long::sum));
        out.gauge("xrtc_peers", "Peers in each state of RFC 4271.", by("state", counts));
    }

    private void addRouting(RoutingLoop router) {
        out.gauge("xrtc_routes", "Routes in each family's table.", by("family", router.ask(Reflector::routes)));
        MemoryUse memory = router.ask(Reflector::memoryUse);
        out.gauge("xrtc_memory_used_bytes", "What all neighbors take of the memory budget.", single(memory.used()));
        out.gauge("xrtc_memory_budget_bytes", "The memory budget.", single(memory.budget()));
        ChangeLog.Churn churn = router.changes().churn();
        out.counter(
                "xrtc_filter_changes",
                "Entries that filters gained and lost.",
                by("change", Map.of("gained", churn.gained(), "lost", churn.lost())));
    }

    private void addNeighbors(Config config, List<CountedPeer> peers) {
        out.info(
                "xrtc_neighbor",
                "Each neighbor or range of the config.",
                config.neighbors().stream()
                        .map(neighbor -> Labels.of(
                                "neighbor", neighbor.address().toString(),
                                "asn", Long.toString(neighbor.asn()),
                                "description", Printable.of(neighbor.description())))
                        .toList());
        for (NeighborGauge gauge : NEIGHBOR_GAUGES) {
            var totals = new HashMap<AddressRange, Long>();
            config.neighbors().forEach(neighbor -> totals.put(neighbor.address(), 0L));
            peers.forEach(peer -> totals.computeIfPresent(
                    peer.status().settings().address(), (range, sum) -> sum + gauge.part.applyAsLong(peer)));
            out.gauge("xrtc_neighbor_" + gauge.name, gauge.help, by("neighbor", totals));
        }
    }

    private void addTotals(ServerHistory history) {
        out.counter("xrtc_sessions_lost", "Sessions that ended.", single(history.sessionsLost()));
        out.counter(
                "xrtc_connections_refused",
                "TCP connections that were closed before an OPEN was sent.",
                single(history.connectionsRefused()));
        out.counter("xrtc_routes_refused", "Routes that were refused.", byReason(history, Dropped.ROUTES));
        out.counter(
                "xrtc_memberships_refused", "Memberships that were refused.", byReason(history, Dropped.MEMBERSHIPS));
        out.counter(
                "xrtc_updates_malformed",
                "UPDATEs that were malformed.",
                single(history.dropped(DropReason.MALFORMED_UPDATE)));
    }

    private static Map<Labels, Number> byReason(ServerHistory history, Dropped what) {
        Map<DropReason, Long> counts = new EnumMap<>(DropReason.class);
        for (DropReason reason : DropReason.values()) {
            if (reason.what() == what) {
                counts.put(reason, history.dropped(reason));
            }
        }
        return by("reason", counts);
    }

    private void addTargets(List<LimitedTarget> fullestFirst) {
        out.gauge("xrtc_targets_near_limit", "Targets at or near their route limit.", single(fullestFirst.size()));
        Map<String, Long> routes = new HashMap<>();
        Map<String, Long> limits = new HashMap<>();
        fullestFirst.stream().limit(MAX_TARGETS).forEach(target -> {
            routes.put(target.target(), target.routes());
            limits.put(target.target(), target.maxRoutes());
        });
        out.gauge("xrtc_target_routes", "The paths of a target at or near its limit.", by("target", routes));
        out.gauge("xrtc_target_routes_limit", "Its max-routes.", by("target", limits));
    }

    private void addStations(Config config, List<InetSocketAddress> connected) {
        Map<String, Integer> up = new HashMap<>();
        config.bmp()
                .forEach(station ->
                        up.put(Addresses.text(station.address()), connected.contains(station.address()) ? 1 : 0));
        out.gauge("xrtc_bmp_station_up", "1 if the BMP station is connected.", by("station", up));
    }

    private void addProcess(ServerHistory history, Runtime jvm) {
        EventLog events = history.events();
        out.gauge(
                "xrtc_config_last_reload_successful",
                "0 if the last reload was refused.",
                single(events.last(EventKind.RELOAD_REFUSED) > events.last(EventKind.RELOAD) ? 0 : 1));
        out.gauge(
                "process_start_time_seconds",
                "When the server started, since the Unix epoch.",
                single(history.start().getEpochSecond()));
        long used = jvm.totalMemory() - jvm.freeMemory();
        out.gauge("jvm_memory_used_bytes", "Memory in use, garbage included.", by("area", Map.of("heap", used)));
        out.gauge("jvm_memory_max_bytes", "The most that it may grow to.", by("area", Map.of("heap", jvm.maxMemory())));
    }
}

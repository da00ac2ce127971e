package io.xrtc.server.api;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot.InfoDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.xrtc.core.Family;
import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.log.Printable;
import io.xrtc.server.query.PeerQuery;
import io.xrtc.server.routing.ChangeLog;
import io.xrtc.server.routing.NeighborCounters;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.FsmState;
import io.xrtc.server.session.PeerStatus;
import io.xrtc.server.session.Sessions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;

/**
 * One scrape for Prometheus. Nothing is counted for it between scrapes. A label's values come from the config or from a
 * fixed list, so no peer can add a series: the members of a range are summed under that range.
 */
final class Metrics {

    private record NeighborGauge(String name, String help, ToLongFunction<NeighborCounters> part) {}

    private static final List<NeighborGauge> NEIGHBOR_GAUGES = List.of(
            new NeighborGauge("sessions", "Established sessions.", peer -> peer.restarting() ? 0 : 1),
            new NeighborGauge("filter_entries", "The size of its filter.", NeighborCounters::entries),
            new NeighborGauge("routes_received", "Routes that we hold from it.", NeighborCounters::received),
            new NeighborGauge("routes_sent", "Routes that it holds from us.", NeighborCounters::sent),
            new NeighborGauge("routes_spared", "Routes that its filter keeps from it.", NeighborCounters::spared),
            new NeighborGauge("routes_refused", "Routes refused in this session.", NeighborCounters::refusedRoutes),
            new NeighborGauge(
                    "memberships_refused",
                    "Memberships refused in this session.",
                    NeighborCounters::refusedMemberships),
            new NeighborGauge(
                    "updates_malformed", "Malformed UPDATEs in this session.", NeighborCounters::malformedUpdates));

    private final MetricSnapshots.Builder metrics = MetricSnapshots.builder();

    private Metrics() {}

    static ApiResponse read(Sessions sessions, RoutingLoop router) {
        var scrape = new Metrics();
        scrape.addPeers(sessions.status());
        scrape.addRoutes(router.askAsync(Reflector::routes).join());
        scrape.addChanges(router.changes().churn());
        scrape.addNeighbors(sessions.config(), new PeerQuery(sessions, router).counters());
        scrape.addHeap(Runtime.getRuntime());
        return scrape.reply();
    }

    private void addPeers(List<PeerStatus> peers) {
        var counts = new EnumMap<FsmState, Long>(FsmState.class);
        for (FsmState state : FsmState.values()) {
            counts.put(state, 0L);
        }
        peers.forEach(peer -> counts.merge(peer.state(), 1L, Long::sum));
        addGauge("xrtc_peers", "Peers in each state of RFC 4271.", "state", counts);
    }

    private void addRoutes(Map<Family, Integer> routes) {
        addGauge("xrtc_routes", "Routes in each family's table.", "family", routes);
    }

    private void addChanges(ChangeLog.Churn churn) {
        var counter =
                CounterSnapshot.builder().name("xrtc_filter_changes").help("Entries that filters gained and lost.");
        Map.of("gained", churn.gained(), "lost", churn.lost())
                .forEach((change, count) -> counter.dataPoint(CounterDataPointSnapshot.builder()
                        .labels(Labels.of("change", change))
                        .value(count.doubleValue())
                        .build()));
        metrics.metricSnapshot(counter.build());
    }

    private void addNeighbors(Config config, List<NeighborCounters> states) {
        var members = new HashMap<AddressRange, List<NeighborCounters>>();
        var info = InfoSnapshot.builder().name("xrtc_neighbor").help("Each neighbor or range of the config.");
        for (NeighborConfig neighbor : config.neighbors()) {
            members.put(neighbor.address(), new ArrayList<>());
            info.dataPoint(new InfoDataPointSnapshot(Labels.of(
                    "neighbor", neighbor.address().toString(),
                    "asn", Long.toString(neighbor.asn()),
                    "description", Printable.of(neighbor.description()))));
        }
        metrics.metricSnapshot(info.build());
        for (NeighborCounters state : states) {
            InetAddress address = state.address();
            Optional.ofNullable(members.get(new AddressRange(address, address.getAddress().length * Byte.SIZE)))
                    .or(() -> config.neighborFor(address).map(range -> members.get(range.address())))
                    .ifPresent(list -> list.add(state));
        }
        for (NeighborGauge gauge : NEIGHBOR_GAUGES) {
            var totals = new HashMap<AddressRange, Long>();
            members.forEach((neighbor, list) ->
                    totals.put(neighbor, list.stream().mapToLong(gauge.part).sum()));
            addGauge("xrtc_neighbor_" + gauge.name, gauge.help, "neighbor", totals);
        }
    }

    private void addHeap(Runtime jvm) {
        long used = jvm.totalMemory() - jvm.freeMemory();
        addGauge("jvm_memory_used_bytes", "Memory in use, garbage included.", "area", Map.of("heap", used));
        addGauge("jvm_memory_max_bytes", "The most that it may grow to.", "area", Map.of("heap", jvm.maxMemory()));
    }

    private void addGauge(String name, String help, String label, Map<?, ? extends Number> values) {
        var gauge = GaugeSnapshot.builder().name(name).help(help);
        values.forEach((key, value) -> gauge.dataPoint(
                new GaugeDataPointSnapshot(value.doubleValue(), Labels.of(label, key.toString()), null)));
        metrics.metricSnapshot(gauge.build());
    }

    private ApiResponse reply() {
        var text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, metrics.build());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new ApiResponse(PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
    }
}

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
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Metrics in Prometheus's text format. A counter's name gets {@code _total}, and that of an info {@code _info}. */
final class Exposition {
    private final MetricSnapshots.Builder metrics = MetricSnapshots.builder();

    /** Returns a series for each key, which is the value of one label. */
    static Map<Labels, Number> by(String label, Map<?, ? extends Number> values) {
        Map<Labels, Number> series = new HashMap<>();
        values.forEach((key, value) -> series.put(Labels.of(label, key.toString()), value));
        return series;
    }

    static Map<Labels, Number> single(Number value) {
        return Map.of(Labels.EMPTY, value);
    }

    void gauge(String name, String help, Map<Labels, Number> series) {
        var gauge = GaugeSnapshot.builder().name(name).help(help);
        series.forEach(
                (labels, value) -> gauge.dataPoint(new GaugeDataPointSnapshot(value.doubleValue(), labels, null)));
        metrics.metricSnapshot(gauge.build());
    }

    void counter(String name, String help, Map<Labels, Number> series) {
        var counter = CounterSnapshot.builder().name(name).help(help);
        series.forEach((labels, value) -> counter.dataPoint(CounterDataPointSnapshot.builder()
                .labels(labels)
                .value(value.doubleValue())
                .build()));
        metrics.metricSnapshot(counter.build());
    }

    void info(String name, String help, List<Labels> series) {
        var info = InfoSnapshot.builder().name(name).help(help);
        series.forEach(labels -> info.dataPoint(new InfoDataPointSnapshot(labels)));
        metrics.metricSnapshot(info.build());
    }

    ApiResponse reply() {
        var text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, metrics.build());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new ApiResponse(PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
    }
}

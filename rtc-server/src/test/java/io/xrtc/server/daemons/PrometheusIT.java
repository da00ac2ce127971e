package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.bmp.MonitoredNetwork;
import io.xrtc.server.bmp.ScriptedStation;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Prometheus's own tool judges our metrics, and the alert rules that we ship. */
class PrometheusIT {
    private static final Path RULES = Path.of("src/archive/etc/alerts.yml").toAbsolutePath();
    private static final Path CASES =
            Path.of("src/test/prometheus/alerts-test.yml").toAbsolutePath();

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    @Test
    void everyAlertIsValidAndFiresWhenItShould() throws Exception {
        String promtool = InteropLab.program("promtool");

        assertThat(lab.run(promtool, "check", "rules", "--lint-fatal", RULES.toString()))
                .contains("SUCCESS");
        assertThat(lab.run(promtool, "test", "rules", CASES.toString())).contains("SUCCESS");
        assertThat(found("(?<=alertname: )\\w+", CASES)).isEqualTo(found("(?<=alert: )\\w+", RULES));
    }

    @Test
    void aScrapeKeepsTheConventionsAndHasEverySeriesThatTheAlertsRead() throws Exception {
        String promtool = InteropLab.program("promtool");
        var station = new ScriptedStation();
        lab.closeLater(station);
        var network = new MonitoredNetwork(
                lab.file(""), station.table() + "\n[[target-limit]]\ntargets = 'target:65000:1'\nmax-routes = 2\n");
        lab.closeLater(network);
        network.peer(1).join().announce(Nlri.routes(0, 3), extended(A));
        Path scrape = lab.file("metrics.txt");
        InteropLab.eventually(() -> {
            try (OutputStream out = Files.newOutputStream(scrape)) {
                new ApiClient(network.server.apiAddress()).download("/metrics", out);
            }
            assertThat(Files.readString(scrape))
                    .contains("xrtc_target_routes{target=\"target:65000:1\"} 2.0")
                    .containsPattern("xrtc_bmp_station_up\\{station=\"127.0.0.1:\\d+\"} 1.0");
        });

        assertThat(lab.run("sh", "-c", "\"$0\" check metrics <metrics.txt && echo sound", promtool))
                .isEqualToIgnoringNewLines("sound");
        assertThat(found("(?m)^xrtc_\\w+", scrape)).containsAll(found("xrtc_\\w+", RULES));
    }

    private static List<String> found(String regex, Path file) throws IOException {
        return Pattern.compile(regex)
                .matcher(Files.readString(file))
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
    }
}

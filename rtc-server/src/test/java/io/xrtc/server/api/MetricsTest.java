package io.xrtc.server.api;

import static io.xrtc.bgp.testpeer.Attributes.target;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class MetricsTest {
    private SampleNetwork network;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        network = new SampleNetwork(directory);
    }

    @AfterEach
    void stop() throws IOException {
        network.close();
    }

    private List<String> series() throws Exception {
        return network.metrics().stream()
                .map(line -> line.substring(0, line.lastIndexOf(' ')))
                .toList();
    }

    @Test
    void theMetricsAreTheNetworksCounts() throws Exception {
        network.branch.withdraw(Nlri.member(target(9)));
        network.awaitMetric("xrtc_filter_changes_total{change=\"lost\"} 1.0");

        assertThat(network.metrics())
                .contains(
                        "xrtc_filter_changes_total{change=\"gained\"} 4.0",
                        "xrtc_peers{state=\"Established\"} 2.0",
                        "xrtc_peers{state=\"Active\"} 1.0",
                        "xrtc_peers{state=\"Idle\"} 0.0",
                        "xrtc_routes{family=\"vpnv4\"} 4.0",
                        "xrtc_neighbor_routes_received{neighbor=\"127.0.1.1\"} 4.0",
                        "xrtc_neighbor_filter_entries{neighbor=\"127.0.1.2\"} 1.0",
                        "xrtc_neighbor_sessions{neighbor=\"127.0.1.3\"} 0.0");
    }

    @Test
    void theMembersOfARangeAddUpAndAddNoSeries() throws Exception {
        List<String> before = series();
        for (int i = 1; i <= 40; i++) {
            network.connect("127.1.0." + i, true).askForTargets(100 * i, 100 * i + 2);
        }
        network.awaitMetric("xrtc_neighbor_filter_entries{neighbor=\"127.1.0.0/16\"} 120.0");

        assertThat(network.metrics()).contains("xrtc_neighbor_sessions{neighbor=\"127.1.0.0/16\"} 40.0");
        assertThat(series()).isEqualTo(before);
    }

    @Test
    void aDescriptionStaysWithinItsLabel() throws Exception {
        assertThat(network.metrics())
                .contains(
                        "xrtc_neighbor_info{asn=\"65000\",description=\"<img src=x onerror=alert(1)>\\\"} 1\\\\nforged 1"
                                + "\\\\u202e\",neighbor=\"127.0.1.3\"} 1")
                .noneMatch(line -> line.startsWith("forged") || line.contains(SampleNetwork.TOKEN));
    }

    @Test
    void theManualListsEveryMetricAndNoOther() throws Exception {
        List<String> documented = Pattern.compile("(?m)^\\| `((xrtc|jvm)_\\w+)` \\|")
                .matcher(Files.readString(Path.of("../docs/api.md")))
                .results()
                .map(match -> match.group(1))
                .toList();

        assertThat(network.metrics().stream()
                        .filter(line -> line.startsWith("# TYPE "))
                        .map(line -> line.split(" ")[2]))
                .containsExactlyInAnyOrderElementsOf(documented);
    }
}

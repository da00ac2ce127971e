package io.xrtc.server.api;

import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.bmp.ScriptedStation;
import io.xrtc.server.config.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class MetricsTest {
    private SampleNetwork network;
    private Path file;

    @AutoClose
    private ScriptedStation station;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        station = new ScriptedStation();
        file = directory.resolve("rtc.toml");
        network = new SampleNetwork(directory);
    }

    @AfterEach
    void stop() throws IOException {
        network.close();
    }

    private List<String> series() throws Exception {
        return network.send("GET", "/metrics?members=0")
                .body()
                .lines()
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
    void theMembersOfARangeAddUpAndAddNoSeriesPastTheBound() throws Exception {
        List<String> before = series();
        for (int i = 1; i <= 40; i++) {
            network.connect("127.1.0." + i, true).askForTargets(100 * i, 100 * i + 2);
        }
        network.awaitMetric("xrtc_neighbor_filter_entries{neighbor=\"127.1.0.0/16\"} 120.0");

        assertThat(network.metrics()).contains("xrtc_neighbor_sessions{neighbor=\"127.1.0.0/16\"} 40.0");
        assertThat(series()).isEqualTo(before);
        assertThat(network.metrics())
                .contains(
                        "xrtc_peer_filter_entries{neighbor=\"127.1.0.0/16\",peer=\"127.1.0.40\"} 3.0",
                        "xrtc_peers_omitted 0.0");
    }

    @Test
    void aNewMemberTakesNoSeriesFromAnEarlierOne() throws Exception {
        network.connect("127.1.0.9", true);
        network.connect("127.1.0.1", true);
        network.awaitMetric("xrtc_neighbor_sessions{neighbor=\"127.1.0.0/16\"} 2.0");

        assertThat(network.send("GET", "/metrics?members=1").body())
                .contains("peer=\"127.1.0.9\"", "peer=\"127.0.1.3\"", "xrtc_peers_omitted 1.0")
                .doesNotContain("peer=\"127.1.0.1\"");
    }

    @Test
    void aPeersCountersOutlastItsSession() throws Exception {
        String labels = "{neighbor=\"127.1.0.0/16\",peer=\"127.1.0.1\"} ";
        TcpPeer member = network.connect("127.1.0.1", true);
        member.announce(Nlri.routes(50, 53), extended(target(50)));
        network.awaitMetric("xrtc_peer_routes_refused_total" + labels + "2.0");
        network.send("POST", "/v1/peers/127.1.0.1/shutdown", "Authorization", "Bearer " + SampleNetwork.TOKEN);
        network.send("POST", "/v1/peers/127.0.1.2/drain", "Authorization", "Bearer " + SampleNetwork.TOKEN);
        try (var again = new TcpPeer("127.1.0.1", 65_000, network.server.bgpAddress())) {
            again.connect();
            network.awaitMetric("xrtc_connections_refused_total 1.0");
        }

        assertThat(network.metrics())
                .contains(
                        "xrtc_peer_up" + labels + "0.0",
                        "xrtc_peer_shut_down" + labels + "1.0",
                        "xrtc_peer_sessions_lost_total" + labels + "1.0",
                        "xrtc_peer_routes_refused_total" + labels + "2.0",
                        "xrtc_peer_drained{neighbor=\"127.0.1.2\",peer=\"127.0.1.2\"} 1.0",
                        "xrtc_sessions_lost_total 1.0",
                        "xrtc_routes_refused_total{reason=\"target-limit\"} 2.0",
                        "xrtc_routes_refused_total{reason=\"policy\"} 0.0");
    }

    @Test
    void aRefusedReloadShowsUntilOneSucceeds() throws Exception {
        String sound = Files.readString(file);
        Files.writeString(file, "nonsense");
        assertThatThrownBy(network.server.reloader()::reload).isInstanceOf(ConfigException.class);
        assertThat(network.metrics()).contains("xrtc_config_last_reload_successful 0.0");

        Files.writeString(file, sound);
        network.server.reloader().reload();
        assertThat(network.metrics()).contains("xrtc_config_last_reload_successful 1.0");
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
        // A metric without a series is left out, so the network needs a full target and a station.
        network.branch.announce(Nlri.vpnv4(50), extended(target(50)));
        network.awaitMetric("xrtc_targets_near_limit 1.0");
        Files.writeString(file, Files.readString(file) + station.table());
        network.server.reloader().reload();
        List<String> documented = Pattern.compile("(?m)^\\| `((xrtc|jvm|process)_\\w+)` \\|")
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

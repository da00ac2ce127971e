package io.xrtc.server.api;

import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.PeerCapabilities.multiprotocol;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.ScriptedPeer;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.Server;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A reflector with a small network around it.
 *
 * <pre>
 * 127.0.1.1  has 10.0.0.N/32 under target N, for N from 1 to 4, and asks for targets 1 and 2
 * 127.0.1.2  asks for targets 2 and 9; so it is sent one route, and spared three
 * 127.0.1.3  is down, and its description tries to be markup
 * 127.1.0.0/16  is open to more
 * </pre>
 */
final class SampleNetwork implements AutoCloseable {
    static final String TOKEN = "0123456789abcdef-secret";
    static final String HOST_NAME = "reflector.test";
    private static final String CONFIG = Servers.BASE_CONFIG
            + """
            api.token = "%s"
            api.hosts = "%s"
            target-limit = [{targets = "target:65000:50", max-routes = 1}]
            neighbor = [
              {address = "127.0.1.1", %3$s, description = "hub"},
              {address = "127.0.1.2", %3$s, description = "branch", advertise = "targets"},
              {address = "127.0.1.3", %3$s, description = "<img src=x onerror=alert(1)>\\"} 1\\nforged 1\\u202e"},
              {address = "127.1.0.0/16", %3$s},
            ]
            """.formatted(TOKEN, HOST_NAME, "asn = 65000, passive = true, route-reflector-client = true");

    final Server server;
    final TcpPeer branch;
    private final List<TcpPeer> peers = new ArrayList<>();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    SampleNetwork(Path directory) throws IOException {
        server = Servers.start(directory.resolve("rtc.toml"), CONFIG);
        TcpPeer hub = connect("127.0.1.1", true);
        hub.askForTargets(1, 2);
        for (int number = 1; number <= 4; number++) {
            hub.announce(Nlri.vpnv4(number), extended(target(number)));
        }
        branch = connect("127.0.1.2", true);
        branch.askForTargets(2, 2);
        branch.askForTargets(9, 9);
        awaitMetric("xrtc_neighbor_routes_sent{neighbor=\"127.0.1.2\"} 1.0");
        awaitMetric("xrtc_neighbor_routes_spared{neighbor=\"127.0.1.2\"} 3.0");
        awaitMetric("xrtc_neighbor_filter_entries{neighbor=\"127.0.1.2\"} 2.0");
    }

    /** Without RTC the peer has no filter, and so is sent every route. */
    TcpPeer connect(String address, boolean speaksRtc) {
        return connect(address, speaksRtc, false);
    }

    TcpPeer connect(String address, boolean speaksRtc, boolean evpn) {
        var peer = new TcpPeer(address, ScriptedPeer.AS, server.bgpAddress());
        peer.capabilities.families.removeIf(family -> family.isMembership() && !speaksRtc);
        peer.capabilities.raw = multiprotocol(AfiSafi.VPNV6) + (evpn ? multiprotocol(AfiSafi.EVPN) : "");
        peers.add(peer.openSession());
        if (speaksRtc) {
            peer.endOfRib(AfiSafi.RTC);
        }
        return peer;
    }

    String url(String path) {
        return "http://" + Addresses.text(server.apiAddress()) + path;
    }

    HttpResponse<String> send(String method, String path, String... headers) throws IOException, InterruptedException {
        var request = HttpRequest.newBuilder(URI.create(url(path))).method(method, HttpRequest.BodyPublishers.noBody());
        if (headers.length > 0) {
            request.headers(headers);
        }
        return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    List<String> metrics() throws IOException, InterruptedException {
        return send("GET", "/metrics").body().lines().toList();
    }

    void awaitMetric(String line) {
        await(line).atMost(Duration.ofMinutes(2)).until(() -> metrics().contains(line));
    }

    @Override
    public void close() {
        peers.forEach(TcpPeer::close);
        server.close();
    }
}

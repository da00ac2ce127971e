package io.xrtc.server.api;

import static org.awaitility.Awaitility.await;

import io.xrtc.server.Server;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.protocol.Talker;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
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
final class Site implements AutoCloseable {
    static final String TOKEN = "0123456789abcdef-secret";
    static final String HOST_NAME = "reflector.test";
    private static final String CONFIG =
            """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:0"
            api = {listen = "127.0.0.1:0", token = "%s", hosts = "%s"}
            neighbor = [
              {address = "127.0.1.1", %3$s, description = "hub"},
              {address = "127.0.1.2", %3$s, description = "branch", advertise = "targets"},
              {address = "127.0.1.3", %3$s, description = "<img src=x onerror=alert(1)>\\"} 1\\nforged 1\\u202e"},
              {address = "127.1.0.0/16", %3$s},
            ]
            """.formatted(TOKEN, HOST_NAME, "asn = 65000, passive = true, route-reflector-client = true");

    final Server server;
    final Talker branch;
    private final List<Talker> talkers = new ArrayList<>();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    Site(Path directory) throws IOException {
        server = Server.start(Files.writeString(directory.resolve("rtc.toml"), CONFIG));
        Talker hub = connect("127.0.1.1", true).asks(1, 2);
        for (int number = 1; number <= 4; number++) {
            hub.announces(number, number);
        }
        branch = connect("127.0.1.2", true).asks(2, 2).asks(9, 9);
        awaitMetric("xrtc_neighbor_routes_sent{neighbor=\"127.0.1.2\"} 1.0");
        awaitMetric("xrtc_neighbor_routes_spared{neighbor=\"127.0.1.2\"} 3.0");
        awaitMetric("xrtc_neighbor_filter_entries{neighbor=\"127.0.1.2\"} 2.0");
    }

    Talker connect(String address, boolean speaksRtc) throws IOException {
        var talker = new Talker(server.bgpAddress(), address, speaksRtc);
        talkers.add(talker);
        return talker;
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
    public void close() throws IOException {
        for (Talker talker : talkers) {
            talker.close();
        }
        server.close();
    }
}

package io.xrtc.server.bmp;

import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.Server;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A reflector in this process, whose stations a test changes by reloading, and its clients in 127.0.1.0/24. */
public final class MonitoredNetwork implements AutoCloseable {
    private static final String CONFIG = Servers.BASE_CONFIG + """
            [[neighbor]]
            address = "127.0.1.0/24"
            asn = 65000
            route-reflector-client = true
            families = ["ipv4", "ipv6", "vpnv4", "vpnv6", "evpn", "rtc", "extra-rtc"]
            policy-in = [{ match = ["target:65000:666"], action = "reject" }]
            """;

    public final Server server;

    private final Path file;
    private final List<TcpPeer> peers = new ArrayList<>();

    /** The text follows the neighbors' table, and so may add keys to it. */
    public MonitoredNetwork(Path directory, String more) throws IOException {
        file = directory.resolve("rtc.toml");
        server = Servers.start(file, CONFIG + more);
    }

    public void reload(String more) throws IOException {
        Files.writeString(file, CONFIG + more);
        server.reloader().reload();
    }

    /** Returns the client at 127.0.1.NUMBER, not yet connected. */
    public TcpPeer peer(int number) {
        var peer = new TcpPeer("127.0.1." + number, 65_000, server.bgpAddress());
        peers.add(peer);
        return peer;
    }

    public String api() {
        return Addresses.text(server.apiAddress());
    }

    @Override
    public void close() {
        peers.forEach(TcpPeer::close);
        server.close();
    }
}

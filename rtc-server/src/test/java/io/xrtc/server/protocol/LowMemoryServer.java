package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static io.xrtc.bgp.testpeer.PeerCapabilities.multiprotocol;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.launch.LaunchedServer;
import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code ./rtc serve} with little memory, which exits if it runs out, and two bystanders: one sends a route whenever a
 * test asks for a sign of life, and the other must get it.
 */
final class LowMemoryServer implements AutoCloseable {
    private static final String MEMORY = "-Xmx64m -XX:MaxDirectMemorySize=32m";
    private static final String CONFIG = Servers.BASE_CONFIG + """
            %s
            [[neighbor]]
            address = "127.1.0.0/16"
            asn = 65000
            route-reflector-client = true
            %s
            """;

    private final Path log;
    private final List<TcpPeer> pes = new ArrayList<>();
    private final Path config;
    private LaunchedServer server;
    private InetSocketAddress address;
    private TcpPeer sender;
    private TcpPeer witness;
    private int signs;

    LowMemoryServer(Path directory) {
        log = directory.resolve("log");
        config = directory.resolve("rtc.toml");
    }

    /** Takes more lines of config, for the top level and for all neighbors. */
    void start(String top, String neighbor) throws IOException {
        Files.writeString(config, CONFIG.formatted(top, neighbor));
        server = Servers.launch(
                Servers.rtcWith(MEMORY, "serve", config.toString()).redirectErrorStream(true), log);
        address = server.bgpAddress();
        sender = pe().join();
        witness = pe().join(Nlri.member(B));
    }

    /** Returns the memberships from one number up to another, in targets that no route of these tests has. */
    static List<Nlri> memberships(int from, int to) {
        return Nlri.members(1000 + from, 1000 + to);
    }

    /** Returns a PE with a new address, which has not connected yet. */
    TcpPeer pe() {
        int number = pes.size();
        var pe = new TcpPeer("127.1." + number / 250 + "." + (1 + number % 250), Lab.AS, address);
        pe.routerId = u32(0x0A00_0001 + number);
        pe.capabilities.raw = multiprotocol(AfiSafi.EVPN);
        pe.receiveBuffer = 64 << 10;
        pes.add(pe);
        return pe;
    }

    /** Waits until a new route, with target B, has passed between the bystanders, and returns it. */
    Nlri signOfLife() throws IOException {
        Nlri route = Nlri.vpnv4(0xF0_0000 + signs++);
        sender.announce(route, extended(B));
        witness.awaitRoute(route);
        return route;
    }

    /** Returns the bystander that imports target B. */
    TcpPeer witness() {
        return witness;
    }

    /** Adds lines to the config, and returns what {@code rtc reload} says to that. The file is then as it was. */
    Outcome reloadWith(String lines) throws IOException {
        String running = Files.readString(config);
        Files.writeString(config, running + lines);
        try {
            return Outcome.of("reload", server.apiOption());
        } finally {
            Files.writeString(config, running);
        }
    }

    String log() throws IOException {
        return server.log();
    }

    /** Fails unless the bystanders still have their service. */
    @Override
    public void close() throws IOException, InterruptedException {
        try {
            assertThat(log())
                    .doesNotContain("OutOfMemoryError")
                    .doesNotContainPattern(" ERROR (?!the reload is refused)");
            signOfLife();
        } finally {
            server.close();
            pes.forEach(TcpPeer::reset);
        }
    }
}

package io.xrtc.server.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.Server;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.launch.Servers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The commands of the server's own user, who gives no token. */
@EnabledOnOs(OS.LINUX)
class UnixSocketTest {
    private static final String CONFIG = Servers.BASE_CONFIG + """
            [[neighbor]]
            address = "127.0.1.1"
            asn = 65000
            passive = true
            """;

    @TempDir
    Path directory;

    private static String option(InetSocketAddress api) {
        return "--api=" + Addresses.text(api);
    }

    private static Path socketOf(InetSocketAddress api) throws IOException {
        return SocketPaths.ofThisProcess().prepare(api);
    }

    private static InetSocketAddress freeAddress() {
        try (Server server = Servers.start(CONFIG)) {
            return server.apiAddress();
        }
    }

    private static Server startAt(InetSocketAddress api) {
        return Servers.start(CONFIG.replace("api.listen = \"127.0.0.1:0", "api.listen = \"" + Addresses.text(api)));
    }

    private static void leaveStaleSocket(InetSocketAddress api) throws IOException {
        try (var socket = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            socket.bind(UnixDomainSocketAddress.of(socketOf(api)));
        }
    }

    @Test
    void theSocketIsPrivateAndLastsAsLongAsTheServer() throws IOException {
        Path socket;
        try (Server server = Servers.start(directory.resolve("rtc.toml"), CONFIG)) {
            socket = socketOf(server.apiAddress());
            String api = "--api=localhost:" + server.apiAddress().getPort();

            assertThat(Files.getPosixFilePermissions(socket)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
            assertThat(Outcome.of("reload", api).lines()).contains("The config is loaded.");
            assertThat(Outcome.of("reset", "127.0.1.1", api).lines()).containsExactly("Reset 127.0.1.1.");
            assertThat(Outcome.of("refresh", "127.0.1.1", api).err()).contains("no session to refresh");
        }
        assertThat(socket).doesNotExist();
    }

    @Test
    void aCommandReachesOnlyTheServerAtItsAddress() {
        try (Server first = Servers.start(CONFIG);
                Server second = Servers.start(CONFIG)) {
            Outcome.of("shutdown", "127.0.1.1", option(second.apiAddress())).lines();

            assertThat(List.of(first, second))
                    .extracting(server -> server.sessions().isShutDown(Addresses.parse("127.0.1.1")))
                    .containsExactly(false, true);
        }
    }

    @Test
    void aWildcardServerIsFoundPastTheStaleSocketOfAnEarlierOne() throws IOException {
        String config = "api.token = 'correct-horse-battery'\n"
                + CONFIG.replace("api.listen = \"127.0.0.1", "api.listen = \"0.0.0.0");
        try (Server server = Servers.start(config)) {
            var loopback =
                    new InetSocketAddress("127.0.0.1", server.apiAddress().getPort());
            leaveStaleSocket(loopback);

            assertThat(Outcome.of("drain", option(loopback)).status()).isZero();
            Files.delete(socketOf(loopback));
        }
    }

    @Test
    void aStaleSocketIsNoServerAndIsReplacedByTheNext() throws IOException {
        InetSocketAddress api = freeAddress();
        leaveStaleSocket(api);
        assertThat(Outcome.of("drain", option(api)).err()).contains("no server answers");

        try (Server server = startAt(api)) {
            assertThat(Outcome.of("drain", option(server.apiAddress())).status())
                    .isZero();
        }
    }

    @Test
    void aServerThatCannotMakeItsSocketSaysWhyAndServesOnTcpByItsRules() throws IOException {
        InetSocketAddress api = freeAddress();
        Path obstacle = Files.createDirectories(socketOf(api).resolve("occupied"));
        PrintStream standardError = System.err;
        var log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true));
        try (Server server = startAt(api)) {
            assertThat(log.toString()).contains("there is no Unix socket", "cannot replace " + obstacle.getParent());
            assertThat(Outcome.of("show", "peers", option(server.apiAddress())).lines())
                    .hasSize(2);
            assertThat(Outcome.of("drain", option(api)).err()).contains("a change needs a token");
        } finally {
            System.setErr(standardError);
            Files.delete(obstacle);
            Files.delete(obstacle.getParent());
        }
    }
}

package io.xrtc.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.xrtc.server.Server;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.control.RefusedException;
import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reloads that meet this kernel's limit on TCP MD5 keys. */
class RefusedReloadTest {
    private static final String TOKEN = "correct-horse-battery";
    private static final String HEAD = """
            asn = 65000
            router-id = 100
            listen = '127.0.0.1:0'
            api.listen = '127.0.0.1:0'
            api.token = '%s'
            """;

    @TempDir
    Path directory;

    @AutoClose
    private Server server;

    private int tooMany;

    @BeforeEach
    void start() throws IOException {
        SessionsTest.assumeGuards();
        String limit =
                Files.readAllLines(Path.of("/proc/sys/net/core/optmem_max")).get(0);
        // A key takes more than 100 octets.
        tooMany = Integer.parseInt(limit) / 100;
        server = Servers.start(
                directory.resolve("rtc.toml"),
                HEAD.formatted(TOKEN) + neighbor("127.1.0.1", "old") + neighbor("127.1.0.4", ""));
    }

    private Path write(String token, String neighbors) throws IOException {
        return Files.writeString(directory.resolve("rtc.toml"), HEAD.formatted(token) + neighbors);
    }

    private static String password(String text) {
        return text.isEmpty() ? "" : "password = '" + text + "'\n";
    }

    private static String neighbor(String address, String password) {
        return "[[neighbor]]\naddress = '%s'\nasn = 65000\npassive = true\n".formatted(address) + password(password);
    }

    /** The password is a format for the neighbor's number. */
    private static String neighbors(int secondOctet, int count, String password) {
        return IntStream.range(0, count)
                .mapToObj(i -> neighbor("127.%d.%d.%d".formatted(secondOctet, i / 256, i % 256), password.formatted(i)))
                .collect(Collectors.joining());
    }

    private void assertGetsIn(String from, String password) {
        Config config =
                ConfigFile.parse("peer", """
                asn = 65000
                router-id = 1
                listen = '127.0.0.1:0'
                [[neighbor]]
                address = '127.0.0.1'
                asn = 65000
                port = %d
                local-address = '%s'
                """.formatted(server.bgpAddress().getPort(), from) + password(password));
        try (var peer = Sessions.start(config, new Recorder())) {
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> peer.status().get(0).state() == FsmState.ESTABLISHED);
        }
    }

    @Test
    void aRefusedReloadKeepsTheKeysTheTokenAndTheNeighbors() throws IOException {
        Config before = server.sessions().config();
        String changed = neighbor("127.1.0.1", "new") + neighbor("127.1.0.4", "added") + "ttl-security = 1\n";
        write(TOKEN + "-staple", changed + neighbors(2, tooMany, "key %d"));

        assertThatThrownBy(() -> server.reloader().preview(Optional.empty()))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("net.core.optmem_max");
        assertThatThrownBy(server.reloader()::reload)
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll("need " + (tooMany + 2) + " TCP MD5 keys", "sysctl -w net.core.optmem_max=");

        assertThat(server.sessions().config()).isSameAs(before);
        assertThat(server.sessions().status()).hasSize(2);
        assertGetsIn("127.1.0.1", "old");
        assertGetsIn("127.1.0.4", "");
        String api = "--api=" + Addresses.text(server.apiAddress());
        String token = "--token-file=" + Files.writeString(directory.resolve("token"), TOKEN);
        assertThat(Outcome.of("reset", "127.1.0.1", api, token).lines()).containsExactly("Reset 127.1.0.1.");
    }

    @Test
    void theKeysOfRemovedNeighborsMakeRoomForThoseOfNewOnes() throws IOException {
        write(TOKEN, neighbors(2, tooMany / 2, "key %d"));
        server.reloader().reload();
        write(TOKEN, neighbors(3, tooMany / 2, "key %d") + neighbor("127.2.0.1", ""));
        server.reloader().reload();

        assertGetsIn("127.3.0.7", "key 7");
        assertGetsIn("127.2.0.1", "");
    }

    @Test
    void neighborsWithOnePasswordFitAndOneOfThemCanChangeIt() throws IOException {
        write(TOKEN, neighbors(2, tooMany, "shared"));
        server.reloader().reload();
        assertGetsIn("127.2.0.7", "shared");

        write(TOKEN, neighbors(2, tooMany, "shared").replaceFirst("shared", "own"));
        server.reloader().reload();
        assertGetsIn("127.2.0.0", "own");
        assertGetsIn("127.2.0.1", "shared");
    }
}

package io.xrtc.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.xrtc.core.Family;
import io.xrtc.server.config.ConfigFile;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TCP MD5 and TTL security with another implementation at the far end. */
class TcpSecurityAgainstBirdTest {
    private static final Path BIRD = Path.of("/usr/sbin/bird");

    private static final String OURS = """
            asn = 65000
            router-id = "127.3.0.1"
            listen = "127.3.0.1:0"
            [[neighbor]]
            address = "127.3.0.2"
            local-address = "127.3.0.1"
            asn = 65000
            password = "sesame"
            ttl-security = 1
            connect-retry = 1
            port = %s
            passive = %s
            """;

    private static final String BIRDS = """
            router id 127.3.0.2;
            log stderr all;
            vpn4 table vpns;
            protocol bgp {
              local 127.3.0.2 port %s as 65000;
              neighbor 127.3.0.1 port %s as 65000;
              strict bind; multihop 1; connect delay time 1; passive %s;
              password "sesame"; ttl security on;
              vpn4 mpls { table vpns; igp table master4; import all; export none; };
            }
            """;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aGuardedSessionComesUpWhoeverDials(boolean birdDials, @TempDir Path directory) throws Exception {
        assumeTrue(Files.isExecutable(BIRD), "BIRD is not installed");
        SessionsTest.assumeGuards();
        int birdsPort;
        try (var free = new ServerSocket(0)) {
            birdsPort = free.getLocalPort();
        }
        var recorder = new Recorder();
        try (var sessions = Sessions.start(ConfigFile.parse("test", OURS.formatted(birdsPort, birdDials)), recorder)) {
            Files.writeString(
                    directory.resolve("bird.conf"),
                    BIRDS.formatted(birdsPort, sessions.localAddress().getPort(), birdDials ? "off" : "on"));
            Path log = directory.resolve("bird.log");
            Process bird = new ProcessBuilder(BIRD.toString(), "-f", "-c", "bird.conf", "-s", "bird.ctl")
                    .directory(directory.toFile())
                    .redirectError(log.toFile())
                    .start();
            try {
                await().atMost(Duration.ofSeconds(30))
                        .untilAsserted(() -> assertThat(recorder.events())
                                .as(Files.readString(log))
                                .contains("up"));
                assertThat(recorder.last.negotiated().families()).containsExactly(Family.VPNV4);
            } finally {
                bird.destroyForcibly().waitFor();
            }
        }
    }
}

package io.xrtc.server.routing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.Server;
import io.xrtc.server.config.ConfigFile;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fault of our own, on the routing thread. */
class RoutingFaultTest {
    @Test
    void itStopsTheProcessAndSaysWhy(@TempDir Path directory) throws Exception {
        Path log = directory.resolve("log");
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Doomed.class.getName())
                .redirectError(log.toFile())
                .start();
        try {
            assertThat(server.waitFor(60, SECONDS)).as("it stopped").isTrue();
            assertThat(server.exitValue()).isEqualTo(1);
            assertThat(log).content().containsSubsequence("is serving", "ERROR", "routing has failed", "planted");
        } finally {
            server.destroyForcibly();
        }
    }

    /** A server that would run until its standard input ends. */
    static final class Doomed {
        public static void main(String[] none) throws IOException {
            try (Server server = Server.start(ConfigFile.parse("doomed.toml", """
                    asn = 65000
                    router-id = "192.0.2.254"
                    listen = "127.0.0.1:0"
                    api.listen = "127.0.0.1:0"
                    neighbor = [{address = "127.0.1.1", asn = 65000, passive = true}]
                    """))) {
                server.router().submit(Doomed::fail, 0);
                System.in.readAllBytes();
            }
        }

        private static void fail() {
            throw new IllegalStateException("planted");
        }
    }
}

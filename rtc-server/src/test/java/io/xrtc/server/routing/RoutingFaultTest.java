package io.xrtc.server.routing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.Server;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fault of our own, on the routing thread. */
class RoutingFaultTest {
    private static final Config CONFIG = ConfigFile.parse("test.toml", """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:0"
            api.listen = "127.0.0.1:0"
            neighbor = [{address = "127.0.1.1", asn = 65000, passive = true}]
            """);

    @ParameterizedTest
    @ValueSource(strings = {"input", "order"})
    void itStopsTheProcessAndSaysWhy(String where, @TempDir Path directory) throws Exception {
        Path log = directory.resolve("log");
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Doomed.class.getName(),
                        where)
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

    @Test
    void aQuestionThatFailsCostsOnlyItsAnswer() {
        var router = new RoutingLoop(CONFIG, () -> 0);
        var failed = router.askAsync(reflector -> reflector.neighbors().get(0));
        var next = router.askAsync(Reflector::rows);
        router.doWork();
        router.doWork();
        assertThat(failed).isCompletedExceptionally();
        assertThat(next).isCompletedWithValue(0L);
    }

    /** A server that would run until its standard input ends. */
    static final class Doomed {
        public static void main(String[] arguments) throws IOException {
            try (Server server = Server.start(CONFIG)) {
                if (arguments[0].equals("order")) {
                    server.router().order(console -> fail());
                } else {
                    server.router().submit(Doomed::fail, 0);
                }
                System.in.readAllBytes();
            }
        }

        private static void fail() {
            throw new IllegalStateException("planted");
        }
    }
}

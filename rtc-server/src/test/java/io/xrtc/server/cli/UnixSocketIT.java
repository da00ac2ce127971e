package io.xrtc.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.launch.LaunchedServer;
import io.xrtc.server.launch.Servers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Timeout(120)
class UnixSocketIT {
    @Test
    void aServerWithAnotherEnvironmentAndNoNativeTransportIsFound(@TempDir Path directory) throws Exception {
        Path config = Files.writeString(directory.resolve("rtc.toml"), Servers.BASE_CONFIG);
        ProcessBuilder serve = Servers.rtcWith(
                "-XX:TieredStopAtLevel=1 -Dio.netty.transport.noNative=true -Djava.io.tmpdir=" + directory,
                "serve",
                config.toString());
        List.of("HOME", "TMPDIR", "XDG_RUNTIME_DIR")
                .forEach(name -> serve.environment().put(name, directory.toString()));

        try (LaunchedServer server = Servers.launch(serve, directory.resolve("log"))) {
            assertThat(Outcome.of("reload", server.apiOption()).lines()).contains("The config is loaded.");

            server.process().destroy();
            assertThat(server.process().waitFor()).isZero();
            assertThat(server.log().lines().filter(line -> line.contains("WARN")))
                    .allMatch(line -> line.contains("using Java's NIO"));
        }
    }
}

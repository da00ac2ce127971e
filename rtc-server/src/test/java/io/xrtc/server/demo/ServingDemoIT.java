package io.xrtc.server.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.xrtc.server.cli.Main;
import io.xrtc.server.launch.LaunchedServer;
import io.xrtc.server.launch.Servers;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Timeout(180)
class ServingDemoIT {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private static LaunchedServer serve(String api, Path output) throws Exception {
        return Servers.launch(Servers.rtc("demo", "--serve", "--api", api).redirectErrorStream(true), output);
    }

    private static long entriesLost(String api) throws Exception {
        try (InputStream churn =
                URI.create("http://" + api + "/v1/churn").toURL().openStream()) {
            return new ObjectMapper().readTree(churn).get("lost").asLong();
        }
    }

    @Test
    void itKeepsChangingAnswersWhatItSuggestsAndStopsWhenTold(@TempDir Path directory) throws Exception {
        Path output = directory.resolve("first");
        try (LaunchedServer demo = serve("127.0.0.1:0", output)) {
            String api = demo.awaitLog("open http://(.+)/ in a browser");
            long lost = entriesLost(api);

            List<String> suggested = Files.readAllLines(output).stream()
                    .filter(line -> line.startsWith("  ./rtc "))
                    .map(line -> line.substring("  ./rtc ".length()))
                    .toList();
            assertThat(suggested).hasSize(2).allSatisfy(command -> {
                var out = new StringWriter();
                assertThat(Main.run(new PrintWriter(out), new PrintWriter(out), command.split(" ")))
                        .isZero();
                assertThat(out.toString()).contains("target:65000:");
            });

            assertThat(serve(api, directory.resolve("second")).process().waitFor())
                    .isEqualTo(1);
            assertThat(directory.resolve("second")).content().hasLineCount(1).contains("in use", "change --api");

            await().atMost(PATIENCE).until(() -> entriesLost(api) > lost);
            demo.process().destroy();
            assertThat(demo.process().waitFor()).isZero();
        }
    }
}

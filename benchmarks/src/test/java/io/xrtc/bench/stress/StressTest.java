package io.xrtc.bench.stress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jcstress.annotations.JCStressTest;

/** A moment of jcstress for each race. scripts/stress runs them for longer, and under more JVM settings. */
class StressTest {
    @Test
    void noRaceHasAForbiddenOutcome(@TempDir Path directory) throws IOException, InterruptedException {
        assumeTrue(Runtime.getRuntime().availableProcessors() >= 2, "a race needs two processors");
        long races = Stream.of(EngineRaces.class.getClasses())
                .filter(race -> race.isAnnotationPresent(JCStressTest.class))
                .count();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "org.openjdk.jcstress.Main"));
        command.addAll(List.of("-c 2 -f 1 -fsm 1 -iters 1 -time 500 -strideCount 4 -sc false -af NONE".split(" ")));
        command.addAll(List.of("-jvmArgs", "-XX:+UseSerialGC"));

        Process jcstress = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String report = new String(jcstress.getInputStream().readAllBytes(), UTF_8);

        Matcher all = Pattern.compile("\\b(\\d+) planned; \\1 passed, 0 failed, 0 soft errs, 0 hard errs")
                .matcher(report);
        assertThat(all.find()).as(report).isTrue();
        assertThat(Long.parseLong(all.group(1))).isGreaterThanOrEqualTo(races);
        assertThat(jcstress.waitFor()).isZero();
    }
}

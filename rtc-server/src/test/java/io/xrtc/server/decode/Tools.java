package io.xrtc.server.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the programs whose output people give to {@code rtc decode}. */
final class Tools {
    private Tools() {}

    /** Skips the test without the tool, which CI must have. */
    static void require(String tool) {
        boolean installed = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(place -> Files.isExecutable(Path.of(place, tool)));
        assertThat(installed || !"true".equals(System.getenv("CI")))
                .as("CI has " + tool)
                .isTrue();
        assumeTrue(installed, "skipped, since " + tool + " is not installed");
    }

    /** Returns what a command makes of its standard input. */
    static byte[] filter(Path directory, String command, byte[] input) throws IOException, InterruptedException {
        String[] words = command.split(" ");
        require(words[0]);
        Path output = directory.resolve("output");
        Path errors = directory.resolve("errors");
        Process process = new ProcessBuilder(words)
                .redirectInput(Files.write(directory.resolve("input"), input).toFile())
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        try {
            assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
            assertThat(process.exitValue()).as(Files.readString(errors)).isZero();
            return Files.readAllBytes(output);
        } finally {
            process.destroy();
        }
    }
}

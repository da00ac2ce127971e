package io.xrtc.bench.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import picocli.CommandLine;

@EnabledOnOs(OS.LINUX)
class SoakTest {
    private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

    @Test
    void aShortSoakEndsWithNoWrongRouteAndNothingKept() {
        int status = soak(config -> config);

        assertThat(printed.toString(UTF_8))
                .contains("passed", "graceful restarts", "long-lived restarts", "1 restarts of the reflector");
        assertThat(status).isZero();
    }

    @Test
    void aReflectorThatAsksNobodyToKeepItsRoutesFails() {
        int status = soak(config -> config.replaceFirst("restart-time = \\d+", ""));

        assertThat(printed.toString(UTF_8)).contains("FAILED", "lost its routes");
        assertThat(status).isOne();
    }

    @Test
    void growthOfAnyOfTheThreeIsNotBack() {
        var start = new Footprint(100, 100, 10);

        assertThat(new Footprint(100 + Footprint.SLACK, 100 + Footprint.SLACK, 10).isBackAt(start))
                .isTrue();
        assertThat(List.of(
                        new Footprint(101 + Footprint.SLACK, 100, 10),
                        new Footprint(100, 101 + Footprint.SLACK, 10),
                        new Footprint(100, 100, 11)))
                .noneMatch(end -> end.isBackAt(start));
    }

    private int soak(UnaryOperator<String> configEdit) {
        return new CommandLine(new Soak(Path.of(".."), new PrintStream(printed, true, UTF_8), configEdit))
                .execute("--seconds=10", "--seed=1");
    }
}

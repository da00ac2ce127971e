package io.xrtc.server.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A seeded minute of fuzzing. scripts/fuzz runs the same targets for longer. */
class FuzzTest {
    static Set<String> targets() {
        return Campaign.TARGETS.keySet();
    }

    @ParameterizedTest
    @MethodSource("targets")
    void noInputBreaksALaw(String target, @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path home) throws Exception {
        long seeds = Campaign.TARGETS.get(target).get().seeds().count();

        assertThat(seeds).isPositive();
        assertThat(new Campaign(target, home).run(60 / targets().size(), 1)).isGreaterThanOrEqualTo(seeds);
    }
}

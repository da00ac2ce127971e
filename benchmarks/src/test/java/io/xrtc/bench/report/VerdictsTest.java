package io.xrtc.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VerdictsTest {
    private final Verdicts verdicts = new Verdicts();

    @Test
    void speedIsTheBaselinesMedianTimeOverOurs() {
        verdicts.compare("a", "s", Sample.of(9, 1, 2), "B", Sample.of(4), Target.faster(2));
        verdicts.compare("b", "s", Sample.of(2.5), "B", Sample.of(4), Target.faster(2));
        assertThat(verdicts.toString())
                .contains("| a | 2 s (1–9) | B: 4 s | 2× as fast | ≥ 2× | met |")
                .contains("| b | 2.5 s | B: 4 s | 1.6× as fast | ≥ 2× | **not met** |");
    }

    @Test
    void equalMemoryIsNotLess() {
        verdicts.compare("a", "MiB", Sample.of(1500), "B", Sample.of(1500), Target.less());
        assertThat(verdicts.toString()).contains("| a | 1,500 MiB | B: 1,500 MiB | 1× as much | < 1× | **not met** |");
    }

    @Test
    void aBaselineStoppedAtItsLimitCannotShowATargetMissed() {
        verdicts.compareWithOverdue("a", Sample.of(1), "B", 100, Target.faster(50));
        verdicts.compareWithOverdue("b", Sample.of(4), "B", 100, Target.faster(50));
        assertThat(verdicts.toString())
                .contains("over 100× as fast | ≥ 50× | met |", "over 25× as fast | ≥ 50× | unknown |");
    }

    @Test
    void percentilesAreByNearestRank() {
        Sample sample = Sample.of(IntStream.rangeClosed(1, 200).asDoubleStream().toArray());
        assertThat(sample.percentile(99)).isEqualTo(198);
        assertThat(sample.percentile(100)).isEqualTo(200);
        assertThat(sample.median()).isEqualTo(100.5);
    }
}

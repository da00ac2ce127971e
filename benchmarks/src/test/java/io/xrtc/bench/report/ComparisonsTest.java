package io.xrtc.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ComparisonsTest {
    private final Comparisons comparisons = new Comparisons();

    @Test
    void speedIsTheBaselinesMedianTimeOverOurs() {
        comparisons.compare("a", "s", Samples.of(9, 1, 2), "B", Samples.of(4), RatioGoal.faster(2));
        comparisons.compare("b", "s", Samples.of(2.5), "B", Samples.of(4), RatioGoal.faster(2));
        assertThat(comparisons.toString())
                .contains("| a | 2 s (1–9) | B: 4 s | 2× as fast | ≥ 2× | met |")
                .contains("| b | 2.5 s | B: 4 s | 1.6× as fast | ≥ 2× | **not met** |");
    }

    @Test
    void equalMemoryIsNotLess() {
        comparisons.compare("a", "MiB", Samples.of(1500), "B", Samples.of(1500), RatioGoal.less());
        assertThat(comparisons.toString())
                .contains("| a | 1,500 MiB | B: 1,500 MiB | 1× as much | < 1× | **not met** |");
    }

    @Test
    void aBaselineStoppedAtItsLimitCannotShowATargetMissed() {
        comparisons.compareWithOverdue("a", Samples.of(1), "B", 100, RatioGoal.faster(50));
        comparisons.compareWithOverdue("b", Samples.of(4), "B", 100, RatioGoal.faster(50));
        assertThat(comparisons.toString())
                .contains("over 100× as fast | ≥ 50× | met |", "over 25× as fast | ≥ 50× | unknown |");
    }

    @Test
    void percentilesAreByNearestRank() {
        Samples sample =
                Samples.of(IntStream.rangeClosed(1, 200).asDoubleStream().toArray());
        assertThat(sample.percentile(99)).isEqualTo(198);
        assertThat(sample.percentile(100)).isEqualTo(200);
        assertThat(sample.median()).isEqualTo(100.5);
    }
}

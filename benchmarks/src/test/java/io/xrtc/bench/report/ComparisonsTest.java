package io.xrtc.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ComparisonsTest {
    private final Comparisons comparisons = new Comparisons();

    @Test
    void speedIsTheBaselinesMedianTimeOverOurs() {
        comparisons.compare("a", "s", Samples.of(9, 1, 2), "B", Samples.of(4), Ratio.AS_FAST);
        assertThat(comparisons.toString()).contains("| a | 2 s (1–9) | B: 4 s | 2× as fast |\n");
    }

    @Test
    void anAmountIsOursOverTheBaselines() {
        comparisons.compare("a", "MiB", Samples.of(1500), "B", Samples.of(2000), Ratio.AS_MUCH);
        assertThat(comparisons.toString()).contains("| a | 1,500 MiB | B: 2,000 MiB | 0.75× as much |\n");
    }

    @Test
    void aBaselineStoppedAtItsLimitBoundsTheRatioFromBelow() {
        comparisons.compareWithOverdue("a", Samples.of(4), "B", 100);
        assertThat(comparisons.toString()).contains("| a | 4 s | B: over 100 s | over 25× as fast |\n");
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

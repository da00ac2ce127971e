package io.xrtc.bench.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DelayProbeTest {
    private long now;

    /** Each look takes so many milliseconds, and the last one finds the route. */
    private long waitMillis(LongStream lookMillis) {
        PrimitiveIterator.OfLong looks = lookMillis.map(MILLISECONDS::toNanos).iterator();
        long deadline = now + MILLISECONDS.toNanos(1000);
        return NANOSECONDS.toMillis(
                DelayProbe.await(() -> !looks.hasNext(), () -> now += looks.nextLong(), () -> now, deadline));
    }

    @Test
    void theDaemonsPauseCountsInFull() {
        assertThat(waitMillis(LongStream.generate(() -> 1).limit(300))).isEqualTo(300);
    }

    @Test
    void theGeneratorsOwnPauseDoesNotCount() {
        assertThat(waitMillis(LongStream.of(1, 1, 1, 500))).isEqualTo(4);
        assertThat(waitMillis(LongStream.of(500))).isEqualTo(2);
    }

    @Test
    void aRouteThatIsStillAbsentAfterTheGeneratorsPauseWasHeldUpAllThatTime() {
        assertThat(waitMillis(LongStream.of(500, 1, 1))).isEqualTo(502);
    }

    @Test
    void aRouteThatNeverArrivesFailsTheRun() {
        assertThatThrownBy(() -> waitMillis(LongStream.generate(() -> 1).limit(5000)))
                .isInstanceOf(RunFailed.class);
    }
}

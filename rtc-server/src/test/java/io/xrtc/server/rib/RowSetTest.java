package io.xrtc.server.rib;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowSetTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 64, 200, 5000, 400_000})
    void aSetAgreesWithASortedMapOfWords(int words) {
        var random = new Random(words);
        var model = new TreeMap<Integer, Long>();
        var set = new RowSet();
        for (int step = 0; step < 20_000; step++) {
            int index = random.nextInt(words);
            long bits = random.nextBoolean() ? -1 : 1L << random.nextInt(64);
            if (step % 4000 < 1800) {
                set.add(index, bits);
                model.merge(index, bits, (a, b) -> a | b);
            } else {
                index = model.ceilingKey(index) == null ? index : model.ceilingKey(index);
                assertThat(set.remove(index, bits)).isEqualTo(model.getOrDefault(index, 0L) & bits);
                model.computeIfPresent(index, (key, word) -> (word & ~bits) == 0 ? null : word & ~bits);
            }
            int probe = random.nextInt(words + 70);
            assertThat(set.word(index)).isEqualTo(model.getOrDefault(index, 0L));
            assertThat(set.next(probe)).isEqualTo(model.ceilingKey(probe) == null ? -1 : model.ceilingKey(probe));
            assertThat(set.isEmpty()).isEqualTo(model.isEmpty());
        }
    }
}

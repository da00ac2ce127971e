package io.xrtc.server.rib;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseRowSetTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 200, 20_000})
    void aSetAgreesWithABitSetAsItGrowsAndShrinks(int rows) {
        var random = new Random(rows);
        var model = new BitSet();
        var set = new SparseRowSet();
        for (int step = 0; step < 8000; step++) {
            int row = random.nextInt(rows);
            if (step % 2000 < 900) {
                set.add(row);
                model.set(row);
            } else if (!model.isEmpty()) {
                row = Math.max(model.nextSetBit(row), model.previousSetBit(row));
                set.remove(row);
                model.clear(row);
            }
            long[] words = new long[rows / 64 + 1];
            set.forEachWord((word, bits) -> words[word] ^= bits);
            assertThat(BitSet.valueOf(words)).isEqualTo(model);
        }
    }
}

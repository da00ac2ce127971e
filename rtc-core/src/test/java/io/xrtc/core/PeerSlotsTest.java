package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PeerSlotsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 17, 200, 1000, PeerSlots.LIMIT})
    void aSetAgreesWithABitSetAsItFillsAndEmpties(int slots) {
        var random = new Random(slots);
        var model = new BitSet();
        char[] set = PeerSlots.NONE;
        for (int step = 0; step < 2400; step++) {
            boolean filling = step % 1200 < 500;
            int slot = filling || model.isEmpty() ? slots - 1 - random.nextInt(slots) : model.nextSetBit(0);
            char[] before = set;
            char[] copy = set.clone();
            set = model.get(slot) ? PeerSlots.without(set, slot) : PeerSlots.with(set, slot);
            model.flip(slot);

            int probe = random.nextInt(slots);
            long[] words = new long[(slots + 63) / 64];
            PeerSlots.addTo(set, words);
            assertThat(before).isEqualTo(copy);
            assertThat(BitSet.valueOf(words)).isEqualTo(model);
            assertThat(PeerSlots.size(set)).isEqualTo(model.cardinality());
            assertThat(PeerSlots.contains(set, probe)).isEqualTo(model.get(probe));
            assertThat(PeerSlots.next(set, probe)).isEqualTo(model.nextSetBit(probe));
            assertThat(set.length).isLessThanOrEqualTo(Math.max(2 * model.cardinality(), 3 + slots / 16));
        }
    }
}

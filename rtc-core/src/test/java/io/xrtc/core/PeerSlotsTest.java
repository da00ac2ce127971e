package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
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
            set = model.get(slot) ? PeerSlots.remove(set, slot) : PeerSlots.add(set, slot);
            model.flip(slot);

            int probe = random.nextInt(slots);
            long[] words = new long[(slots + 63) / 64];
            char[] amid = new char[set.length + 6];
            Arrays.fill(amid, (char) (step % 2 == 0 ? probe : Character.MAX_VALUE));
            System.arraycopy(set, 0, amid, 3, set.length);
            PeerSlots.addTo(amid, 3, set.length, words);
            assertThat(BitSet.valueOf(words)).isEqualTo(model);
            assertThat(PeerSlots.contains(amid, 3, set.length, probe)).isEqualTo(model.get(probe));
            assertThat(PeerSlots.next(amid, 3, set.length, probe)).isEqualTo(model.nextSetBit(probe));
            assertThat(PeerSlots.contains(set, probe)).isEqualTo(model.get(probe));
            assertThat(PeerSlots.next(set, probe)).isEqualTo(model.nextSetBit(probe));
            assertThat(set.length).isLessThanOrEqualTo(Math.max(2 * model.cardinality(), 3 + slots / 16));
        }
    }
}

package io.xrtc.server.rib;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HashIndexTest {
    /** Three numbers share each hash, and the index is emptied and filled again. */
    @Test
    void theIndexAgreesWithASetWhereHashesCollide() {
        var random = new Random(1);
        int[] hashes = random.ints().distinct().limit(20_000).toArray();
        var index = new HashIndex();
        Set<Integer> model = new HashSet<>();
        for (int step = 0; step < 300_000; step++) {
            int number = random.nextInt(3 * hashes.length);
            int hash = hashes[number / 3];
            boolean found = false;
            for (int each = index.first(hash); each != HashIndex.NONE; each = index.next()) {
                assertThat(each / 3).isEqualTo(number / 3);
                found |= each == number;
            }
            assertThat(found).isEqualTo(model.contains(number));
            if (model.add(number)) {
                index.addFound(number);
            } else if (random.nextInt(3) == 0) {
                index.remove(hash, number);
                model.remove(number);
            }
            if (step == 150_000) {
                model.forEach(each -> index.remove(hashes[each / 3], each));
                model.clear();
            }
        }
    }
}

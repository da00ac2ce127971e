package io.xrtc.server.rib;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordStoreTest {
    private record Stored(int id, byte[] octets) {}

    @ParameterizedTest
    @ValueSource(ints = {8, 300, 70_000})
    void everyRecordKeepsItsOctetsWhileOthersComeAndGo(int longest) {
        var random = new Random(longest);
        var store = new RecordStore();
        List<Stored> model = new ArrayList<>();
        for (int step = 0; step < 20_000; step++) {
            if (model.isEmpty() || random.nextInt(10) < (step % 5000 < 2000 ? 8 : 2)) {
                byte[] octets = new byte[1 + random.nextInt(1 + random.nextInt(longest))];
                random.nextBytes(octets);
                int id = store.allocate(octets.length);
                assertThat(id).isPositive();
                System.arraycopy(octets, 0, store.octets(id), store.offset(id), octets.length);
                model.add(new Stored(id, octets));
            } else {
                Stored gone = model.remove(random.nextInt(model.size()));
                int at = store.offset(gone.id);
                assertThat(Arrays.copyOfRange(store.octets(gone.id), at, at + gone.octets.length))
                        .isEqualTo(gone.octets);
                store.free(gone.id);
            }
        }
    }
}

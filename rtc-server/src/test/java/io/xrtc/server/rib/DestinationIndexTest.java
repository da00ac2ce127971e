package io.xrtc.server.rib;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DestinationIndexTest {
    @Test
    void theIndexAgreesWithAMapAsItGrowsAndShrinksWhateverTheLabels() {
        var random = new Random(1);
        var rows = new PathTable(16);
        var index = new DestinationIndex(NlriLayout.of(Family.VPNV4), rows);
        Map<Integer, Integer> model = new HashMap<>();
        for (int step = 0; step < 400_000; step++) {
            int route = random.nextInt(30_000);
            byte[] nlri = ByteBuffer.allocate(16)
                    .putInt(120 << 24 | random.nextInt(1 << 24))
                    .putLong(route % 7)
                    .putInt(route)
                    .array();
            int row = index.find(nlri, 0);
            assertThat(row).isEqualTo(model.getOrDefault(route, PathTable.NONE));
            boolean growing = step % 200_000 < 60_000;
            if (growing && row == PathTable.NONE) {
                row = rows.addDestination();
                System.arraycopy(nlri, 0, rows.octets(row), rows.offset(row), nlri.length);
                index.addFound(row);
                model.put(route, row);
            } else if (!growing && row != PathTable.NONE) {
                index.remove(row);
                rows.free(row);
                model.remove(route);
            }
        }
        assertThat(rows.used()).isEqualTo(model.size());
    }
}

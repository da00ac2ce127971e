package io.xrtc.server.routing;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.core.Family;
import io.xrtc.server.routing.RefusedRoutes.RefusedCount;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RefusedRoutesTest {
    private record PathName(int route, int pathId) {
        NlriList nlri() {
            return new NlriList(Family.IPV4, new byte[] {0, 0, 0, (byte) pathId, 8, (byte) route}, 0, 6, true);
        }
    }

    private final RefusedRoutes<Integer> refused = new RefusedRoutes<>();

    @Test
    void itAgreesWithAMapFromEachPathToItsCause() {
        Map<PathName, Integer> model = new HashMap<>();
        var random = new Random(7911);
        for (int step = 0; step < 2000; step++) {
            var path = new PathName(random.nextInt(4), random.nextInt(3));
            int cause = random.nextInt(3);
            int action = random.nextInt(10);
            if (action == 0) {
                refused.forget(each -> each == cause);
                model.values().removeIf(each -> each == cause);
            } else if (action < 5) {
                refused.remove(path.nlri());
                model.remove(path);
            } else {
                refused.add(path.nlri(), cause);
                model.put(path, cause);
            }
            assertThat(refused.causesAgainst(Family.IPV4, path.route + ".0.0.0/8"))
                    .containsExactlyInAnyOrderElementsOf(model.keySet().stream()
                            .filter(each -> each.route == path.route)
                            .map(model::get)
                            .distinct()
                            .toList());
            assertThat(refused.counts().stream().collect(toMap(RefusedCount::cause, each -> (long) each.routes())))
                    .isEqualTo(model.values().stream().collect(groupingBy(each -> each, counting())));
            assertThat(refused.bytes() == 0).isEqualTo(model.isEmpty());
        }
    }

    @Test
    void aCountSaysThatARouteHadMorePathsThanAreRemembered() {
        for (int pathId = 0; pathId < 65; pathId++) {
            refused.add(new PathName(1, pathId).nlri(), 7);
        }
        assertThat(refused.counts()).containsExactly(new RefusedCount<>(7, 64, false));
    }
}

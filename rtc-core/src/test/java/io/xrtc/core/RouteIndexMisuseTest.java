package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.xrtc.core.community.Communities;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RouteIndexMisuseTest {
    private static final Route ROUTE = Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:1"));
    private static final Set<Family> VPNV4 = Set.of(Family.VPNV4);

    private final RtcEngine engine = RtcEngine.builder().localAs(65000).build();
    private final RouteIndex<String, String> index = new RouteIndex<>(engine);

    @Test
    void aListenerThatReviewsIsRefusedAndNoPeerLosesItsTurn() {
        index.add(ROUTE, "red");
        index.follow(engine.connect("pe1"), VPNV4, "pe1");
        index.follow(engine.connect("pe2"), VPNV4, "pe2");
        index.apply(engine.publish());
        List<String> told = new ArrayList<>();

        index.review(100, new RouteIndex.Listener<>() {
            @Override
            public void announce(String peer, String routes) {
                assertThatIllegalStateException().isThrownBy(() -> index.review(100, this));
                told.add(peer + " gets " + routes);
            }

            @Override
            public void withdraw(String peer, String routes) {
                told.add(peer + " loses " + routes);
            }
        });

        assertThat(told).containsExactly("pe1 gets red", "pe2 gets red");
    }

    @Test
    void aPeerOfAnotherEngineIsRefused() {
        Peer stranger = RtcEngine.builder().localAs(65000).build().connect("pe1");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> index.follow(stranger, VPNV4, "pe1"))
                .withMessageContaining("another engine's");
    }

    @Test
    void aGroupOfAnotherIndexIsRefused() {
        var group = new RouteIndex<String, String>(engine).add(ROUTE, "red");
        var follower = index.follow(engine.connect("pe1"), VPNV4, "pe1");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> follower.has(group))
                .withMessageContaining("another index's");
    }
}

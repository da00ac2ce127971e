package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.community.Communities;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RouteIndexBacklogTest implements RouteIndex.Listener<String, String> {
    private final RtcEngine engine = RtcEngine.builder().localAs(65000).build();
    private final RouteIndex<String, String> index = new RouteIndex<>(engine);
    private final List<String> told = new ArrayList<>();

    @Test
    void entriesThatChangeFasterThanTheyAreReviewedDoNotPileUpAndNoneIsMissed() {
        index.add(Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:1")), "red");
        index.add(Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:2")), "blue");
        Peer pe = engine.connect("pe", PeerProfile.of(Form.RTC));
        index.follow(pe, Set.of(Family.VPNV4), "pe");
        pe.announce(target(1));
        index.apply(engine.publish());
        index.review(100, this);

        pe.withdraw(target(1));
        pe.announce(target(2));
        for (int number = 3; number < 10_000; number++) {
            pe.announce(target(number));
            pe.withdraw(target(number));
            index.apply(engine.publish());
        }
        assertThat(index.review(2000, this)).as("more to review").isFalse();
        assertThat(told).containsExactlyInAnyOrder("+red", "-red", "+blue");
    }

    @Override
    public void announce(String peer, String routes) {
        told.add("+" + routes);
    }

    @Override
    public void withdraw(String peer, String routes) {
        told.add("-" + routes);
    }

    private static Membership target(int number) {
        return Membership.parse("origin 65000 target:65000:" + number);
    }
}

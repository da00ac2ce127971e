package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.xrtc.core.community.Communities;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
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
    void aFollowerThatIsRefusedAnotherEnginesPeerKeepsItsOwn() {
        Peer pe = engine.connect("pe1");
        var follower = index.follow(pe, VPNV4, "pe1");
        index.apply(engine.publish());
        Peer stranger = RtcEngine.builder().localAs(65000).build().connect("pe2");

        assertThatIllegalArgumentException().isThrownBy(() -> follower.moveTo(stranger));
        assertThat(follower.has(index.add(ROUTE, "red"))).isTrue();
    }

    @Test
    void aCallThatOverlapsAnotherThreadsChangeIsRefused() {
        var group = index.add(ROUTE, "red");
        Peer other = engine.connect("pe2");
        var follower = index.follow(engine.connect("pe1"), VPNV4, "pe1");
        Publication publication = engine.publish();
        List<Runnable> calls = List.of(
                () -> index.find(ROUTE),
                () -> index.add(ROUTE, "blue"),
                () -> index.watch(null),
                () -> index.follow(other, VPNV4, "pe2"),
                () -> index.apply(publication),
                () -> index.review(1, null),
                index::size,
                () -> group.forEachPeer(peer -> {}),
                group::remove,
                () -> follower.has(group),
                () -> follower.moveTo(other),
                () -> follower.include(VPNV4),
                follower::isSettled,
                follower::close);

        index.watch((route, change) -> CompletableFuture.runAsync(
                        () -> assertRefused(calls, "is in the index; one thread at a time"),
                        task -> new Thread(task).start())
                .join());

        assertThat(index.find(ROUTE)).isSameAs(group);
    }

    @Test
    void aWatcherMustNotAddOrRemoveAGroup() {
        var group = index.add(ROUTE, "red");
        Route bare = Route.of(Family.VPNV4, 65000, Communities.NONE);

        index.watch((route, change) ->
                assertRefused(List.of(group::remove, () -> index.add(bare, "bare")), "a watcher must not"));

        assertThat(index.size()).isEqualTo(1);
    }

    @Test
    void aSetMustNotBeFilledWhileItIsRead() {
        engine.connect("pe1");
        Snapshot snapshot = engine.publish().after();
        PeerSet audience = snapshot.audience(ROUTE);

        assertRefused(List.of(() -> audience.forEach(peer -> snapshot.audience(ROUTE, audience))), "a second set");
    }

    @Test
    void aGroupOfAnotherIndexIsRefused() {
        var group = new RouteIndex<String, String>(engine).add(ROUTE, "red");
        var follower = index.follow(engine.connect("pe1"), VPNV4, "pe1");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> follower.has(group))
                .withMessageContaining("another index's");
    }

    private static void assertRefused(List<Runnable> calls, String rule) {
        calls.forEach(
                call -> assertThatIllegalStateException().isThrownBy(call::run).withMessageContaining(rule));
    }
}

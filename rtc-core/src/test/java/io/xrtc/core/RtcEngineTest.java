package io.xrtc.core;

import static io.xrtc.core.Form.EXTRA_RTC;
import static io.xrtc.core.Form.RTC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import io.xrtc.core.community.Communities;
import io.xrtc.core.community.ExtendedCommunity;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class RtcEngineTest {
    private final RtcEngine.Builder builder = RtcEngine.builder().localAs(65000);

    @Test
    void nothingShowsUntilItIsPublished() {
        var engine = builder.build();
        var pe = engine.connect("pe1", EXTRA_RTC);
        pe.announce(Membership.parse("vpnv4 origin 65000 xtarget:as:65000:*"));
        Route route = Route.of(Family.VPNV4, 65000, Communities.parse("xtarget:as:65000:7"));

        assertThat(engine.snapshot().permits(pe, route)).isFalse();
        engine.publish();
        assertThat(engine.snapshot().permits(pe, route)).isTrue();
    }

    @Test
    void aRequestThatChangesNothingPublishesNothing() {
        var engine = builder.build();
        Peer pe = engine.connect("pe1", RTC);
        pe.announce(target(1));
        Snapshot first = engine.publish().after();
        pe.announce(target(1));
        pe.withdraw(target(2));

        assertThat(engine.publish()).isEqualTo(new Publication(first, first, List.of()));
    }

    @Test
    void aReusedSlotInheritsNothing() {
        var engine = builder.build();
        Peer old = engine.connect("old", RTC);
        old.announce(target(1));
        Snapshot before = engine.publish().after();
        old.close();
        engine.publish();
        Peer fresh = engine.connect("fresh", RTC);
        fresh.announce(target(2));
        Snapshot after = engine.publish().after();

        assertThat(fresh.slot).isEqualTo(old.slot);
        assertThat(after.memberships(fresh)).containsExactly(target(2));
        assertThat(after.permits(old, route(2))).isFalse();
        assertThat(before.permits(fresh, route(1))).isFalse();
        assertThat(before.permits(old, route(1))).isTrue();
    }

    @Test
    void aFullQueueRefusesAtOnceAndLosesNothingThatItTook() {
        var engine = builder.queueCapacity(4).build();
        Peer pe = engine.connect("pe1", RTC);
        List.of(1, 2, 3).forEach(number -> pe.announce(target(number)));

        assertThatIllegalStateException()
                .isThrownBy(() -> pe.announce(target(4)))
                .withMessageContaining("publish()");
        assertThatIllegalStateException().isThrownBy(pe::close);
        assertThat(engine.publish().after().memberships(pe)).containsExactly(target(1), target(2), target(3));
        pe.close();
        assertThat(engine.publish().after().peers()).isEmpty();
    }

    @Test
    void misuseFailsAtOnceAndSaysWhatToDo() {
        var engine = builder.build();
        Peer pe = engine.connect("pe1", EXTRA_RTC);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pe.announce(target(1)))
                .withMessageContaining("form rtc");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.build().snapshot().permits(pe, route(1)))
                .withMessageContaining("another engine");
        pe.close();
        assertThatIllegalStateException()
                .isThrownBy(() -> pe.announce(Membership.defaultOf(EXTRA_RTC)))
                .withMessageContaining("connect a new one");
        engine.close();
        assertThatIllegalStateException()
                .isThrownBy(() -> engine.connect("pe2"))
                .withMessageContaining("closed");
        assertThatIllegalStateException().isThrownBy(RtcEngine.builder()::build).withMessageContaining("localAs");
    }

    @Test
    void aBatchGivesNoAnswerThatNoSnapshotGave() {
        var engine = builder.build();
        Peer pe = engine.connect("pe1", RTC);
        pe.announce(target(1));
        var batch = new QueryBatch();
        int yes = batch.add(pe, route(1));
        int no = batch.add(pe, route(2));
        engine.publish().after().answer(batch);
        int late = batch.add(pe, route(1));

        assertThat(batch.isPermitted(yes)).isTrue();
        assertThat(batch.isPermitted(no)).isFalse();
        assertThatIllegalStateException()
                .isThrownBy(() -> batch.isPermitted(late))
                .withMessageContaining("Snapshot.answer");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.build().snapshot().answer(batch))
                .withMessageContaining("another engine");
        assertThatIllegalStateException().isThrownBy(() -> batch.isPermitted(yes));
        batch.clear();
        assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(() -> batch.isPermitted(yes));
    }

    @Test
    void oneRouteGetsEachEnginesOwnAnswer() {
        Route route = route(1);
        var one = builder.build();
        var other = builder.build();
        Peer holder = one.connect("holder", RTC);
        Peer stranger = other.connect("stranger", RTC);
        holder.announce(target(1));
        // The same tail, under a stem that gets the same number in its engine.
        stranger.announce(Membership.parse("origin 65000 target:65001:1"));

        assertThat(one.publish().after().permits(holder, route)).isTrue();
        assertThat(other.publish().after().permits(stranger, route)).isFalse();
    }

    @Test
    void closingPublishesWhatWasAccepted() {
        var engine = builder.build();
        Peer pe = engine.connect("pe1", RTC);
        pe.announce(target(1));
        engine.close();
        assertThat(engine.snapshot().permits(pe, route(1))).isTrue();
    }

    @Test
    void aListenerThatThrowsChangesNothing() {
        List<Long> versions = new ArrayList<>();
        var self = new AtomicReference<RtcEngine>();
        self.set(builder.listener(publication -> {
                    versions.add(publication.after().version());
                    self.get().publish();
                })
                .build());
        Peer pe = self.get().connect("pe1", RTC);
        self.get().publish();
        pe.announce(target(1));

        assertThat(self.get().publish().after().permits(pe, route(1))).isTrue();
        assertThat(versions).containsExactly(1L, 2L);
    }

    @Test
    void aReaderSeesAllOfAReplacementOrNoneWhileProducersRace() {
        try (var engine = builder.start()) {
            List<Peer> peers = List.of(engine.connect("a", RTC), engine.connect("b", RTC));
            peers.forEach(peer -> peer.announce(target(0)));
            await().until(() -> engine.snapshot().size() == 2);
            var producers = peers.stream()
                    .map(peer -> CompletableFuture.runAsync(() -> {
                        for (int i = 0; i < 20_000; i++) {
                            peer.replace(Set.of(target(i)), Set.of(target(i + 1)));
                        }
                    }))
                    .toArray(CompletableFuture[]::new);
            for (long version = 0; !CompletableFuture.allOf(producers).isDone(); ) {
                Snapshot snapshot = engine.snapshot();
                assertThat(snapshot.version()).isGreaterThanOrEqualTo(version);
                assertThat(snapshot.memberships(peers.get(0))).hasSize(1);
                version = snapshot.version();
            }
            await().until(() -> engine.snapshot().audience(route(20_000)).size() == 2);
        }
    }

    @Test
    void aJoinLooksOnlyAtTheGroupsUnderItsEntry() {
        var engine = builder.build();
        var index = new RouteIndex<Peer, Integer>(engine);
        for (int i = 0; i < 10_000; i++) {
            index.add(route(i), i);
        }
        Peer pe = engine.connect("pe1", RTC);
        index.follow(pe, Set.of(Family.VPNV4), pe);
        pe.announce(target(77));
        index.apply(engine.publish());
        List<Integer> moved = new ArrayList<>();

        boolean more = index.review(4, new RouteIndex.Listener<>() {
            @Override
            public void announce(Peer peer, Integer routes) {
                moved.add(routes);
            }

            @Override
            public void withdraw(Peer peer, Integer routes) {
                moved.add(-routes);
            }
        });

        assertThat(more).isFalse();
        assertThat(moved).containsExactly(77);
    }

    private static Membership target(int number) {
        return Membership.rtc(65000, new ExtendedCommunity(0x0002_fde8_00000000L | number));
    }

    private static Route route(int number) {
        return Route.of(Family.VPNV4, 65000, Communities.of(new ExtendedCommunity(0x0002_fde8_00000000L | number)));
    }
}

package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Snapshots share arrays that the writer goes on changing. Each must keep the answers of a list scan of its own time,
 * while indexes grow and shrink, buckets are packed, and the numbers of stems and slots pass to others.
 */
class SnapshotHistoryTest {
    private static final int PEERS = 4;
    private static final List<Form[]> FORMS =
            List.of(new Form[] {Form.RTC}, new Form[] {Form.EXTRA_RTC}, Form.values());

    record Expectation(Peer peer, Route route, boolean answer) {}

    record Moment(Snapshot snapshot, Map<Peer, List<Membership>> tables, List<Expectation> expectations) {}

    private final RtcEngine engine = RtcEngine.builder().localAs(65000).build();
    private final Map<Peer, List<Membership>> held = new LinkedHashMap<>();
    private final List<Moment> history = new CopyOnWriteArrayList<>();
    private Dice dice;
    private int administrators;
    private int numbers;
    private int widestCut;

    static Stream<Long> seeds() {
        return Stream.iterate(0L, seed -> seed + 1).limit(18);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everySnapshotKeepsTheAnswersOfItsTime(long seed) {
        live(
                seed,
                () -> history.subList(Math.max(0, history.size() - 3), history.size())
                        .forEach(SnapshotHistoryTest::check));
        history.forEach(SnapshotHistoryTest::check);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 4, 5})
    void soItDoesForAReaderBesideTheWriter(long seed) {
        var writer = CompletableFuture.runAsync(() -> live(seed, () -> {}));
        while (!writer.isDone()) {
            if (!history.isEmpty()) {
                check(history.get(history.size() - 1));
            }
        }
        writer.join();
        history.forEach(SnapshotHistoryTest::check);
    }

    private void live(long seed, Runnable afterEachMoment) {
        dice = new Dice(seed);
        administrators = List.of(1, 6, 2000).get((int) (seed % 3));
        widestCut = List.of(1, 16, 70).get((int) (seed / 3 % 3));
        numbers = seed % 2 == 0 ? 8 : 1 << 22;
        for (int percentAnnounced : new int[] {95, 50, 5, 90, 10}) {
            for (int moment = 0; moment < 6; moment++) {
                for (int steps = 1 + dice.nextInt(moment % 2 == 0 ? 400 : 4); steps > 0; steps--) {
                    step(percentAnnounced);
                }
                remember(engine.publish().after());
                afterEachMoment.run();
            }
        }
    }

    private void step(int percentAnnounced) {
        while (held.size() < PEERS) {
            held.put(engine.connect("pe", PeerProfile.of(dice.pick(FORMS))), new ArrayList<>());
        }
        Peer peer = dice.pick(List.copyOf(held.keySet()));
        List<Membership> table = held.get(peer);
        if (dice.nextInt(800) == 0) {
            peer.close();
            held.remove(peer);
        } else if (dice.nextInt(20) == 0) {
            engine.publish();
        } else if (table.isEmpty() || dice.nextInt(100) < percentAnnounced) {
            Membership membership = membership(peer);
            peer.announce(membership);
            table.add(membership);
        } else {
            Membership membership = dice.nextInt(10) == 0 ? membership(peer) : dice.pick(table);
            peer.withdraw(membership);
            table.removeIf(membership::equals);
        }
    }

    private Community community(Form form) {
        long administrator = 1 + dice.nextInt(administrators);
        long number = dice.nextInt(numbers);
        return form == Form.RTC
                ? new ExtendedCommunity(0x0002L << 48 | administrator << 32 | number)
                : Xxc.of(0x0202L << 48 | administrator << 16, 0, number);
    }

    private Membership membership(Peer peer) {
        return membership(peer.usesRtc && (!peer.usesExtraRtc || dice.nextBoolean()) ? Form.RTC : Form.EXTRA_RTC);
    }

    private Membership membership(Form form) {
        Community community = community(form);
        Membership whole = community instanceof Xxc xxc
                ? Membership.extraRtc(Family.VPNV4, 65000, xxc)
                : Membership.rtc(65000, (ExtendedCommunity) community);
        int cut = dice.nextInt(6) == 0 ? 1 + dice.nextInt(widestCut) : 0;
        int length = Math.max(whole.form().minLength(), whole.length() - cut);
        return Membership.of(whole.form(), whole.nlri().truncate(length));
    }

    /** Returns a community that the membership covers, or one just beside it. */
    private Community near(Membership membership) {
        var bits = membership.community().bits();
        long noise = dice.nextBoolean() ? 0 : dice.nextInt(1 << dice.nextInt(18));
        return membership.form() == Form.RTC
                ? new ExtendedCommunity(bits.word(0) ^ noise)
                : Xxc.of(bits.word(0), bits.word(1), bits.word(2) ^ noise);
    }

    private void remember(Snapshot snapshot) {
        Map<Peer, List<Membership>> tables = new LinkedHashMap<>();
        held.forEach((peer, table) -> tables.put(peer, List.copyOf(new TreeSet<>(table))));
        List<Membership> known = new ArrayList<>(List.of(membership(Form.RTC)));
        tables.values().forEach(known::addAll);
        if (!history.isEmpty()) {
            history.get(history.size() - 1).tables().values().forEach(known::addAll);
        }
        List<Expectation> expectations = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            Route route = Route.of(Family.VPNV4, 65000, Communities.of(near(dice.pick(known))));
            tables.forEach((peer, table) -> expectations.add(
                    new Expectation(peer, route, ListScan.permits(peer.profile(), table, route, false))));
        }
        history.add(new Moment(snapshot, tables, expectations));
    }

    private static void check(Moment moment) {
        Snapshot snapshot = moment.snapshot();
        assertThat(Set.copyOf(snapshot.peers())).isEqualTo(moment.tables().keySet());
        moment.tables().forEach((peer, table) -> {
            assertThat(snapshot.memberships(peer)).isEqualTo(table);
            assertThat(snapshot.size(peer)).isEqualTo(table.size());
        });
        List<Expectation> expectations = moment.expectations();
        var batch = new QueryBatch();
        expectations.forEach(expected -> batch.add(expected.peer(), expected.route()));
        snapshot.answer(batch);
        for (int i = 0; i < batch.size(); i++) {
            Expectation expected = expectations.get(i);
            boolean alone = snapshot.permits(expected.peer(), expected.route());
            boolean inAudience = snapshot.audience(expected.route()).contains(expected.peer());
            assertThat(List.of(alone, batch.isPermitted(i), inAudience))
                    .as("%s", expected)
                    .containsOnly(expected.answer());
        }
    }
}

package io.xrtc.core;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The engine and the route index under random change, beside a list scan. */
class EngineModelTest {
    record Path(Membership membership, int id) {}

    private final QueryBatch batch = new QueryBatch();
    private Dice dice;
    private boolean ignoreOrigin;
    private RtcEngine engine;
    private RouteIndex<Peer, Route> index;
    private final Map<Peer, List<Path>> announced = new LinkedHashMap<>();
    private final List<Peer> departed = new ArrayList<>();
    private final List<RouteIndex.Group<Peer, Route>> groups = new ArrayList<>();

    /** What the changes alone, and what the index's calls alone, make of each peer. */
    private final Map<Peer, Set<Membership>> byChanges = new HashMap<>();

    private final Map<Peer, Set<Route>> given = new HashMap<>();

    private final RouteIndex.Listener<Peer, Route> listener = new RouteIndex.Listener<>() {
        @Override
        public void announce(Peer peer, Route route) {
            assertThat(given.get(peer).add(route)).as("not announced twice").isTrue();
            assertThat(engine.snapshot().permits(peer, route)).isTrue();
        }

        @Override
        public void withdraw(Peer peer, Route route) {
            assertThat(given.get(peer).remove(route))
                    .as("withdrawn only if given")
                    .isTrue();
            assertThat(engine.snapshot().permits(peer, route)).isFalse();
        }
    };

    static LongStream seeds() {
        return LongStream.range(0, 40);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyAnswerAgreesWithAListScan(long seed) {
        dice = new Dice(seed);
        ignoreOrigin = seed % 4 == 0;
        engine = RtcEngine.builder().localAs(65000).ignoreOrigin(ignoreOrigin).build();
        index = new RouteIndex<>(engine);
        int peers = seed % 5 == 0 ? 80 : 5;
        for (int round = 0; round < 12; round++) {
            Snapshot old = engine.snapshot();
            List<List<Membership>> oldTables =
                    old.peers().stream().map(old::memberships).toList();
            for (int step = 0; step < 30 * peers; step++) {
                step(peers);
            }
            publish();
            assertThat(index.review(Integer.MAX_VALUE, listener)).isFalse();
            check();
            assertThat(old.peers().stream().map(old::memberships).toList()).isEqualTo(oldTables);
        }
        groups.forEach(RouteIndex.Group::remove);
        announced.keySet().forEach(Peer::close);
        assertThat(engine.publish().after().size()).isZero();
        assertThat(index.hasKeys()).isFalse();
    }

    private void step(int peers) {
        int roll = dice.nextInt(100);
        if (announced.size() < peers) {
            Peer peer = engine.connect("pe" + dice.nextInt(), dice.profile());
            announced.put(peer, new ArrayList<>());
            given.put(peer, new HashSet<>());
            index.follow(peer, Set.copyOf(Dice.FAMILIES), peer);
        } else if (roll < 1) {
            Peer peer = dice.pick(List.copyOf(announced.keySet()));
            peer.close();
            announced.remove(peer);
            departed.add(peer);
        } else if (roll < 8) {
            publish();
        } else if (roll < 15) {
            index.review(dice.nextInt(40), listener);
        } else if (roll < 30) {
            changeRoutes();
        } else {
            changeMemberships(dice.pick(List.copyOf(announced.keySet())));
        }
    }

    private void changeRoutes() {
        Route route = dice.route();
        if (groups.size() > dice.nextInt(60)) {
            var group = groups.remove(dice.nextInt(groups.size()));
            group.forEachPeer(
                    peer -> assertThat(given.get(peer).remove(group.route())).isTrue());
            group.remove();
        } else if (index.find(route) == null) {
            groups.add(index.add(route, route));
            index.find(route).forEachPeer(peer -> given.get(peer).add(route));
        }
    }

    private void changeMemberships(Peer peer) {
        List<Form> forms = Stream.of(Form.values())
                .filter(peer.profile().forms()::contains)
                .toList();
        if (forms.isEmpty()) {
            return;
        }
        List<Path> paths = announced.get(peer);
        var path = new Path(dice.membership(dice.pick(forms)), dice.nextInt(8) == 0 ? dice.nextInt(3) : 0);
        if (paths.size() <= dice.nextInt(12)) {
            peer.announce(path.membership(), path.id());
            paths.add(path);
        } else {
            Path gone = dice.nextInt(4) == 0 ? path : dice.pick(paths);
            peer.withdraw(gone.membership(), gone.id());
            paths.removeIf(gone::equals);
        }
    }

    private void publish() {
        Publication publication = engine.publish();
        index.apply(publication);
        for (Change change : publication.changes()) {
            if (change instanceof Change.Gained gained) {
                assertThat(byChanges.get(change.peer()).add(gained.membership()))
                        .isTrue();
            } else if (change instanceof Change.Lost lost) {
                assertThat(byChanges.get(change.peer()).remove(lost.membership()))
                        .isTrue();
            } else if (change instanceof Change.Connected) {
                byChanges.put(change.peer(), new HashSet<>());
            } else {
                byChanges.remove(change.peer());
            }
        }
    }

    private void check() {
        Snapshot snapshot = engine.snapshot();
        assertThat(snapshot.peers()).containsExactlyInAnyOrderElementsOf(announced.keySet());
        assertThat(snapshot.size())
                .isEqualTo(byChanges.values().stream().mapToLong(Set::size).sum());
        announced.forEach((peer, paths) -> {
            List<Membership> table =
                    paths.stream().map(Path::membership).distinct().sorted().toList();
            assertThat(snapshot.memberships(peer)).isEqualTo(table).hasSize(snapshot.size(peer));
            assertThat(byChanges.get(peer)).isEqualTo(Set.copyOf(table));
            Set<Route> expected = new HashSet<>();
            for (var group : groups) {
                boolean permitted = ListScan.permits(peer.profile(), table, group.route(), ignoreOrigin);
                assertThat(snapshot.permits(peer, group.route())).isEqualTo(permitted);
                assertThat(snapshot.audience(group.route()).contains(peer)).isEqualTo(permitted);
                if (permitted) {
                    expected.add(group.route());
                }
            }
            assertThat(given.get(peer)).isEqualTo(expected);
            assertThat(askAtOnce(snapshot, peer)).isEqualTo(expected);
        });
        departed.forEach(peer -> assertThat(groups).noneMatch(group -> snapshot.permits(peer, group.route())));
        departed.forEach(peer -> assertThat(askAtOnce(snapshot, peer)).isEmpty());
    }

    private Set<Route> askAtOnce(Snapshot snapshot, Peer peer) {
        batch.clear();
        groups.forEach(group -> batch.add(peer, group.route()));
        snapshot.answer(batch);
        return IntStream.range(0, batch.size())
                .filter(batch::isPermitted)
                .mapToObj(question -> groups.get(question).route())
                .collect(toSet());
    }
}

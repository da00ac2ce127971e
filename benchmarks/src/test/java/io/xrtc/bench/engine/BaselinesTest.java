package io.xrtc.bench.engine;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bench.engine.Workload.MembershipChange;
import io.xrtc.bench.engine.Workload.WorkloadQuery;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerSet;
import io.xrtc.core.Route;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A ratio means something only if both sides do the same job, on the workload that the report describes. */
class BaselinesTest {
    private static final int PEERS = 100;
    private static final int MEMBERSHIPS = 20_000;

    private static Workload workload(Form form) {
        return new Workload(form, MEMBERSHIPS, PEERS);
    }

    @ParameterizedTest
    @EnumSource
    void theWorkloadHasATenthAsManyCommunitiesSkewedAndATwentiethOfThemShorter(Form form) {
        Workload workload = workload(form);
        Map<Membership, Long> members = IntStream.range(0, PEERS)
                .boxed()
                .flatMap(peer -> workload.of(peer).stream().distinct())
                .collect(groupingBy(membership -> membership, counting()));

        assertThat(members.values().stream().mapToLong(Long::longValue).sum()).isEqualTo(MEMBERSHIPS);
        assertThat(members).hasSize(2000).containsValues(1L, (long) PEERS);
        assertThat(members.keySet())
                .filteredOn(key -> key.length() < form.maxLength())
                .hasSize(100);
    }

    @ParameterizedTest
    @EnumSource
    void everyChangeTakesEffectAndTheCycleEndsWhereItBegan(Form form) {
        Workload workload = workload(form);
        Set<MembershipChange> held = new HashSet<>();
        workload.forEach((membership, peer) -> held.add(new MembershipChange(peer, membership, true)));
        Set<MembershipChange> atFirst = Set.copyOf(held);

        for (MembershipChange change : workload.changes()) {
            var entry = new MembershipChange(change.peer(), change.membership(), true);
            assertThat(change.announce() ? held.add(entry) : held.remove(entry)).isTrue();
        }
        assertThat(held.equals(atFirst)).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void patriciaAnswersAsTheEngineDoesThroughoutChurn(Form form) {
        Workload workload = workload(form);
        var patricia = new PatriciaTable(workload);
        List<WorkloadQuery> queries = workload.queries(3000);
        List<PatriciaTable.Probe> probes =
                queries.stream().map(query -> patricia.probe(query.key())).toList();
        List<MembershipChange> changes = workload.changes();
        try (var engine = new LoadedEngine(workload, PEERS)) {
            for (int from = 0; from < changes.size(); from += 2000) {
                for (MembershipChange change : changes.subList(from, from + 2000)) {
                    engine.submit(change);
                    patricia.apply(patricia.edit(change));
                }
                engine.publish();
                for (int i = 0; i < queries.size(); i++) {
                    WorkloadQuery query = queries.get(i);
                    assertThat(patricia.permits(query.peer(), probes.get(i)))
                            .isEqualTo(engine.permits(query.peer(), LoadedEngine.route(query)));
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void manyQueriesInOneCallAreTheSameQueries(Form form) {
        Workload workload = workload(form);
        List<WorkloadQuery> queries = workload.queries(2 * LoadedEngine.AT_ONCE);
        int[] peers = queries.stream().mapToInt(WorkloadQuery::peer).toArray();
        Route[] routes = queries.stream().map(LoadedEngine::route).toArray(Route[]::new);
        try (var engine = new LoadedEngine(workload, PEERS)) {
            long answers = engine.permits(peers, routes, LoadedEngine.AT_ONCE);
            for (int i = 0, query = LoadedEngine.AT_ONCE; query < routes.length; i++, query++) {
                assertThat((answers >>> i & 1) == 1).isEqualTo(engine.permits(peers[query], routes[query]));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void bothKindsOfSetPerPeerGiveTheEnginesAudience(Form form) {
        Workload workload = workload(form);
        var sets = new SetPerPeer(workload);
        long[] answer = new long[2];
        try (var engine = new LoadedEngine(workload, PEERS)) {
            for (WorkloadQuery query : workload.queries(2000)) {
                PeerSet audience = engine.audience(LoadedEngine.route(query));
                var expected = new BitSet();
                IntStream.range(0, PEERS).forEach(peer -> expected.set(peer, audience.contains(engine.peer(peer))));

                sets.askPackedSets(sets.candidates(query.key()), answer);
                assertThat(BitSet.valueOf(answer)).isEqualTo(expected);
                sets.askHashSets(sets.candidates(query.key()), answer);
                assertThat(BitSet.valueOf(answer)).isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aboutHalfOfTheQueriesHitAndSomeOnlyByAPrefix(Form form) {
        Workload workload = workload(form);
        var sets = new SetPerPeer(workload);
        try (var engine = new LoadedEngine(workload, PEERS)) {
            List<WorkloadQuery> hits = workload.queries(4000).stream()
                    .filter(query -> engine.permits(query.peer(), LoadedEngine.route(query)))
                    .toList();
            assertThat(hits.size()).isBetween(1900, 2300);
            assertThat(hits.stream()
                            .filter(hit -> !sets.holdsWhole(hit.peer(), hit.key()))
                            .count())
                    .isBetween(40L, 200L);
        }
    }
}

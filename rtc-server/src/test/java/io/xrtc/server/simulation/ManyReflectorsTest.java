package io.xrtc.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Membership;
import io.xrtc.server.routing.Reflector;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each random network runs twice, with RTC and without. More of them: {@code -Dtopologies=5000}. */
@ExtendWith(QuietLog.class)
class ManyReflectorsTest {
    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("topologies", 300));
    }

    static LongStream seedsForTargets() {
        return LongStream.range(0, Long.getLong("topologies", 300) / 3);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void atRestEveryPeHasWhatAnUnfilteredNetworkGivesItAndItAskedFor(long seed) {
        var filtered = new Topology(seed, true);
        var unfiltered = new Topology(seed, false);
        for (int round = 0; round < 3; round++) {
            for (Topology topology : List.of(filtered, unfiltered)) {
                for (int step = 0; step < 70; step++) {
                    topology.change();
                    topology.network.stir(6);
                }
                if (round != 1) {
                    topology.restore();
                }
                topology.network.settleForGood();
            }
            for (int i = 0; i < filtered.pes.size(); i++) {
                SimulatedPe pe = filtered.pes.get(i);
                assertThat(pe.held.keySet())
                        .as(() -> "PE " + pe.id + " in\n" + filtered.network.nodes())
                        .isEqualTo(askedFor(pe, unfiltered.pes.get(i).held.keySet(), filtered.pes));
            }
        }
        assertNothingOutlivesThePes(filtered);
    }

    @ParameterizedTest
    @MethodSource("seedsForTargets")
    void reflectorsThatSendEachOtherTargetsComeToRestAndKeepNoneAlive(long seed) {
        var topology = new Topology(seed, true, true);
        for (int round = 0; round < 3; round++) {
            for (int step = 0; step < 70; step++) {
                topology.change();
                topology.network.stir(6);
            }
            topology.restore();
            topology.network.settleForGood();
        }
        // The delay of a flapping target may start only once the PEs' restart time has run out.
        topology.pes.forEach(SimulatedPe::disconnect);
        topology.network.settleForGood();
        assertNothingOutlivesThePes(topology);
    }

    private static Set<String> askedFor(SimulatedPe pe, Set<String> available, List<SimulatedPe> sources) {
        List<Membership> entries = pe.memberships.stream()
                .filter(entry -> pe.forms.contains(entry.form()))
                .toList();
        Set<String> asked = new HashSet<>();
        for (SimulatedPe source : sources) {
            source.routes.forEach((key, route) -> {
                if (available.contains(key)
                        && (pe.forms.isEmpty() || route.isAskedForBy(entries, source.reflector.asn))) {
                    asked.add(key);
                }
            });
        }
        return asked;
    }

    /** No route, and no membership but a default that the settings call for, circles on after its cause has gone. */
    private static void assertNothingOutlivesThePes(Topology topology) {
        topology.pes.stream().filter(SimulatedPe::isUp).forEach(SimulatedPe::disconnect);
        topology.network.settleForGood();
        for (SimulatedNetwork.Node node : topology.network.nodes()) {
            assertThat(node.ask(Reflector::rows)).isZero();
            assertThat(node.<List<Membership>>ask(routing -> routing.neighbors().stream()
                            .flatMap(neighbor -> routing.advertisedMemberships(neighbor).orElseThrow().stream())
                            .toList()))
                    .allMatch(Membership::isDefault);
        }
    }
}

package io.xrtc.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufUtil;
import io.xrtc.core.Form;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.routing.NeighborCounters;
import io.xrtc.server.routing.Reflector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Routes and both kinds of membership change together at random, and the reflector is held to a list scan. */
@ExtendWith(QuietLog.class)
class OneReflectorTest {
    private static final List<Set<Form>> FORMS =
            List.of(Set.of(Form.values()), Set.of(Form.values()), Set.of(Form.RTC), Set.of(Form.EXTRA_RTC), Set.of());

    private static final Comparator<Path> RANK =
            Comparator.<Path>comparingInt(path -> -path.route().localPref()).thenComparingInt(path -> path.from().id);

    record Path(SimulatedPe from, SimulatedRoute route) {}

    private final List<SimulatedPe> pes = new ArrayList<>();
    private Random random;
    private SimulatedNetwork network;
    private SimulatedNetwork.Node reflector;

    static LongStream seeds() {
        return LongStream.range(0, 20);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachChangeSendsExactlyWhatItChanges(long seed) {
        start(seed);
        for (int step = 0; step < 300; step++) {
            change(30);
            List<Map<String, SimulatedPe.Held>> before =
                    pes.stream().map(pe -> Map.copyOf(pe.held)).toList();
            pes.forEach(pe -> pe.routeChanges = 0);
            network.settle();
            for (int i = 0; i < pes.size(); i++) {
                assertThat(pes.get(i).routeChanges).isEqualTo(differences(before.get(i), pes.get(i).held));
            }
            check();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void underBackPressureEachPeerEndsWithWhatAListScanGives(long seed) {
        start(seed);
        for (int round = 0; round < 4; round++) {
            for (int step = 0; step < 1000; step++) {
                change(seed % 2 == 0 ? 30 : 600);
                network.stir(random.nextInt(3));
            }
            network.settle();
            check();
            pes.stream().filter(SimulatedPe::isUp).forEach(this::checkCounts);
        }
        pes.stream().filter(SimulatedPe::isUp).forEach(SimulatedPe::disconnect);
        network.settle();
        assertThat(reflector.ask(Reflector::rows)).isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void withAddPathOrBestPerFilterEachPeerEndsWithTheBestOfThePathsThatItImports(long seed) {
        List<Integer> limits = List.of(1, 1, 2, Integer.MAX_VALUE, 2, 1);
        start(
                seed,
                id -> id == 1 || id == 6
                        ? "best-per-filter = true"
                        : "add-path-send = " + (id == 4 ? "'all'" : limits.get(id - 1)));
        for (int round = 0; round < 20; round++) {
            for (int step = 0; step < 100; step++) {
                change(12);
                network.stir(random.nextInt(3));
            }
            network.settle();
            pes.stream()
                    .filter(SimulatedPe::isUp)
                    .forEach(pe -> assertThat(pe.held.values())
                            .containsExactlyInAnyOrderElementsOf(bestImported(pe, limits.get(pe.id - 1))));
        }
        pes.stream().filter(SimulatedPe::isUp).forEach(SimulatedPe::disconnect);
        network.settle();
        assertThat(reflector.ask(Reflector::rows)).isZero();
    }

    private List<SimulatedPe.Held> bestImported(SimulatedPe pe, int limit) {
        return paths()
                .filter(path -> path.from() != pe && asks(pe, path))
                .collect(Collectors.groupingBy(path -> path.route().key()))
                .values()
                .stream()
                .flatMap(paths -> paths.stream().sorted(RANK).limit(limit))
                .map(OneReflectorTest::reflected)
                .toList();
    }

    private void start(long seed) {
        start(seed, id -> "");
    }

    private void start(long seed, IntFunction<String> settings) {
        random = new Random(seed);
        network = new SimulatedNetwork(seed);
        reflector = network.node(100, 65000, "");
        for (int id = 1; id <= 6; id++) {
            pes.add(new SimulatedPe(network, reflector, id, FORMS.get(id % FORMS.size()), false, settings.apply(id)));
        }
        network.start();
        pes.forEach(SimulatedPe::connect);
    }

    private void change(int routes) {
        SimulatedPe pe = pes.get(random.nextInt(pes.size()));
        int roll = random.nextInt(100);
        if (!pe.isUp()) {
            pe.connect();
        } else if (roll < 2) {
            pe.disconnect();
        } else if (roll < 45) {
            pe.announce(SimulatedRoute.random(random.nextInt(routes), random));
        } else if (roll < 70) {
            pe.withdraw(SimulatedRoute.random(random.nextInt(routes), random));
        } else if (pe.memberships.size() > random.nextInt(8)) {
            pe.toggle(pe.memberships.iterator().next());
        } else {
            Form form = Form.values()[random.nextInt(2)];
            if (pe.forms.contains(form)) {
                pe.toggle(SimulatedRoute.randomMembership(form, 65000 + random.nextInt(2), 65000, random));
            }
        }
    }

    private void check() {
        Map<String, Path> best = best();
        for (SimulatedPe pe : pes) {
            Map<String, SimulatedPe.Held> expected = new HashMap<>();
            best.forEach((key, path) -> {
                if (pe.isUp() && path.from() != pe && asks(pe, path)) {
                    expected.put(key, reflected(path));
                }
            });
            assertThat(pe.held).isEqualTo(expected);
        }
    }

    private void checkCounts(SimulatedPe pe) {
        NeighborCounters state = reflector
                .ask(routing -> routing.counters(SimulatedNetwork.address(pe.id)))
                .orElseThrow();
        long spared = best().values().stream()
                .filter(path -> path.from() != pe && !asks(pe, path))
                .count();
        assertThat(List.of(state.sent(), state.spared(), state.received(), (long) state.entries()))
                .containsExactly((long) pe.held.size(), spared, (long) pe.routes.size(), (long) pe.memberships.size());
    }

    private Map<String, Path> best() {
        return paths().collect(Collectors.toMap(path -> path.route().key(), path -> path, BinaryOperator.minBy(RANK)));
    }

    private Stream<Path> paths() {
        return pes.stream()
                .filter(SimulatedPe::isUp)
                .flatMap(pe -> pe.routes.values().stream().map(route -> new Path(pe, route)));
    }

    private static boolean asks(SimulatedPe pe, Path path) {
        return pe.forms.isEmpty() || path.route().isAskedForBy(pe.memberships, 65000);
    }

    private static SimulatedPe.Held reflected(Path path) {
        return new SimulatedPe.Held(
                ByteBufUtil.hexDump(path.route().nlri()),
                path.route()
                        .attributes(path.from().id)
                        .withOriginator(path.from().id)
                        .with(PathAttributes.OPTIONAL, 10, new byte[] {0, 0, 0, 100}));
    }

    private static int differences(Map<String, SimulatedPe.Held> before, Map<String, SimulatedPe.Held> after) {
        Set<String> keys = new HashSet<>(before.keySet());
        keys.addAll(after.keySet());
        keys.removeIf(key -> Objects.equals(before.get(key), after.get(key)));
        return keys.size();
    }
}

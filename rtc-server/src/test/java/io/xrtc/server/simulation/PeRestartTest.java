package io.xrtc.server.simulation;

import static io.xrtc.server.simulation.SimulatedNetwork.RESTART_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Form;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.routing.Reflector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** PEs with and without long-lived restart come and go as time passes, and the reflector is held to a list scan. */
@ExtendWith(QuietLog.class)
class PeRestartTest {
    private static final Duration STALE_TIME = Duration.ofMinutes(4);
    private static final int LLGR_STALE = 0xFFFF0006;
    private static final Comparator<Offer> RANK = Comparator.comparing(Offer::stale)
            .thenComparingInt(offer -> -offer.route.localPref())
            .thenComparingInt(Offer::from);

    private record Offer(int from, SimulatedRoute route, boolean stale) {}

    /** What a PE had announced when it was lost, and when that was. */
    private record Loss(List<SimulatedRoute> routes, Duration at) {}

    private final List<SimulatedPe> pes = new ArrayList<>();
    private final Map<SimulatedPe, Loss> losses = new HashMap<>();
    private Duration now = Duration.ZERO;
    private Random random;
    private SimulatedNetwork network;
    private int staleRoutesSeen;

    static LongStream seeds() {
        return LongStream.range(0, 10);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachPeHoldsTheBestOfTheFreshAndTheStalePaths(long seed) {
        random = new Random(seed);
        network = new SimulatedNetwork(seed);
        SimulatedNetwork.Node reflector = network.node(100, 65000, "");
        for (int id = 1; id <= 6; id++) {
            Set<Form> forms = id % 2 == 0 ? Set.of() : Set.of(Form.values());
            var pe = new SimulatedPe(network, reflector, id, forms, true, "long-lived-stale-time = 3600");
            pe.staleTime = id <= 4 ? STALE_TIME : Duration.ZERO;
            pes.add(pe);
        }
        network.start();
        pes.forEach(SimulatedPe::connect);
        for (int round = 0; round < 60; round++) {
            for (int step = 0; step < 25; step++) {
                change(pes.get(random.nextInt(pes.size())));
                network.stir(random.nextInt(3));
            }
            network.pass(Duration.ofMinutes(1));
            now = now.plusMinutes(1);
            pes.stream().filter(SimulatedPe::isUp).forEach(this::check);
        }
        assertThat(staleRoutesSeen).isPositive();
        pes.stream().filter(SimulatedPe::isUp).forEach(SimulatedPe::disconnect);
        network.settleForGood();
        assertThat(reflector.ask(Reflector::rows)).isZero();
    }

    /** A PE's routes and memberships also change while it is away. */
    private void change(SimulatedPe pe) {
        int roll = random.nextInt(100);
        if (roll < 4 && pe.isUp()) {
            losses.put(pe, new Loss(List.copyOf(pe.routes.values()), now));
            pe.disconnect();
        } else if (roll < 5 && !pe.isUp()) {
            pe.connect();
        } else if (roll < 45) {
            pe.announce(SimulatedRoute.random(random.nextInt(40), random));
        } else if (roll < 85) {
            pe.withdraw(SimulatedRoute.random(random.nextInt(40), random));
        } else if (pe.memberships.size() > random.nextInt(8)) {
            pe.toggle(pe.memberships.iterator().next());
        } else {
            pe.toggle(SimulatedRoute.randomMembership(Form.values()[random.nextInt(2)], 65000, 65000, random));
        }
    }

    private void check(SimulatedPe pe) {
        Map<String, Offer> best = new HashMap<>();
        pes.stream()
                .flatMap(this::offers)
                .forEach(offer -> best.merge(offer.route.key(), offer, BinaryOperator.minBy(RANK)));
        best.values()
                .removeIf(offer -> offer.from == pe.id
                        || (offer.stale && pe.staleTime.isZero())
                        || !(pe.forms.isEmpty() || offer.route.isAskedForBy(pe.memberships, 65000)));
        assertThat(pe.held.keySet()).isEqualTo(best.keySet());
        best.forEach((key, offer) -> {
            PathAttributes held = pe.held.get(key).attributes();
            assertThat(held.originatorOr(0)).isEqualTo(offer.from);
            assertThat(held.standardCommunities()).isEqualTo(offer.stale ? new int[] {LLGR_STALE} : new int[0]);
            staleRoutesSeen += offer.stale ? 1 : 0;
        });
    }

    private Stream<Offer> offers(SimulatedPe pe) {
        if (pe.isUp()) {
            return pe.routes.values().stream().map(route -> new Offer(pe.id, route, false));
        }
        Duration away = now.minus(losses.get(pe).at);
        return losses.get(pe).routes.stream()
                .filter(any -> away.compareTo(RESTART_TIME.plus(pe.staleTime)) < 0)
                .map(route -> new Offer(pe.id, route, away.compareTo(RESTART_TIME) >= 0));
    }
}

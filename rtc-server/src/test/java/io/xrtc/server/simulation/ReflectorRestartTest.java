package io.xrtc.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The reflector is killed, and its PEs return in any order. At no moment does one lack a route of the list scan. */
@ExtendWith(QuietLog.class)
class ReflectorRestartTest {
    private static final List<String> MODES = List.of("default", "learned", "targets");
    private static final int PES = 5;

    private final List<RetainingPe> pes = new ArrayList<>();
    private final List<RetainingPe> back = new ArrayList<>();
    private Random random;
    private SimulatedNetwork network;
    private SimulatedNetwork.Node reflector;

    static LongStream seeds() {
        return LongStream.range(0, 18);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noPeLosesARouteAndWhatWentMeanwhileIsSweptBeforeTheRestartTime(long seed) {
        start(seed, MODES.get((int) seed % MODES.size()));
        for (int restart = 0; restart < 2; restart++) {
            reflector.restart();
            back.clear();
            for (RetainingPe pe : pes) {
                pe.loseReflector();
                pe.routes.values().removeIf(any -> random.nextInt(8) == 0);
            }
            bringBack(() -> pes.forEach(pe -> assertThat(pe.usable()).containsAll(expected(pe))));
        }
    }

    private void start(long seed, String mode) {
        random = new Random(seed);
        network = new SimulatedNetwork(seed);
        reflector = network.node(100, 65000, "");
        boolean wholeTargets = mode.equals("targets");
        Set<Form> forms = wholeTargets || seed % 2 == 0 ? Set.of(Form.RTC) : Set.of(Form.values());
        for (int id = 1; id <= PES; id++) {
            var pe = new RetainingPe(network, reflector, id, forms, "restart-time = 300\nadvertise = '" + mode + "'");
            for (int number = 20 * id; number < 20 * id + 20; number++) {
                pe.announce(SimulatedRoute.random(number, random));
            }
            while (pe.memberships.size() < 3) {
                Form form = Form.values()[random.nextInt(2)];
                Membership entry = SimulatedRoute.randomMembership(form, 65000, 65000, random);
                if (forms.contains(form) && (!wholeTargets || entry.length() == form.maxLength())) {
                    pe.memberships.add(entry);
                }
            }
            pes.add(pe);
        }
        network.start();
        bringBack(() -> {});
    }

    private void bringBack(Runnable invariant) {
        Collections.shuffle(pes, random);
        for (RetainingPe pe : pes) {
            pass(random.nextInt(12), invariant);
            pe.connect();
            back.add(pe);
            network.stir(random.nextInt(20));
        }
        pass(20, invariant);
        for (RetainingPe pe : pes) {
            assertThat(pe.stale).isEmpty();
            assertThat(pe.held.keySet()).isEqualTo(expected(pe));
        }
    }

    /** The PEs answer a membership up to three seconds late. */
    private void pass(int seconds, Runnable invariant) {
        for (int half = 1; half <= 2 * seconds; half++) {
            network.pass(Duration.ofMillis(500));
            invariant.run();
            if (half % 6 == 0 || half == 2 * seconds) {
                back.forEach(RetainingPe::answerMemberships);
            }
        }
    }

    private Set<String> expected(RetainingPe pe) {
        return pes.stream()
                .filter(source -> source != pe)
                .flatMap(source -> source.routes.values().stream())
                .filter(route -> route.isAskedForBy(pe.memberships, 65000))
                .map(SimulatedRoute::key)
                .collect(Collectors.toSet());
    }
}

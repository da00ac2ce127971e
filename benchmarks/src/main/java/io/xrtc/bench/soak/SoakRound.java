package io.xrtc.bench.soak;

import io.xrtc.bench.load.ExpectedRoutes;
import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.LoadGenerator;
import io.xrtc.bench.load.PeMessages;
import io.xrtc.bench.load.PeSession;
import io.xrtc.bench.load.VpnTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A network that comes up, changes step by step, and leaves. After each step every PE must come to hold exactly the
 * routes of the VPNs that it imports and that either source announces.
 *
 * <p>Many changes move no route, so a step ends with each PE joining or leaving a beacon VPN. Once that has taken
 * effect the server has processed all that the PE sent before, so the checker never has to allow for a late route.
 */
final class SoakRound implements AutoCloseable {
    private static final int VPNS = 500;
    private static final int PES = 40;
    private static final int IMPORTS = 25;
    private static final int CHANGES_PER_STEP = 100;
    private static final int FLAPS_PER_STEP = 5;
    private static final int BEACON = 0;
    private static final int HOLD_SECONDS = 60;
    private static final Duration TIME_LIMIT = Duration.ofMinutes(2);
    private static final Duration PAUSE = Duration.ofMillis(20);

    /** Room for so many rounds with VPNs of their own, so that nothing kept by mistake is found and used again. */
    static final int MAX_ROUNDS = 20;

    private static final VpnTable TABLE = new VpnTable((1 + MAX_ROUNDS * VPNS) * VpnTable.ROUTES_PER_VPN, 10);

    /** Counts what the rounds have done. */
    static final class Counters {
        long steps;
        long routeChanges;
        long membershipChanges;
        long flaps;

        @Override
        public String toString() {
            return "%d steps: %d route changes, %d membership changes, %d flaps"
                    .formatted(steps, routeChanges, membershipChanges, flaps);
        }
    }

    /** A session, and the VPNs that it imports and announces now. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record PeState(PeSession session, int[] imports, BitSet joined, BitSet announced) {}

    private final LoadGenerator generator;
    private final Random random;
    private final Counters counters;
    private final int firstVpn;
    private final PeSession beaconSource;
    private final PeSession unfiltered;
    private final List<PeState> sources = new ArrayList<>();
    private final List<PeState> clients = new ArrayList<>();

    SoakRound(int number, int port, Runnable watchdog, Random random, Counters counters) {
        this.generator = new LoadGenerator(port, TABLE, HOLD_SECONDS, watchdog);
        this.random = random;
        this.counters = counters;
        firstVpn = 1 + number * VPNS;
        beaconSource = generator.addFiltered(new Imports(BEACON));
        unfiltered = generator.addUnfiltered();
        IntStream.range(1, TABLE.vpns()).forEach(vpn -> unfiltered.expectation().expect(vpn, false));
        sources.add(add());
        sources.add(add());
        for (int pe = 0; pe < PES; pe++) {
            clients.add(add(someVpns(IMPORTS)));
        }
    }

    void run(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        generator.awaitSessions(TIME_LIMIT);
        beaconSource.send(PeMessages.announceVpn(TABLE, BEACON));
        sources.forEach(source -> step(() -> announceAll(source)));
        while (System.nanoTime() - end < 0) {
            PeState source = sources.get(random.nextInt(sources.size()));
            switch (random.nextInt(50)) {
                case 0 -> {
                    step(() -> flap(source));
                    step(() -> announceAll(source));
                }
                case 1, 2, 3, 4, 5 -> step(this::flapClients);
                default -> step(this::churn);
            }
        }
        step(() -> sources.forEach(this::flap));
        unfiltered.expectation().expect(BEACON, false);
        everyPe().forEach(pe -> pe.session.expectation().expect(BEACON, false));
        beaconSource.send(PeMessages.withdrawVpn(BEACON));
        generator.awaitRoutes(TIME_LIMIT);
    }

    private void step(Runnable change) {
        change.run();
        expect();
        generator.awaitSessions(TIME_LIMIT);
        everyPe().forEach(pe -> toggleMembership(pe, BEACON));
        expect();
        generator.awaitRoutes(TIME_LIMIT);
        generator.run(PAUSE);
        generator.verify();
        counters.steps++;
    }

    /** A VPN has one change in a step. Two might race, and either outcome would be right. */
    private void churn() {
        var changed = new BitSet();
        for (int i = 0; i < CHANGES_PER_STEP; i++) {
            PeState client = clients.get(random.nextInt(clients.size()));
            int vpn = client.imports[random.nextInt(IMPORTS)];
            if (changed.get(vpn)) {
                continue;
            }
            changed.set(vpn);
            if (random.nextBoolean()) {
                toggleMembership(client, vpn);
                counters.membershipChanges++;
            } else {
                toggleRoutes(sources.get(random.nextInt(sources.size())), vpn);
            }
        }
    }

    private void flapClients() {
        random.ints(0, PES).distinct().limit(FLAPS_PER_STEP).forEach(pe -> flap(clients.get(pe)));
    }

    /** It comes back with all its imports and no routes. */
    private void flap(PeState pe) {
        pe.session.drop();
        counters.flaps++;
        counters.routeChanges += (long) pe.announced.cardinality() * VpnTable.ROUTES_PER_VPN;
        pe.announced.clear();
        pe.joined.clear();
        IntStream.of(pe.imports).forEach(pe.joined::set);
    }

    private void announceAll(PeState source) {
        IntStream.range(firstVpn, firstVpn + VPNS).forEach(vpn -> toggleRoutes(source, vpn));
    }

    private void toggleRoutes(PeState source, int vpn) {
        source.announced.flip(vpn);
        source.session.send(
                source.announced.get(vpn) ? PeMessages.announceVpn(TABLE, vpn) : PeMessages.withdrawVpn(vpn));
        counters.routeChanges += VpnTable.ROUTES_PER_VPN;
    }

    private static void toggleMembership(PeState pe, int vpn) {
        pe.joined.flip(vpn);
        pe.session.send(pe.joined.get(vpn) ? PeMessages.join(vpn) : PeMessages.leave(vpn));
    }

    /** The model. */
    private void expect() {
        var announced = new BitSet();
        sources.forEach(source -> announced.or(source.announced));
        IntStream.range(firstVpn, firstVpn + VPNS)
                .forEach(vpn -> unfiltered.expectation().expect(vpn, announced.get(vpn)));
        everyPe().forEach(pe -> {
            ExpectedRoutes expectation = pe.session.expectation();
            expectation.expect(BEACON, pe.joined.get(BEACON));
            IntStream.of(pe.imports).forEach(vpn -> expectation.expect(vpn, pe.joined.get(vpn) && announced.get(vpn)));
        });
    }

    private PeState add(int... imports) {
        var pe = new PeState(generator.addFiltered(new Imports(BEACON, imports)), imports, new BitSet(), new BitSet());
        IntStream.of(imports).forEach(vpn -> {
            pe.joined.set(vpn);
            pe.session.expectation().expect(vpn, false);
        });
        return pe;
    }

    private int[] someVpns(int count) {
        return random.ints(firstVpn, firstVpn + VPNS).distinct().limit(count).toArray();
    }

    private Stream<PeState> everyPe() {
        return Stream.concat(sources.stream(), clients.stream());
    }

    @Override
    public void close() {
        generator.close();
    }
}

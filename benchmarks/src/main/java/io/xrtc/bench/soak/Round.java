package io.xrtc.bench.soak;

import io.xrtc.bench.load.Fleet;
import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.Ledger;
import io.xrtc.bench.load.Messages;
import io.xrtc.bench.load.RouteTable;
import io.xrtc.bench.load.Session;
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
 * <p>Many changes move no route, so a step ends with each PE joining or leaving a beacon VPN. Once that has taken effect
 * the server has taken all that the PE sent before, and so the checker never has to excuse a route as late.
 */
final class Round implements AutoCloseable {
    private static final int VPNS = 500;
    private static final int PES = 40;
    private static final int IMPORTS = 25;
    private static final int CHANGES_PER_STEP = 100;
    private static final int FLAPS_PER_STEP = 5;
    private static final int BEACON = 0;
    private static final int HOLD_SECONDS = 60;
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Duration PAUSE = Duration.ofMillis(20);

    /** Room for so many rounds with VPNs of their own, so that nothing kept by mistake is found and used again. */
    static final int MOST = 20;

    private static final RouteTable TABLE = new RouteTable((1 + MOST * VPNS) * RouteTable.ROUTES_PER_VPN, 10);

    /** What has been done. */
    static final class Tally {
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
    private record Pe(Session session, int[] imports, BitSet joined, BitSet announced) {}

    private final Fleet fleet;
    private final Random random;
    private final Tally tally;
    private final int firstVpn;
    private final Session beaconSource;
    private final Session unfiltered;
    private final List<Pe> sources = new ArrayList<>();
    private final List<Pe> clients = new ArrayList<>();

    Round(int number, int port, Runnable watchdog, Random random, Tally tally) {
        this.fleet = new Fleet(port, TABLE, HOLD_SECONDS, watchdog);
        this.random = random;
        this.tally = tally;
        firstVpn = 1 + number * VPNS;
        beaconSource = fleet.addFiltered(new Imports(BEACON));
        unfiltered = fleet.addUnfiltered();
        IntStream.range(1, TABLE.vpns()).forEach(vpn -> unfiltered.ledger().expect(vpn, false));
        sources.add(add());
        sources.add(add());
        for (int pe = 0; pe < PES; pe++) {
            clients.add(add(someVpns(IMPORTS)));
        }
    }

    void run(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        fleet.awaitSessions(PATIENCE);
        beaconSource.send(Messages.announceVpn(TABLE, BEACON));
        sources.forEach(source -> step(() -> announceAll(source)));
        while (System.nanoTime() - end < 0) {
            Pe source = sources.get(random.nextInt(sources.size()));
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
        unfiltered.ledger().expect(BEACON, false);
        everyPe().forEach(pe -> pe.session.ledger().expect(BEACON, false));
        beaconSource.send(Messages.withdrawVpn(BEACON));
        fleet.awaitRoutes(PATIENCE);
    }

    private void step(Runnable change) {
        change.run();
        expect();
        fleet.awaitSessions(PATIENCE);
        everyPe().forEach(pe -> toggleMembership(pe, BEACON));
        expect();
        fleet.awaitRoutes(PATIENCE);
        fleet.run(PAUSE);
        fleet.verify();
        tally.steps++;
    }

    /** A VPN has one change in a step. Two might race, and either outcome would be right. */
    private void churn() {
        var changed = new BitSet();
        for (int i = 0; i < CHANGES_PER_STEP; i++) {
            Pe client = clients.get(random.nextInt(clients.size()));
            int vpn = client.imports[random.nextInt(IMPORTS)];
            if (changed.get(vpn)) {
                continue;
            }
            changed.set(vpn);
            if (random.nextBoolean()) {
                toggleMembership(client, vpn);
                tally.membershipChanges++;
            } else {
                toggleRoutes(sources.get(random.nextInt(sources.size())), vpn);
            }
        }
    }

    private void flapClients() {
        random.ints(0, PES).distinct().limit(FLAPS_PER_STEP).forEach(pe -> flap(clients.get(pe)));
    }

    /** It comes back with all its imports and no routes. */
    private void flap(Pe pe) {
        pe.session.drop();
        tally.flaps++;
        tally.routeChanges += (long) pe.announced.cardinality() * RouteTable.ROUTES_PER_VPN;
        pe.announced.clear();
        pe.joined.clear();
        IntStream.of(pe.imports).forEach(pe.joined::set);
    }

    private void announceAll(Pe source) {
        IntStream.range(firstVpn, firstVpn + VPNS).forEach(vpn -> toggleRoutes(source, vpn));
    }

    private void toggleRoutes(Pe source, int vpn) {
        source.announced.flip(vpn);
        source.session.send(source.announced.get(vpn) ? Messages.announceVpn(TABLE, vpn) : Messages.withdrawVpn(vpn));
        tally.routeChanges += RouteTable.ROUTES_PER_VPN;
    }

    private static void toggleMembership(Pe pe, int vpn) {
        pe.joined.flip(vpn);
        pe.session.send(pe.joined.get(vpn) ? Messages.join(vpn) : Messages.leave(vpn));
    }

    /** The model. */
    private void expect() {
        var announced = new BitSet();
        sources.forEach(source -> announced.or(source.announced));
        IntStream.range(firstVpn, firstVpn + VPNS)
                .forEach(vpn -> unfiltered.ledger().expect(vpn, announced.get(vpn)));
        everyPe().forEach(pe -> {
            Ledger ledger = pe.session.ledger();
            ledger.expect(BEACON, pe.joined.get(BEACON));
            IntStream.of(pe.imports).forEach(vpn -> ledger.expect(vpn, pe.joined.get(vpn) && announced.get(vpn)));
        });
    }

    private Pe add(int... imports) {
        var pe = new Pe(fleet.addFiltered(new Imports(BEACON, imports)), imports, new BitSet(), new BitSet());
        IntStream.of(imports).forEach(vpn -> {
            pe.joined.set(vpn);
            pe.session.ledger().expect(vpn, false);
        });
        return pe;
    }

    private int[] someVpns(int count) {
        return random.ints(firstVpn, firstVpn + VPNS).distinct().limit(count).toArray();
    }

    private Stream<Pe> everyPe() {
        return Stream.concat(sources.stream(), clients.stream());
    }

    @Override
    public void close() {
        fleet.close();
    }
}

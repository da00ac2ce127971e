package io.xrtc.bench.soak;

import io.xrtc.bench.load.LoadGenerator;
import io.xrtc.bench.load.PeSession;
import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.soak.PeProfile.Form;
import io.xrtc.bench.soak.PeProfile.Restart;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A network that comes up, changes step by step, and leaves. After each step every PE must come to hold exactly the
 * paths that the {@link RouteModel} selects for it.
 *
 * <p>Many changes move no route, so a step ends with a new path to a beacon VPN, which each PE joins or leaves. Once that
 * has taken effect, the server has processed all that a PE sent before, and the PE has read all that was sent to it. So
 * the checker never has to allow for a late route.
 */
final class SoakRound implements AutoCloseable {
    private static final int VPNS = 500;
    private static final int IMPORTS = 25;
    private static final int METRICS = 4;
    private static final int CHANGES_PER_STEP = 100;
    private static final int CLIENTS_PER_OUTAGE = 5;
    private static final int BEACON = 0;
    private static final int HOLD_SECONDS = 60;
    private static final Duration TIME_LIMIT = Duration.ofMinutes(2);
    private static final Duration PAUSE = Duration.ofMillis(20);

    /** Room for so many rounds with VPNs of their own, so that nothing kept by mistake is found and used again. */
    static final int MAX_ROUNDS = 20;

    private final ServerProcess server;
    private final LoadGenerator generator;
    private final Random random;
    private final Map<String, Integer> tally;
    private final RouteModel model = new RouteModel();
    private final List<Integer> vpns;
    private final List<SoakPe> everyPe = new ArrayList<>();
    private final List<SoakPe> sources;
    private final SoakPe beaconSource;
    private final List<SoakPe> clients;
    private int beacons;

    /** The tally counts what is done, by its name. */
    SoakRound(int number, ServerProcess server, Random random, Map<String, Integer> tally) {
        this.server = server;
        this.generator = new LoadGenerator(server.port(), new VpnTable(0, 1), HOLD_SECONDS, server::requireAlive);
        this.random = random;
        this.tally = tally;
        vpns = IntStream.rangeClosed(number * VPNS + 1, (number + 1) * VPNS)
                .boxed()
                .toList();
        sources = PeProfile.SOURCES.stream().map(pe -> add(pe, List.of())).toList();
        beaconSource = add(PeProfile.BEACON_SOURCE, vpns);
        add(PeProfile.OBSERVER, vpns);
        clients = PeProfile.CLIENTS.stream()
                .map(pe -> add(pe, some(vpns, IMPORTS)))
                .toList();
    }

    void comeUp() {
        step(() -> {
            clients.forEach(this::changeMemberships);
            sources.forEach(source -> changePaths(source, vpns));
        });
    }

    /** Takes each kind of step once, and then random ones until that {@link System#nanoTime}. */
    void run(long end) {
        step(this::churn);
        sources.forEach(source -> outage(List.of(source), false));
        outage(some(clients, clients.size() / 2), false);
        while (System.nanoTime() - end < 0) {
            switch (random.nextInt(50)) {
                case 0, 1 -> outage(some(sources, 1 + random.nextInt(2)), random.nextInt(4) == 0);
                case 2, 3, 4, 5 -> outage(some(clients, CLIENTS_PER_OUTAGE), random.nextInt(4) == 0);
                case 6, 7, 8 -> step(this::flapClients);
                default -> step(this::churn);
            }
        }
    }

    /** Kills the reflector. Some paths go while it is down, and the PEs come back in any order. */
    void restartReflector() throws IOException, InterruptedException {
        server.killAndStart();
        everyPe.forEach(SoakPe::loseReflector);
        for (SoakPe source : sources) {
            some(model.pathsFrom(source.profile.number()), VPNS / 10).forEach(source::withdraw);
        }
        everyPe.forEach(SoakPe::expect);
        for (SoakPe pe : some(everyPe, everyPe.size())) {
            pe.comeBack();
            generator.run(PAUSE);
        }
        finishStep();
        count("restarts of the reflector");
    }

    /** Every route must be withdrawn once its sources have left. */
    void leave() {
        step(() -> sources.forEach(SoakPe::shutDown));
        everyPe.stream().filter(pe -> !pe.isAway()).forEach(SoakPe::shutDown);
    }

    /** Some PEs go away while the others go on, and come back with other memberships and paths. */
    private void outage(List<SoakPe> pes, boolean byNotification) {
        step(() -> pes.forEach(byNotification ? SoakPe::shutDown : SoakPe::crash));
        step(this::churn);
        step(() -> pes.forEach(this::comeBackChanged));
        for (SoakPe pe : pes) {
            Restart kind = byNotification ? Restart.NOTHING : pe.profile.restart();
            count(
                    switch (kind) {
                        case NOTHING -> "flaps";
                        case GRACEFUL -> "graceful restarts";
                        case LONG_LIVED -> "long-lived restarts";
                    });
        }
    }

    /** The new connection may reach the reflector before the end of the old one does. */
    private void flapClients() {
        for (SoakPe client : some(clients, CLIENTS_PER_OUTAGE)) {
            client.crash();
            comeBackChanged(client);
            count("flaps");
        }
    }

    private void comeBackChanged(SoakPe pe) {
        if (sources.contains(pe)) {
            List<VpnPath> kept = model.pathsFrom(pe.profile.number());
            kept.forEach(path -> pe.announce(path.withStale(false)));
            changePaths(pe, kept.isEmpty() ? vpns : some(vpns, VPNS / 10));
        } else {
            changeMemberships(pe);
        }
        pe.comeBack();
    }

    /** A VPN has one change in a step, so that the checker has few states in between to allow for. */
    private void churn() {
        var changed = new BitSet();
        for (int i = 0; i < CHANGES_PER_STEP; i++) {
            SoakPe client = clients.get(random.nextInt(clients.size()));
            SoakPe source = sources.get(random.nextInt(sources.size()));
            int vpn = client.imports.get(random.nextInt(IMPORTS));
            if (changed.get(vpn) || client.isAway() || source.isAway()) {
                continue;
            }
            changed.set(vpn);
            if (random.nextBoolean()) {
                client.toggleMembership(someTarget(vpn));
                count("membership changes");
            } else {
                changePath(source, vpn, random.nextInt(source.profile.pathsSent()));
            }
        }
    }

    private void changeMemberships(SoakPe client) {
        client.imports.subList(0, IMPORTS).forEach(vpn -> client.toggleMembership(someTarget(vpn)));
    }

    private void changePaths(SoakPe source, List<Integer> inVpns) {
        for (int slot = 0; slot < source.profile.pathsSent(); slot++) {
            for (int vpn : inVpns) {
                changePath(source, vpn, slot);
            }
        }
    }

    /** Announces a path, replaces it, or withdraws it. */
    private void changePath(SoakPe source, int vpn, int slot) {
        var path = new VpnPath(
                vpn,
                source.profile.number(),
                slot,
                1 + random.nextInt(METRICS),
                someTarget(vpn),
                someTarget(vpn),
                false);
        if (random.nextInt(3) == 0) {
            source.withdraw(path);
        } else {
            source.announce(path);
        }
        count("changes to a path of " + VpnTable.ROUTES_PER_VPN + " routes");
    }

    private void step(Runnable change) {
        change.run();
        everyPe.forEach(SoakPe::expect);
        finishStep();
    }

    private void finishStep() {
        generator.tick();
        awaitRoutes();
        beacons++;
        beaconSource.announce(new VpnPath(BEACON, beaconSource.profile.number(), 0, beacons, BEACON, BEACON, false));
        for (SoakPe pe : everyPe) {
            if (!pe.isAway() && pe.profile.form() != Form.UNFILTERED) {
                pe.toggleMembership(BEACON);
            }
            pe.expectIn(BEACON);
        }
        awaitRoutes();
        count("steps");
    }

    private void awaitRoutes() {
        long deadline = System.nanoTime() + TIME_LIMIT.toNanos();
        for (Optional<String> wrong = difference(); wrong.isPresent(); wrong = difference()) {
            if (System.nanoTime() - deadline > 0) {
                throw new RunFailed("after " + TIME_LIMIT.toSeconds() + " s, " + wrong.get());
            }
            generator.run(PAUSE.dividedBy(4));
        }
    }

    private Optional<String> difference() {
        return everyPe.stream().flatMap(pe -> pe.difference().stream()).findFirst();
    }

    private SoakPe add(PeProfile profile, List<Integer> imports) {
        PeSession session = generator.addSource();
        var pe = new SoakPe(
                profile, Stream.concat(imports.stream(), Stream.of(BEACON)).toList(), session, model);
        session.behaveAs(pe);
        everyPe.add(pe);
        return pe;
    }

    private int someTarget(int vpn) {
        return 2 * vpn + random.nextInt(2);
    }

    private <T> List<T> some(List<T> all, int count) {
        List<T> shuffled = new ArrayList<>(all);
        Collections.shuffle(shuffled, random);
        return shuffled.subList(0, Math.min(count, all.size()));
    }

    private void count(String what) {
        tally.merge(what, 1, Integer::sum);
    }

    @Override
    public void close() {
        generator.close();
    }
}

package io.xrtc.bench.process;

import io.xrtc.bench.load.CountingStation;
import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.LoadGenerator;
import io.xrtc.bench.load.PeMessages;
import io.xrtc.bench.load.PeSession;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run: a cold daemon, a source of routes, its PEs, and the steps that scenarios are made of. */
final class Testbed implements AutoCloseable {
    private static final Duration QUIET_WINDOW = Duration.ofMillis(200);
    private static final Duration QUIET_CPU = Duration.ofMillis(20);
    private static final int QUIET_ATTEMPTS = 50;
    private static final Duration START_LIMIT = Duration.ofSeconds(60);

    /** BIRD's queue of connections is this short. Hundreds that come at once would wait minutes for TCP's retries. */
    private static final int BIRD_BACKLOG = 8;

    /** What it took until every PE held its routes. Times are in seconds. */
    record Cost(double wall, double cpu, double generatorCpu, double peakMib) {}

    private final Daemon kind;
    private final Topology topology;
    private final Duration limit;
    private final Optional<CountingStation> station;
    private final RunningDaemon daemon;
    private final LoadGenerator generator;
    private final List<PeSession> pes = new ArrayList<>();
    private @Nullable PeSession source;

    Testbed(Daemon kind, Topology topology, Duration limit, Path directory) {
        this.kind = kind;
        this.topology = topology;
        this.limit = limit;
        station = topology.station()
                ? Optional.of(new CountingStation(topology.table().routes()))
                : Optional.empty();
        daemon = new RunningDaemon(
                kind, topology, station.map(CountingStation::config).orElse(""), directory);
        generator = new LoadGenerator(daemon.port(), topology.table(), topology.holdSeconds(), daemon::requireAlive);
    }

    /** Brings up the PEs' sessions with their memberships, after any that were added before. */
    void connect() {
        System.gc(); // The last run's garbage is not to be collected on this run's clock.
        generator.awaitSessions(START_LIMIT);
        boolean byRtc = kind.speaksRtc() || topology.proxied();
        for (Imports imports : topology.imports()) {
            add(byRtc ? generator.addFiltered(imports) : generator.addWithFixedFilter(imports));
        }
        for (int i = 0; i < topology.unfiltered(); i++) {
            add(generator.addUnfiltered());
        }
        generator.awaitSessions(START_LIMIT);
        awaitQuiet();
    }

    private void add(PeSession pe) {
        pes.add(pe);
        if (!kind.speaksRtc() && pes.size() % BIRD_BACKLOG == 0) {
            generator.tick();
            generator.awaitSessions(START_LIMIT);
        }
    }

    /** Brings up a source and the PEs, then times the table from its first octet to its last route. */
    Cost converge() {
        ByteBuffer routes = PeMessages.table(topology.table());
        source = generator.addSource();
        connect();
        return time(() -> source().send(routes));
    }

    /** Loads two paths to each route, and then times new PEs from their connection to their last route. */
    Cost sendTwoPaths(int clients, Function<LoadGenerator, PeSession> client) {
        converge();
        // With RTC and no membership, the second source is sent nothing.
        PeSession second = generator.addFiltered(new Imports(0));
        generator.awaitSessions(START_LIMIT);
        second.send(PeMessages.secondPaths(topology.table()));
        settle();
        return time(() -> {
            IntStream.range(0, clients).forEach(number -> pes.add(client.apply(generator)));
            generator.tick();
        });
    }

    /** Drops every PE's connection at once, and times their way back to their routes. */
    Cost reconnect() {
        return time(() -> {
            pes.forEach(PeSession::drop);
            generator.poll(1); // Only this frees their file descriptors.
            generator.tick();
        });
    }

    /** Times a cause until every PE holds exactly its routes. */
    Cost time(Runnable cause) {
        Duration cpu = daemon.cpu();
        long ownCpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        long start = System.nanoTime();
        cause.run();
        generator.awaitRoutes(limit);
        station.ifPresent(each -> each.awaitRoutes(limit));
        double wall = (System.nanoTime() - start) / 1e9;
        double generatorCpu = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - ownCpu) / 1e9;
        double daemonCpu = daemon.cpu().minus(cpu).toNanos() / 1e9;
        settle();
        return new Cost(wall, daemonCpu, generatorCpu, daemon.peakResidentBytes() / (double) (1 << 20));
    }

    /** Milliseconds until this PE has joined, or left, its spare VPN and holds exactly its routes. */
    double toggleSpare(int number, boolean join) {
        PeSession pe = pes.get(number);
        int vpn = topology.imports().get(number).spare();
        ByteBuffer message = join ? PeMessages.join(vpn) : PeMessages.leave(vpn);
        pe.expectation().expect(vpn, join);
        long start = System.nanoTime();
        pe.send(message);
        generator.awaitRoutes(pe, limit);
        return (System.nanoTime() - start) / 1e6;
    }

    /** Lets the daemon send whatever else it has, so that a late wrong route fails the run too. */
    void settle() {
        generator.awaitRoutes(limit);
        awaitQuiet();
        generator.verify();
    }

    private void awaitQuiet() {
        for (int attempt = 0; attempt < QUIET_ATTEMPTS; attempt++) {
            if (cpuDuring(QUIET_WINDOW).compareTo(QUIET_CPU) <= 0) {
                return;
            }
        }
    }

    Duration cpuDuring(Duration time) {
        Duration before = daemon.cpu();
        generator.run(time);
        return daemon.cpu().minus(before);
    }

    Topology topology() {
        return topology;
    }

    RunningDaemon daemon() {
        return daemon;
    }

    LoadGenerator generator() {
        return generator;
    }

    PeSession source() {
        return Objects.requireNonNull(source, "only converge adds a source");
    }

    List<PeSession> pes() {
        return pes;
    }

    /** The daemon goes first, so that a profile of it does not end with the work of losing every peer. */
    @Override
    public void close() {
        try (generator) {
            daemon.close();
            station.ifPresent(CountingStation::close);
        }
    }
}

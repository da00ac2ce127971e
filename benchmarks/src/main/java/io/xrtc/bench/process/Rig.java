package io.xrtc.bench.process;

import io.xrtc.bench.load.Fleet;
import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.Messages;
import io.xrtc.bench.load.RouteTable;
import io.xrtc.bench.load.Session;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One run: a cold daemon, a source of routes, its PEs, and the steps that scenarios are made of. */
final class Rig implements AutoCloseable {
    private static final Duration QUIET_WINDOW = Duration.ofMillis(200);
    private static final Duration QUIET_CPU = Duration.ofMillis(20);
    private static final int QUIET_ATTEMPTS = 50;
    private static final Duration START_LIMIT = Duration.ofSeconds(60);

    /** The PEs with imports speak RTC; the unfiltered ones do not. */
    record Layout(RouteTable table, List<Imports> imports, int unfiltered, int holdSeconds) {
        private static final int LONG_HOLD_SECONDS = 240;

        static Layout filtered(RouteTable table, List<Imports> imports) {
            return new Layout(table, imports, 0, LONG_HOLD_SECONDS);
        }

        /** 100 PEs that each import 2% of the VPNs. */
        static Layout filtered(RouteTable table) {
            return filtered(table, Imports.draw(100, table.vpns() / 50, table.vpns()));
        }

        static Layout unfiltered(RouteTable table, int clients) {
            return new Layout(table, List.of(), clients, LONG_HOLD_SECONDS);
        }
    }

    /** What it took until every PE held its routes. Times are in seconds. */
    record Cost(double wall, double cpu, double generatorCpu, double peakMib) {}

    private final Layout layout;
    private final Duration limit;
    private final ByteBuffer routes;
    private final RunningDaemon daemon;
    private final Fleet fleet;
    private final Session source;
    private final List<Session> pes = new ArrayList<>();

    Rig(Daemon kind, Layout layout, Duration limit, Path directory) {
        this.layout = layout;
        this.limit = limit;
        routes = Messages.table(layout.table());
        System.gc(); // The last run's garbage is not to be collected on this run's clock.
        daemon = new RunningDaemon(kind, 1 + layout.imports().size() + layout.unfiltered(), directory);
        fleet = new Fleet(daemon.port(), layout.table(), layout.holdSeconds(), daemon::requireAlive);
        source = fleet.addSource();
    }

    /** Brings up all sessions with their memberships, then times the table from its first octet to its last route. */
    Cost converge() {
        fleet.awaitSessions(START_LIMIT);
        layout.imports().forEach(imports -> pes.add(fleet.addFiltered(imports)));
        for (int i = 0; i < layout.unfiltered(); i++) {
            pes.add(fleet.addUnfiltered());
        }
        fleet.awaitSessions(START_LIMIT);
        awaitQuiet();
        return time(() -> source.send(routes));
    }

    /** Drops every PE's connection at once, and times their way back to their routes. */
    Cost reconnect() {
        return time(() -> {
            pes.forEach(Session::drop);
            fleet.tick();
        });
    }

    private Cost time(Runnable cause) {
        Duration cpu = daemon.cpu();
        long ownCpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        long start = System.nanoTime();
        cause.run();
        fleet.awaitRoutes(limit);
        double wall = (System.nanoTime() - start) / 1e9;
        double generatorCpu = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - ownCpu) / 1e9;
        double daemonCpu = daemon.cpu().minus(cpu).toNanos() / 1e9;
        settle();
        return new Cost(wall, daemonCpu, generatorCpu, daemon.peakResidentBytes() / (double) (1 << 20));
    }

    /** Milliseconds until this PE has joined, or left, its spare VPN and holds exactly its routes. */
    double toggleSpare(int number, boolean join) {
        Session pe = pes.get(number);
        int vpn = layout.imports().get(number).spare();
        ByteBuffer message = join ? Messages.join(vpn) : Messages.leave(vpn);
        pe.ledger().expect(vpn, join);
        long start = System.nanoTime();
        pe.send(message);
        fleet.awaitRoutes(pe, limit);
        return (System.nanoTime() - start) / 1e6;
    }

    /** Lets the daemon send whatever else it has, so that a late wrong route fails the run too. */
    void settle() {
        fleet.awaitRoutes(limit);
        awaitQuiet();
        fleet.verify();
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
        fleet.run(time);
        return daemon.cpu().minus(before);
    }

    Layout layout() {
        return layout;
    }

    RunningDaemon daemon() {
        return daemon;
    }

    Fleet fleet() {
        return fleet;
    }

    Session source() {
        return source;
    }

    List<Session> pes() {
        return pes;
    }

    /** The daemon goes first, so that a profile of it does not end with the work of losing every peer. */
    @Override
    public void close() {
        try (fleet) {
            daemon.close();
        }
    }
}

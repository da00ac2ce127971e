package io.xrtc.bench;

import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.process.Daemon;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Option;

/** The command-line options of a measurement. */
public final class BenchOptions {
    /** With the source, these are all that the reflector takes by default. */
    private static final int MAX_SESSIONS = 19_999;

    @Option(names = "--quick", description = "A tenth of each workload, once: shows that all works.")
    private boolean quick;

    @Option(
            names = "--daemons",
            split = ",",
            paramLabel = "NAME",
            description = "Of xrtc, gobgp, bird (2), bird3 and frr, those to run in place of a suite's own.")
    private List<Daemon> daemons = List.of();

    @Option(names = "--runs", paramLabel = "N", description = "Runs of xrtc, or JMH forks, for each figure.")
    private int runs;

    @Option(names = "--baseline-runs", paramLabel = "N", description = "Runs of each other daemon (default: 1).")
    private int baselineRuns = 1;

    @Option(
            names = "--per-set",
            split = ",",
            paramLabel = "N",
            description = "Routes to an attribute set (default: 100,3).")
    private List<Integer> routesPerSet = List.of(100, 3);

    @Option(names = "--routes", paramLabel = "N", description = "Routes of the suite huge (default: 30000000).")
    private int hugeRoutes = 30_000_000;

    @Option(names = "--sessions", paramLabel = "N", description = "PEs of the suite sessions (default: 15000).")
    private int sessions = 15_000;

    @Option(names = "--limit", paramLabel = "SECONDS", description = "The longest wait for routes (default: 180).")
    private int limitSeconds = 180;

    @Option(
            names = "--jmh-flags",
            paramLabel = "FLAGS",
            description = "JVM flags of JMH's forks (default: ${DEFAULT-VALUE}).")
    private String jmhFlags = "-XX:+UseParallelGC -Xms1g -Xmn256m -Xmx8g -XX:+AlwaysPreTouch";

    /** Throws an {@link IllegalArgumentException} that names an option out of range. */
    void validate() {
        if (runs < 0 || baselineRuns < 1 || limitSeconds < 1) {
            throw new IllegalArgumentException("--runs, --baseline-runs and --limit take positive numbers");
        }
        if (routesPerSet.stream().anyMatch(routes -> routes < 1 || routes > 100)) {
            throw new IllegalArgumentException("--per-set takes numbers from 1 to 100");
        }
        if (hugeRoutes < 10_000 || hugeRoutes > VpnTable.MAX_ROUTES || hugeRoutes % 1000 != 0) {
            throw new IllegalArgumentException("--routes takes whole thousands from 10000 to " + VpnTable.MAX_ROUTES);
        }
        if (sessions < 10 || sessions > MAX_SESSIONS) {
            throw new IllegalArgumentException("--sessions takes a number from 10 to " + MAX_SESSIONS);
        }
    }

    public boolean quick() {
        return quick;
    }

    public int scaled(int size) {
        return quick ? size / 10 : size;
    }

    public int hugeRoutes() {
        return scaled(hugeRoutes);
    }

    public int sessions() {
        return scaled(sessions);
    }

    /** Empty unless the user chose. */
    public List<Daemon> daemons() {
        return daemons;
    }

    boolean admitsRivals() {
        return !daemons.equals(List.of(Daemon.XRTC));
    }

    public int runs(int usual) {
        if (runs > 0) {
            return runs;
        }
        return quick ? 1 : usual;
    }

    public int baselineRuns() {
        return baselineRuns;
    }

    public List<Integer> routesPerSet() {
        return routesPerSet;
    }

    public List<String> jmhFlags() {
        return List.of(jmhFlags.strip().split(" +"));
    }

    public Duration limit() {
        return Duration.ofSeconds(limitSeconds);
    }
}

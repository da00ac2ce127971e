package io.xrtc.bench.process;

import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Ratio;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** What examples/proxy costs: a daemon behind it, beside the same daemon alone. */
public final class ProxyScenario {
    private static final String METHOD = """
            One source and 100 PEs. Behind the proxy each PE imports 2% of the VPNs by RTC; from the bare daemon each \
            gets every route. The clock runs from the source's first UPDATE until every PE holds its routes. CPU time \
            and memory behind the proxy are those of both processes.

            """;

    private static final Path ROOT = Path.of(System.getProperty("xrtc.root", "."));

    private final ScenarioRunner runner;
    private final Comparisons comparisons = new Comparisons();
    private final MarkdownTable costs = Runs.costTable();

    public ProxyScenario(ScenarioRunner runner) {
        this.runner = runner;
    }

    public String measure() {
        for (VpnTable table : runner.tables(100_000)) {
            for (Daemon daemon : runner.daemons(Daemon.BIRD, Daemon.FRR)) {
                if (!daemon.speaksRtc()) {
                    compare(daemon, Topology.filtered(table).behindProxy());
                }
            }
        }
        return METHOD + comparisons + costs;
    }

    /** Compiles the example against the reflector's libraries, and returns the command that puts it before a daemon. */
    static ProcessBuilder command(int port, int daemonPort, Path directory) throws IOException {
        Path classes = directory.resolve("proxy");
        String libraries = files("rtc-server/target/lib").stream().collect(Collectors.joining(":"));
        List<String> javac = new ArrayList<>(List.of("-proc:none", "-cp", libraries, "-d", classes.toString()));
        javac.addAll(files("examples/proxy/src/main/java"));
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null, javac.toArray(String[]::new)) != 0) {
            throw new RunFailed("examples/proxy does not compile");
        }
        return new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-Xmn16m",
                "-cp",
                classes + ":" + libraries,
                "io.xrtc.examples.proxy.RtcProxy",
                "65000",
                "192.0.2.254",
                "127.0.0.1:" + port,
                "127.0.0.1:" + daemonPort,
                "127.1.0.0/16=127.1.0.0");
    }

    private static List<String> files(String directory) throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve(directory))) {
            return files.filter(Files::isRegularFile).map(Path::toString).toList();
        }
    }

    private void compare(Daemon daemon, Topology topology) {
        var bare = runner.repeat(daemon, topology.seenByDaemon(), 1, Testbed::converge);
        var proxied = runner.repeat(daemon, topology, 1, Testbed::converge);
        String work = ScenarioRunner.name(topology.table());
        Runs.addCosts(costs, work + ", bare", bare);
        Runs.addCosts(costs, work + ", behind the proxy", proxied);
        if (bare.measured() && proxied.measured()) {
            compare("time, " + work, "s", Testbed.Cost::wall, proxied, bare);
            compare("CPU time, " + work, "s", Testbed.Cost::cpu, proxied, bare);
            compare("memory, " + work, "MiB", Testbed.Cost::peakMib, proxied, bare);
        }
    }

    private void compare(
            String work,
            String unit,
            ToDoubleFunction<Testbed.Cost> figure,
            Runs<Testbed.Cost> proxied,
            Runs<Testbed.Cost> bare) {
        comparisons.compare(
                work, unit, proxied.sample(figure), "bare " + bare.daemon(), bare.sample(figure), Ratio.AS_MUCH);
    }
}

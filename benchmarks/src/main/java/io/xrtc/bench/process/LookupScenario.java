package io.xrtc.bench.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.bench.load.DelayProbe;
import io.xrtc.bench.load.MacSource;
import io.xrtc.bench.load.PeSession;
import io.xrtc.bench.load.RunFailed;
import io.xrtc.bench.load.VpnTable;
import io.xrtc.bench.report.Comparisons;
import io.xrtc.bench.report.MarkdownTable;
import io.xrtc.bench.report.Ratio;
import io.xrtc.bench.report.Samples;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How long an operator's look-ups in a large table hold up other neighbors' routes. */
public final class LookupScenario {
    private static final Pattern NEXT_PAGE = Pattern.compile("\"next\" *: *\"([^\"]+)\"");

    /** The waits of the probe's routes, and the time of each look-up, in milliseconds. */
    private record Phase(Samples waits, List<Double> lookups) {}

    private record LookupResult(Phase idle, Phase byPrefix, Phase byMac) {}

    private final ScenarioRunner runner;
    private final VpnTable table;
    private final Duration phaseTime;
    private final Comparisons comparisons = new Comparisons();
    private final MarkdownTable waits =
            new MarkdownTable("meanwhile", "look-ups", "time for one", "another route's wait, p50", "p99", "longest");

    public LookupScenario(ScenarioRunner runner) {
        this.runner = runner;
        table = new VpnTable(runner.settings().scaled(5_000_000), VpnTable.ROUTES_PER_VPN);
        phaseTime = Duration.ofSeconds(runner.settings().quick() ? 1 : 5);
    }

    public String measure() {
        Runs<LookupResult> runs = runner.repeatXrtc(StreamedLoad.topology(table), 1, this::run);
        if (!runs.measured()) {
            return runs.noResult() + "\n\n";
        }
        Runs<Phase> idle = runs.map(LookupResult::idle);
        waits.row(
                "idle",
                "",
                "",
                waitAt(idle, 50).in("ms"),
                waitAt(idle, 99).in("ms"),
                waitAt(idle, 100).in("ms"));
        tabulate("look-ups by prefix", runs.map(LookupResult::byPrefix), idle);
        tabulate("look-ups by MAC", runs.map(LookupResult::byMac), idle);
        return """
                The table has %s VPNv4 routes and as many EVPN MAC/IP routes. Two PEs pass a route every %d ms: for %d s \
                idle, and as long beside each kind of look-up. Those run one after another over the API, as `show \
                routes --prefix` with a host's address and `--mac` ask them, and each must find its route.

                """.formatted(Samples.digits(table.routes()), DelayProbe.INTERVAL.toMillis(), phaseTime.toSeconds())
                + comparisons
                + waits;
    }

    private void tabulate(String work, Runs<Phase> busy, Runs<Phase> idle) {
        comparisons.compare("longest wait, " + work, "ms", waitAt(busy, 100), "idle", waitAt(idle, 100), Ratio.AS_MUCH);
        waits.row(
                work,
                busy.sample(phase -> phase.lookups().size()).in(""),
                busy.sample(phase ->
                                Samples.of(phase.lookups(), Double::doubleValue).median())
                        .in("ms"),
                waitAt(busy, 50).in("ms"),
                waitAt(busy, 99).in("ms"),
                waitAt(busy, 100).in("ms"));
    }

    private static Samples waitAt(Runs<Phase> runs, int percent) {
        return runs.sample(phase -> phase.waits().percentile(percent));
    }

    private LookupResult run(Testbed testbed) {
        var load = new StreamedLoad(testbed, runner.settings().limit());
        PeSession macs = testbed.generator().addSource();
        macs.behaveAs(new MacSource(table.routes()));
        load.probeUntil(() -> macs.isEstablished() && macs.hasSentAll());
        load.load();
        String api = "http://127.0.0.1:" + testbed.daemon().apiPort();
        get(api + "/health"); // Loads the HTTP client's classes before they can take a core from the daemon.

        long idleEnd = System.nanoTime() + phaseTime.toNanos();
        var idle = new Phase(load.probeUntil(() -> System.nanoTime() - idleEnd > 0), List.of());
        Phase byPrefix = beside(load, route -> {
            String network = VpnTable.network(route);
            find(api + "/v1/routes?prefix=" + network + ".7", ":" + network + ".0/24");
        });
        Phase byMac = beside(load, route -> find(api + "/v1/routes?mac=" + MacSource.mac(route), MacSource.mac(route)));
        testbed.settle();
        return new LookupResult(idle, byPrefix, byMac);
    }

    private Phase beside(StreamedLoad load, IntConsumer lookUp) {
        var lookups = CompletableFuture.supplyAsync(() -> repeat(lookUp), task -> new Thread(task, "look-ups").start());
        Samples delays = load.probeUntil(lookups::isDone);
        try {
            return new Phase(delays, lookups.join());
        } catch (CompletionException e) {
            throw e.getCause() instanceof RunFailed failure ? failure : e;
        }
    }

    /** The first look-up is for the last route, which shows that the table is whole. */
    private List<Double> repeat(IntConsumer lookUp) {
        var random = new Random(7432);
        List<Double> millis = new ArrayList<>();
        long end = System.nanoTime() + phaseTime.toNanos();
        for (int route = table.routes() - 1; System.nanoTime() - end < 0; route = random.nextInt(table.routes())) {
            long start = System.nanoTime();
            lookUp.accept(route);
            millis.add((System.nanoTime() - start) / 1e6);
        }
        return millis;
    }

    /** Reads every page of the answer. */
    private void find(String request, String route) {
        String page = get(request);
        boolean found = page.contains(route);
        for (Matcher next = NEXT_PAGE.matcher(page); next.find(); next = NEXT_PAGE.matcher(page)) {
            page = get(request + "&cursor=" + URLEncoder.encode(next.group(1), UTF_8));
            found |= page.contains(route);
        }
        if (!found) {
            throw new RunFailed(request + " did not find " + route);
        }
    }

    private String get(String request) {
        try {
            URLConnection connection = URI.create(request).toURL().openConnection(Proxy.NO_PROXY);
            connection.setReadTimeout(Math.toIntExact(runner.settings().limit().toMillis()));
            try (InputStream answer = connection.getInputStream()) {
                return new String(answer.readAllBytes(), UTF_8);
            }
        } catch (IOException e) {
            throw new RunFailed("the API failed: " + e.getMessage());
        }
    }
}

package io.xrtc.bench.soak;

import io.xrtc.bench.load.RunFailed;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point. */
@Command(
        name = "scripts/soak",
        description =
                "Run a reflector under churn and restarts, check every route, and see that it gives back what it took.")
public final class Soak implements Callable<Integer> {
    private static final int SECONDS_PER_ROUND = 60;
    private static final int SECONDS_PER_RESTART = 300;
    private static final int MAX_MEASUREMENTS = 5;

    @Option(names = "--seconds", description = "How long. Default: ${DEFAULT-VALUE}.")
    int seconds = 1200;

    @Option(names = "--seed", description = "Of the changes. Default: a new one.")
    long seed = new Random().nextInt(1_000_000);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this.")
    boolean help;

    private final Path root;
    private final PrintStream out;
    private final UnaryOperator<String> configEdit;

    Soak(Path root, PrintStream out, UnaryOperator<String> configEdit) {
        this.configEdit = configEdit;
        this.root = root;
        this.out = out;
    }

    public static void main(String[] arguments) {
        Path root = Path.of(System.getProperty("xrtc.root", "."));
        System.exit(new CommandLine(new Soak(root, System.out, UnaryOperator.identity())).execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (seconds < 1) {
            out.println("soak: --seconds is 1 or more, not " + seconds);
            return 2;
        }
        out.println("soaking for " + seconds + " s, with --seed " + seed);
        try (var server = new ServerProcess(root.resolve("rtc"), root.resolve("target/soak"), configEdit)) {
            soak(server);
            out.println("passed: no wrong route, and heap, direct memory and descriptors are back");
            return 0;
        } catch (RunFailed failure) {
            out.println("FAILED: " + failure.getMessage());
            return 1;
        }
    }

    /**
     * The first round loads classes and fills pools, so the baseline is measured after it. That round also has the
     * reflector's restarts, so that all the levels are those of one process.
     */
    private void soak(ServerProcess server) throws IOException, InterruptedException {
        int rounds = Math.max(3, Math.min(SoakRound.MAX_ROUNDS, seconds / SECONDS_PER_ROUND));
        var random = new Random(seed);
        Map<String, Integer> tally = new TreeMap<>();
        Footprint cold = server.footprint();
        Footprint mark = cold;
        Footprint now = cold;
        out.println("at the start: " + cold);
        for (int number = 0; number < rounds; number++) {
            long end = System.nanoTime() + Duration.ofSeconds(seconds).toNanos() / rounds;
            try (var round = new SoakRound(number, server, random, tally)) {
                round.comeUp();
                for (int restart = 0; number == 0 && restart < 1 + seconds / SECONDS_PER_RESTART; restart++) {
                    round.restartReflector();
                }
                round.run(end);
                round.leave();
            }
            now = atRest(server);
            mark = number == 0 ? now : mark;
            out.println("after round " + (number + 1) + " of " + rounds + ": " + now);
        }
        tally.forEach((what, count) -> out.printf("%,10d %s%n", count, what));
        server.requireNoErrorInLog();
        if (!now.isBackAt(mark)) {
            throw new RunFailed("with no peer left the server holds " + now + "; after round 1 it held " + mark);
        }
    }

    /** Ended sessions are cleared away a slice at a time, so this measures until nothing shrinks. */
    private static Footprint atRest(ServerProcess server) throws IOException {
        Footprint last = server.footprint();
        for (int look = 1; look < MAX_MEASUREMENTS; look++) {
            Footprint before = last;
            last = server.footprint();
            if (last.heap() >= before.heap() && last.descriptors() >= before.descriptors()) {
                break;
            }
        }
        return last;
    }
}

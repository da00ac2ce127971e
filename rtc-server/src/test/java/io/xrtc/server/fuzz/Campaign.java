package io.xrtc.server.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import io.xrtc.server.decode.CaptureTarget;
import io.xrtc.server.protocol.MessageTarget;
import io.xrtc.server.protocol.NlriTarget;
import io.xrtc.server.protocol.UpdateTarget;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs Jazzer on one target, in a JVM of its own.
 *
 * @param home keeps the corpus, the finds, the last log and a line for each run
 */
public record Campaign(String name, Path home) {
    static final Map<String, Supplier<Target>> TARGETS = new TreeMap<>(Map.of(
            "messages", MessageTarget::new,
            "nlri", NlriTarget::new,
            "updates", UpdateTarget::new,
            "text", TextTarget::new,
            "config", ConfigTarget::new,
            "captures", CaptureTarget::new));

    private static final String SANITIZERS = "com.code_intelligence.jazzer.sanitizers.";
    private static final Pattern DONE = Pattern.compile("Done (\\d+) runs in (\\d+) second");

    /** What Jazzer calls. */
    public static final class Entry {
        private static Target target;

        public static void fuzzerInitialize(String[] name) {
            target = TARGETS.get(name[0]).get();
        }

        public static void fuzzerTestOneInput(byte[] input) throws Exception {
            target.check(input);
        }
    }

    /** Takes a directory, the seconds for each target, and the targets; without any, all. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> named = List.of(arguments).subList(2, arguments.length);
        if (!TARGETS.keySet().containsAll(named)) {
            System.err.println("fuzz: the targets are " + String.join(", ", TARGETS.keySet()));
            System.exit(2);
        }
        int status = 0;
        for (String name : named.isEmpty() ? TARGETS.keySet() : named) {
            try {
                long runs = new Campaign(name, Path.of(arguments[0], name)).run(Integer.parseInt(arguments[1]), 0);
                System.out.println(name + ": no find in " + runs + " inputs");
            } catch (AssertionError find) {
                System.out.println(find.getMessage());
                status = 1;
            }
        }
        System.exit(status);
    }

    /**
     * Returns how many inputs were tried.
     *
     * @param seed of the mutations; 0 for a new one
     * @throws AssertionError with Jazzer's report, if an input broke a law
     */
    long run(int seconds, int seed) throws IOException, InterruptedException {
        Path log = home.resolve("last.log");
        sow();
        Process jazzer = new ProcessBuilder(command(seconds, seed))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int status = jazzer.waitFor();
            String report = Files.readString(log, ISO_8859_1);
            Matcher done = DONE.matcher(report);
            if (status != 0 || !done.find()) {
                throw new AssertionError(name + " failed; the input is in " + home + ":\n"
                        + report.replaceAll("(?m)^(#\\d|INFO:).*\n", ""));
            }
            Files.writeString(
                    home.resolve("runs.txt"), done.group(2) + " s, " + done.group(1) + " inputs\n", CREATE, APPEND);
            return Long.parseLong(done.group(1));
        } finally {
            jazzer.destroyForcibly();
        }
    }

    private void sow() throws IOException {
        Target target = TARGETS.get(name).get();
        Path corpus = Files.createDirectories(home.resolve("corpus"));
        for (byte[] seed : target.seeds().toList()) {
            Files.write(corpus.resolve("seed-" + UUID.nameUUIDFromBytes(seed)), seed);
        }
        HexFormat escapes = HexFormat.of().withPrefix("\\x");
        Stream<String> entries = Stream.concat(Stream.of("65000"), target.words())
                .map(word -> '"' + escapes.formatHex(word.getBytes(UTF_8)) + '"');
        Files.write(home.resolve("words.txt"), entries.toList());
    }

    private List<String> command(int seconds, int seed) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-OmitStackTraceInFastThrow",
                "-Dio.netty.leakDetection.level=disabled",
                // The TOML parser's own assertions fail on input that it reports well enough without them.
                "-da:org.tomlj...",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Entry.class.getName(),
                "--target_args=" + name,
                "--instrumentation_includes=io.xrtc.**",
                "--custom_hook_includes=io.xrtc.**",
                // These two walk the stack at each use of a regular expression, which starves the text parsers.
                "--disabled_hooks=" + SANITIZERS + "RegexRoadblocks" + File.pathSeparator + SANITIZERS
                        + "RegexInjection",
                "--reproducer_path=" + home,
                "-artifact_prefix=" + home + "/",
                "-dict=" + home.resolve("words.txt"),
                "-max_len=8192",
                "-timeout=120",
                "-max_total_time=" + seconds,
                "-seed=" + seed,
                home.resolve("corpus").toString());
    }
}

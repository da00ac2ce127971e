package io.xrtc.bench.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import io.xrtc.bench.load.RunFailed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One {@code rtc serve}, seen from outside. Its config and log stay behind. */
final class ServerProcess implements AutoCloseable {
    private static final String COMMON_CONFIG = """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:%d"
            api.listen = "127.0.0.1:0"
            [[group]]
            name = "pe"
            asn = 65000
            route-reflector-client = true
            passive = true
            restart-time = %d
            long-lived-stale-time = %<d
            """;

    /** The serial collector can be made to leave no dead space, which a histogram would count as live. */
    private static final String FLAGS =
            "-Xmx128m -XX:NativeMemoryTracking=summary -XX:+UseSerialGC -XX:MarkSweepAlwaysCompactCount=1";

    private static final Pattern LISTENING = Pattern.compile("BGP on 127.0.0.1:(\\d+)");
    private static final int START_SECONDS = 120;

    private final Path launcher;
    private final Path directory;
    private final UnaryOperator<String> configEdit;
    private final Path log;
    private volatile Process process;
    private int port;

    /** Starts it, and waits until it listens. The edit is for a test that shows what a wrong config leads to. */
    ServerProcess(Path launcher, Path directory, UnaryOperator<String> configEdit)
            throws IOException, InterruptedException {
        this.launcher = launcher;
        this.directory = Files.createDirectories(directory);
        this.configEdit = configEdit;
        log = Files.writeString(directory.resolve("rtc.log"), "");
        process = start();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> process.destroy()));
        awaitListening(0);
    }

    int port() {
        return port;
    }

    /** Ends it with SIGKILL, and starts another on the same port. */
    void killAndStart() throws IOException, InterruptedException {
        process.destroyForcibly().waitFor();
        int logged = Files.readString(log).length();
        process = start();
        awaitListening(logged);
    }

    private Process start() throws IOException {
        String text = COMMON_CONFIG.formatted(port, PeProfile.KEEP_SECONDS)
                + PeProfile.all().stream().map(PeProfile::neighborTable).collect(joining());
        Path config = Files.writeString(directory.resolve("rtc.toml"), configEdit.apply(text));
        var command = new ProcessBuilder(launcher.toString(), "serve", config.toString());
        command.environment().merge("RTC_JAVA_OPTS", FLAGS, (given, ours) -> ours + " " + given);
        return command.redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
    }

    private void awaitListening(int logged) throws IOException, InterruptedException {
        for (int look = 0; look < 10 * START_SECONDS && !process.waitFor(100, MILLISECONDS); look++) {
            Matcher listening = LISTENING.matcher(Files.readString(log));
            if (listening.find(logged)) {
                port = Integer.parseInt(listening.group(1));
                return;
            }
        }
        process.destroy();
        throw new RunFailed("the server did not start; see " + log);
    }

    void requireAlive() {
        if (!process.isAlive()) {
            throw new RunFailed("the server exited with status " + process.exitValue() + "; see " + log);
        }
    }

    void requireNoErrorInLog() throws IOException {
        if (Files.readString(log).contains(" ERROR ")) {
            throw new RunFailed("the server logged an error; see " + log);
        }
    }

    /** Collects its garbage first. The JVM counts direct buffers, however they were made, under "Other". */
    Footprint footprint() throws IOException {
        long heap = ask("GC.class_histogram", "Total +\\d+ +(\\d+)");
        long direct = 1024 * ask("VM.native_memory", "Other \\(reserved=\\d+KB, committed=(\\d+)KB");
        try (Stream<Path> open = Files.list(Path.of("/proc/" + process.pid(), "fd"))) {
            return new Footprint(heap, direct, open.count());
        }
    }

    private long ask(String command, String figure) throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process asking = new ProcessBuilder(jcmd, Long.toString(process.pid()), command)
                .redirectErrorStream(true)
                .start();
        String answer = new String(asking.getInputStream().readAllBytes(), UTF_8);
        return Pattern.compile(figure)
                .matcher(answer)
                .results()
                .map(match -> Long.valueOf(match.group(1)))
                .findFirst()
                .orElseThrow(() -> new RunFailed("jcmd " + command + " gave no figure: " + answer));
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}

package io.xrtc.bench.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.xrtc.bench.load.RunFailed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One {@code rtc serve}, seen from outside. Its config and log stay behind. */
final class ServerProcess implements AutoCloseable {
    private static final String CONFIG = """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:0"
            api.listen = "127.0.0.1:0"
            [[neighbor]]
            address = "127.1.0.0/16"
            asn = 65000
            route-reflector-client = true
            """;

    /** The serial collector can be made to leave no dead space, which a histogram would count as live. */
    private static final String FLAGS =
            "-Xmx128m -XX:NativeMemoryTracking=summary -XX:+UseSerialGC -XX:MarkSweepAlwaysCompactCount=1";

    private static final Pattern LISTENING = Pattern.compile("BGP on 127.0.0.1:(\\d+)");
    private static final int START_SECONDS = 120;

    private final Path log;
    private final Process process;

    ServerProcess(Path launcher, Path directory) throws IOException {
        Path config = Files.writeString(Files.createDirectories(directory).resolve("rtc.toml"), CONFIG);
        log = directory.resolve("rtc.log");
        var command = new ProcessBuilder(launcher.toString(), "serve", config.toString());
        command.environment().merge("RTC_JAVA_OPTS", FLAGS, (given, ours) -> ours + " " + given);
        process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    }

    /** Waits until it listens. */
    int port() throws IOException, InterruptedException {
        for (int second = 0; second < START_SECONDS && !process.waitFor(1, SECONDS); second++) {
            Matcher listening = LISTENING.matcher(Files.readString(log));
            if (listening.find()) {
                return Integer.parseInt(listening.group(1));
            }
        }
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

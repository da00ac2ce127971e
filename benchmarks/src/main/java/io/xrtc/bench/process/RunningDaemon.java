package io.xrtc.bench.process;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.xrtc.bench.load.RunFailed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One process of a daemon, and what it costs. Its config and log stay behind until its next run. */
final class RunningDaemon implements AutoCloseable {
    private final Daemon daemon;
    private final int port;
    private final Path log;
    private final Process process;

    /** The example in front of the daemon, on the next port. Its cost counts as the daemon's. */
    private final Optional<Process> proxy;

    private final Thread stopOnExit = new Thread(this::stop);

    RunningDaemon(Daemon daemon, Topology topology, String moreConfig, Path directory) {
        this.daemon = daemon;
        log = directory.resolve(daemon.fileName() + ".log");
        try {
            port = freePortPair();
            Path config = Files.createDirectories(directory).resolve(daemon.fileName() + ".conf");
            Files.writeString(config, daemon.config(port, topology.seenByDaemon()) + moreConfig);
            Optional<ProcessBuilder> front = topology.proxied()
                    ? Optional.of(ProxyScenario.command(port + 1, port, directory))
                    : Optional.empty();
            process = start(onCores(topology.cores(), daemon.command(config, port)), log);
            proxy = front.isPresent()
                    ? Optional.of(start(front.get(), directory.resolve("proxy.log")))
                    : Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Runtime.getRuntime().addShutdownHook(stopOnExit);
    }

    int port() {
        return proxy.isPresent() ? port + 1 : port;
    }

    int apiPort() {
        return port + 1;
    }

    void requireAlive() {
        if (!process.isAlive()) {
            throw new RunFailed(daemon + " exited with status " + process.exitValue() + "; see " + log);
        }
    }

    /** User and system time of all its threads so far, in the kernel's ticks of 10 ms. */
    Duration cpu() {
        return cpu(process).plus(proxy.map(this::cpu).orElse(Duration.ZERO));
    }

    private Duration cpu(Process of) {
        return of.info().totalCpuDuration().orElseThrow(() -> new RunFailed(daemon + " is gone; see " + log));
    }

    long peakResidentBytes() {
        return status("VmHWM");
    }

    long residentBytes() {
        return status("VmRSS");
    }

    /** The size of a JVM's reachable objects. Taking the histogram runs a full collection first. */
    long liveHeapBytes() {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        return number("Total +\\d+ +(\\d+)", outputOf(jcmd, Long.toString(process.pid()), "GC.class_histogram"));
    }

    private long status(String field) {
        return status(process, field) + proxy.map(front -> status(front, field)).orElse(0L);
    }

    private long status(Process of, String field) {
        try {
            return 1024 * number(field + ":\\s+(\\d+) kB", Files.readString(Path.of("/proc/" + of.pid(), "status")));
        } catch (IOException e) {
            throw new RunFailed(daemon + " is gone; see " + log);
        }
    }

    private static long number(String pattern, String text) {
        return Long.parseLong(field(pattern, text));
    }

    private static String field(String pattern, String text) {
        Matcher matcher = Pattern.compile(pattern).matcher(text);
        if (!matcher.find()) {
            throw new RunFailed(
                    "found no " + pattern + " in: " + text.lines().findFirst().orElse(""));
        }
        return matcher.group(1);
    }

    /** What a short command prints. */
    static String outputOf(String... command) {
        try {
            Path output = Files.createTempFile("bench", ".txt");
            try {
                awaitExit(start(new ProcessBuilder(command), output), 60);
                return Files.readString(output);
            } finally {
                Files.delete(output);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Holds the command to the first so many of the cores that we may use. */
    private static ProcessBuilder onCores(int count, ProcessBuilder command) throws IOException {
        if (count < Topology.ALL_CORES) {
            String status = Files.readString(Path.of("/proc/self/status"));
            String mask = field("Cpus_allowed:\\s+(\\S+)", status).replace(",", "");
            var allowed = new BigInteger(mask, 16);
            String cores = IntStream.range(0, allowed.bitLength())
                    .filter(allowed::testBit)
                    .limit(count)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(","));
            command.command().addAll(0, List.of("taskset", "-c", cores));
        }
        return command;
    }

    private static Process start(ProcessBuilder command, Path output) throws IOException {
        return command.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    }

    /** Two ports in a row, below those that the kernel gives to outgoing connections. */
    private static int freePortPair() throws IOException {
        for (int attempt = 0; attempt < 100; attempt++) {
            int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
            if (isFree(port) && isFree(port + 1)) {
                return port;
            }
        }
        throw new IOException("found no free port on 127.0.0.1");
    }

    private static boolean isFree(int port) throws IOException {
        try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (BindException taken) {
            return false;
        }
    }

    /** The reflector gets time to write a profile; a baseline would only spend it on freeing its table. */
    private void stop() {
        proxy.ifPresent(front -> awaitExit(front, 0));
        process.destroy();
        awaitExit(process, daemon == Daemon.XRTC ? 20 : 1);
    }

    private static void awaitExit(Process process, int seconds) {
        try {
            if (!process.waitFor(seconds, SECONDS)) {
                process.destroyForcibly().waitFor(20, SECONDS);
            }
        } catch (InterruptedException e) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        stop();
        Runtime.getRuntime().removeShutdownHook(stopOnExit);
    }
}

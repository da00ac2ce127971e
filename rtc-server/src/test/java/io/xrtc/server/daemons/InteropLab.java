package io.xrtc.server.daemons;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * The processes of a test, and their files. In an instance field it lasts for one test, in a static one for the class.
 * A test that fails prints every log.
 *
 * <p>Each speaker has a loopback address of its own. Configs are written with the ports of the examples, 1790 for BGP
 * and 8179 for an API, and the lab puts two free ones in their place.
 */
final class InteropLab implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
    static final Duration PATIENCE = Duration.ofSeconds(50);

    final int bgpPort = freePort(20000);
    final int apiPort = freePort(26000);

    private final List<AutoCloseable> running = new ArrayList<>();
    private Path directory;
    private boolean shared;

    /** Waits until an assertion holds. */
    static void eventually(ThrowingRunnable assertion) {
        await().atMost(PATIENCE).pollDelay(Duration.ZERO).pollInSameThread().untilAsserted(assertion);
    }

    /** Finds a program. Without it the test is skipped, or fails under CI=true. */
    static String program(String name) {
        Optional<Path> found = Stream.concat(
                        Stream.of(System.getenv("PATH").split(File.pathSeparator)),
                        Stream.of("/usr/sbin", "/usr/lib/frr"))
                .map(place -> Path.of(place, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent() || "true".equals(System.getenv("CI")), name + " is not installed");
        return found.orElseThrow(() -> new AssertionError("CI lacks " + name)).toString();
    }

    static String example(String name) throws IOException {
        return Files.readString(Path.of("../examples", name));
    }

    static JsonNode json(String text) throws IOException {
        return new ObjectMapper().readTree(text);
    }

    Path file(String name) {
        return directory.resolve(name);
    }

    /** Writes a config with the lab's ports, and returns its path. */
    String config(String name, String text) throws IOException {
        String rewritten = text.replaceAll("\\b1790\\b", "" + bgpPort).replaceAll("\\b8179\\b", "" + apiPort);
        return Files.writeString(file(name), rewritten).toString();
    }

    /** Starts a daemon, whose output goes to NAME.log. */
    Process start(String name, String... command) throws IOException {
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(file(name + ".log").toFile())
                .start();
        closeLater(() -> kill(process));
        return process;
    }

    /** Waits for a daemon to log some words, and fails at once if it ends first. */
    void awaitStart(String name, Process process, String words) throws IOException {
        eventually(() -> assertThat(!process.isAlive() || log(name).contains(words))
                .as("%s logs \"%s\"", name, words)
                .isTrue());
        assertThat(log(name)).contains(words);
    }

    String log(String name) throws IOException {
        return Files.readString(file(name + ".log"));
    }

    /** Runs a command that must succeed, and returns its standard output. */
    String run(String... command) throws IOException, InterruptedException {
        return run(new ProcessBuilder(command));
    }

    String run(ProcessBuilder command) throws IOException, InterruptedException {
        Process process = command.directory(directory.toFile())
                .redirectOutput(file("out").toFile())
                .redirectError(file("err").toFile())
                .start();
        try {
            boolean succeeded = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) && process.exitValue() == 0;
            String output = Files.readString(file("out"));
            assertThat(succeeded)
                    .as("%s: %s%s", String.join(" ", command.command()), output, Files.readString(file("err")))
                    .isTrue();
            return output;
        } finally {
            process.destroyForcibly();
        }
    }

    /** Sends SIGKILL to a process and its children, and waits for its end. */
    static void kill(Process process) throws InterruptedException {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().waitFor();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    void closeLater(AutoCloseable resource) {
        running.add(resource);
    }

    @Override
    public void beforeAll(ExtensionContext context) throws IOException {
        shared = true;
        open();
    }

    @Override
    public void beforeEach(ExtensionContext context) throws IOException {
        if (!shared) {
            open();
        }
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        if (shared) {
            printLogsIfFailed(context);
        } else {
            afterAll(context);
        }
    }

    @Override
    public void afterAll(ExtensionContext context) throws Exception {
        if (directory == null) {
            return;
        }
        printLogsIfFailed(context);
        for (AutoCloseable resource : running) {
            resource.close();
        }
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    private void printLogsIfFailed(ExtensionContext context) throws IOException {
        if (context.getExecutionException().isPresent()) {
            try (var logs = Files.newDirectoryStream(directory, "*.log")) {
                for (Path log : logs) {
                    System.err.printf("--- %s%n%s", log.getFileName(), Files.readString(log));
                }
            }
        }
    }

    private void open() throws IOException {
        assumeTrue("Linux".equals(System.getProperty("os.name")), "only Linux has all of 127.0.0.0/8 as it comes");
        directory = Files.createTempDirectory("xrtc");
    }

    /** Stays below the ephemeral ports, one of which any connection might take before a daemon binds it. */
    private static int freePort(int lowest) {
        for (int attempt = 0; attempt < 100; attempt++) {
            try (var free =
                    new ServerSocket(lowest + ThreadLocalRandom.current().nextInt(6000))) {
                return free.getLocalPort();
            } catch (IOException taken) {
                continue;
            }
        }
        throw new IllegalStateException("no free port from " + lowest);
    }
}

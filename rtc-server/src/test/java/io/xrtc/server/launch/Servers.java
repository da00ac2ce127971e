package io.xrtc.server.launch;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.xrtc.server.Server;
import io.xrtc.server.config.ConfigFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Starts the server for a test, in this process or through the {@code ./rtc} launcher. */
public final class Servers {
    private static final String LAUNCHER = Path.of("../rtc").toAbsolutePath().toString();

    /** The first four lines of a config: AS 65000, with BGP and the API on free loopback ports. */
    public static final String BASE_CONFIG = """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:0"
            api.listen = "127.0.0.1:0"
            """;

    private static boolean hasClassData;

    private Servers() {}

    /**
     * Returns the path of the launcher, which has made its class-data archives. That takes a run of the demo, which must
     * not fall within a test's capture, limits or time.
     */
    public static synchronized String launcher() {
        if (!hasClassData) {
            var first = new ProcessBuilder(LAUNCHER, "--version").redirectOutput(Redirect.DISCARD);
            first.redirectError(Redirect.INHERIT).environment().put("RTC_NO_BUILD", "true");
            // The other JVM of the test run may be making them.
            try (var turn = FileChannel.open(Path.of("target/launcher.lock"), CREATE, WRITE)) {
                turn.lock();
                first.start().onExit().join();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            hasClassData = true;
        }
        return LAUNCHER;
    }

    /** Starts a server in this process. */
    public static Server start(String config) {
        return Server.start(ConfigFile.parse("rtc.toml", config));
    }

    /** Starts a server in this process, from a file that it can reload. */
    public static Server start(Path file, String config) throws IOException {
        return Server.start(Files.writeString(file, config));
    }

    /** Runs an {@link #rtc} command in the background. Its standard error goes to the log, and its output if merged. */
    public static LaunchedServer launch(ProcessBuilder command, Path log) throws IOException {
        ProcessBuilder logging = command.redirectErrorStream()
                ? command.redirectOutput(log.toFile())
                : command.redirectError(log.toFile());
        return new LaunchedServer(logging.start(), log);
    }

    /** Returns a command of the launcher, which runs the jar as it is and never builds. */
    public static ProcessBuilder rtc(String... arguments) {
        var command = new ProcessBuilder(launcher());
        command.command().addAll(List.of(arguments));
        command.environment().put("RTC_NO_BUILD", "true");
        return command;
    }

    /** Returns the same with options for the JVM. */
    public static ProcessBuilder rtcWith(String javaOptions, String... arguments) {
        ProcessBuilder command = rtc(arguments);
        command.environment().put("RTC_JAVA_OPTS", javaOptions);
        return command;
    }
}

package io.xrtc.server.cli;

import io.xrtc.server.Server;
import io.xrtc.server.config.ConfigException;
import io.xrtc.server.control.RefusedException;
import io.xrtc.server.log.LogFormat;
import io.xrtc.server.log.LogProvider;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "serve",
        description = "Run the route reflector, until SIGTERM or SIGINT. SIGHUP reloads its config.",
        footer = "%nExample:%n  rtc serve rtc.toml --log-format json")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ServeCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CONFIG", description = "A TOML file; see docs/configuration.md.")
    private Path file;

    @Option(names = "--log-format", paramLabel = "FORMAT", description = "text (the default) or json.")
    private LogFormat format = LogFormat.TEXT;

    @Option(names = "--log-level", paramLabel = "LEVEL", description = "error, warn, info (the default) or debug.")
    private Level level = Level.INFO;

    @Override
    public Integer call() throws InterruptedException, ReflectiveOperationException {
        LogProvider.configure(format, level);
        var stop = new CountDownLatch(1);
        Signals.on("TERM", stop::countDown);
        Signals.on("INT", stop::countDown);
        // A SIGHUP during the start must neither end the process nor be lost.
        var started = new CompletableFuture<Server>();
        Signals.on("HUP", () -> reload(started.join()));
        try (Server server = Server.start(file)) {
            started.complete(server);
            stop.await();
            LoggerFactory.getLogger(ServeCommand.class).info("stopping");
        }
        return ExitCode.OK;
    }

    private static void reload(Server server) {
        try {
            server.reloader().reload();
        } catch (ConfigException | RefusedException refused) {
            // The log has the cause, and a signal has no caller to report to.
        }
    }
}

package io.xrtc.server.cli;

import io.xrtc.server.Server;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.log.LogFormat;
import io.xrtc.server.log.LogProvider;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "serve",
        description = "Run the route reflector, until SIGTERM or SIGINT.",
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
        Config config = ConfigFile.read(file);
        var stop = new CountDownLatch(1);
        Signals.on("TERM", stop::countDown);
        Signals.on("INT", stop::countDown);
        Server server = Server.start(config);
        try (server) {
            stop.await();
            LoggerFactory.getLogger(ServeCommand.class).info("stopping");
        }
        return ExitCode.OK;
    }
}

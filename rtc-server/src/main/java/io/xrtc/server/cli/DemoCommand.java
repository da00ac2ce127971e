package io.xrtc.server.cli;

import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ApiConfig;
import io.xrtc.server.demo.Demo;
import io.xrtc.server.log.LogFormat;
import io.xrtc.server.log.LogProvider;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = "Run a reflector and four PEs on loopback, and show what each one gets.",
        footer = "%nExamples:%n  rtc demo%n  rtc demo --serve")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--serve", description = "Keep it running, for the page and the other commands, until Ctrl-C.")
    private boolean serve;

    @Option(
            names = "--api",
            paramLabel = "HOST:PORT",
            description =
                    "With --serve, where the page and the API listen (default: " + ApiConfig.DEFAULT_LISTEN + ").")
    private @Nullable String api;

    @Override
    public Integer call() throws IOException, InterruptedException, ReflectiveOperationException {
        LogProvider.configure(LogFormat.TEXT, Level.ERROR);
        if (serve) {
            InetSocketAddress listen = listen();
            var stop = new CountDownLatch(1);
            Signals.on("TERM", stop::countDown);
            Signals.on("INT", stop::countDown);
            Demo.serve(spec.commandLine().getOut(), listen, stop);
        } else if (api == null) {
            Demo.run(spec.commandLine().getOut());
        } else {
            throw new IllegalArgumentException("--api is for a demo that keeps running; add --serve");
        }
        return ExitCode.OK;
    }

    private InetSocketAddress listen() {
        InetSocketAddress listen = Addresses.parseWithPort(Objects.requireNonNullElse(api, ApiConfig.DEFAULT_LISTEN));
        if (!listen.getAddress().isLoopbackAddress()) {
            throw new IllegalArgumentException("the demo has no token, so it listens on loopback only; use --api "
                    + "127.0.0.1:" + listen.getPort());
        }
        return listen;
    }
}

package io.xrtc.server.cli;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.api.EnableResult;
import io.xrtc.server.api.ResetResult;
import io.xrtc.server.cli.print.Hints;
import io.xrtc.server.control.Drain;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The commands that take peers out of service and put them back. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class MaintenanceCommands {
    private MaintenanceCommands() {}

    @Command(
            name = "shutdown",
            description = "End a peer's session with a Cease, and refuse its connections until it is enabled.",
            footer = {"", "Example:", "  rtc shutdown 192.0.2.1 'upgrade, back at 04:00'"})
    static final class ShutdownCommand implements Callable<Integer> {
        @Parameters(index = "0", paramLabel = "PEER", description = "An address.")
        private String peer;

        @Parameters(
                index = "1",
                arity = "0..1",
                paramLabel = "MESSAGE",
                description = "For the peer's operator (RFC 9003); the first 128 octets are sent.")
        private String message = "";

        @Mixin
        private ApiOptions options;

        @Override
        public Integer call() throws IOException {
            String path = ApiClient.pathOf(peer) + "/shutdown";
            options.print(options.client().post(path, Map.of("message", message), "", ResetResult.class), this::print);
            return ExitCode.OK;
        }

        private void print(PrintWriter out, ResetResult result) {
            String enable = options.hints().command("rtc enable " + result.peer());
            out.println("Shut down " + result.peer() + ", until \"" + enable + "\".");
            ControlCommands.ResetCommand.warnIfCut(out, result);
        }
    }

    @Command(
            name = "enable",
            description = "Accept sessions again with a peer that was shut down.",
            footer = {"", "Example:", "  rtc enable 192.0.2.1"})
    static final class EnableCommand implements Callable<Integer> {
        @Parameters(paramLabel = "PEER", description = "An address.")
        private String peer;

        @Mixin
        private ApiOptions options;

        @Override
        public Integer call() throws IOException {
            options.print(
                    options.client().post(ApiClient.pathOf(peer) + "/enable", Map.of(), "", EnableResult.class),
                    (out, result) -> out.println(
                            result.wasShutDown()
                                    ? "Enabled " + result.peer() + "."
                                    : result.peer() + " was not shut down."));
            return ExitCode.OK;
        }
    }

    @Command(
            name = "drain",
            description = "Send routes with GRACEFUL_SHUTDOWN (RFC 8326), so that peers prefer any other path.",
            footer = {"", "Examples:", "  rtc drain", "  rtc drain 192.0.2.1"})
    static final class DrainCommand implements Callable<Integer> {
        @Parameters(arity = "0..1", paramLabel = "PEER", description = "An address. Default: all peers.")
        private @Nullable String peer;

        @Mixin
        private ApiOptions options;

        @Override
        public Integer call() throws IOException {
            return drain(options, peer, "/drain");
        }
    }

    @Command(
            name = "undrain",
            description = "End a drain, and send routes as they were before it.",
            footer = {"", "Examples:", "  rtc undrain", "  rtc undrain 192.0.2.1"})
    static final class UndrainCommand implements Callable<Integer> {
        @Parameters(arity = "0..1", paramLabel = "PEER", description = "An address. Default: all peers.")
        private @Nullable String peer;

        @Mixin
        private ApiOptions options;

        @Override
        public Integer call() throws IOException {
            return drain(options, peer, "/undrain");
        }
    }

    private static int drain(ApiOptions options, @Nullable String peer, String action) throws IOException {
        String path = (peer == null ? "/v1" : ApiClient.pathOf(peer)) + action;
        options.print(
                options.client().post(path, Map.of(), "", Drain.class),
                (out, drain) -> print(out, drain, options.hints()));
        return ExitCode.OK;
    }

    private static void print(PrintWriter out, Drain drain, Hints hints) {
        out.println((drain.drained() ? "Drained " : "Undrained ")
                + Objects.requireNonNullElse(drain.peer(), "all peers") + "; sending the routes of "
                + Plural.of(drain.resent().size(), "session") + " again.");
        if (drain.drained()) {
            String undrain = hints.command("rtc undrain" + (drain.peer() == null ? "" : " " + drain.peer()));
            out.println("\"" + undrain + "\" ends the drain.");
        }
    }
}

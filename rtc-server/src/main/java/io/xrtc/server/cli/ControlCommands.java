package io.xrtc.server.cli;

import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.api.ResetResult;
import io.xrtc.server.cli.print.TextFormat;
import io.xrtc.server.control.ManualRefresh;
import io.xrtc.server.control.ReloadPlan;
import io.xrtc.server.log.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that change a running server. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ControlCommands {
    private ControlCommands() {}

    @Command(
            name = "reload",
            description = "Have the server read its config again, as SIGHUP does. It takes all of it, or nothing.",
            footer = {"", "Example:", "  rtc preview && rtc reload"})
    static final class ReloadCommand implements Callable<Integer> {
        @Mixin
        private ApiOptions options;

        @Override
        public Integer call() throws IOException {
            ReloadPlan plan = options.client().post("/v1/reload", Map.of(), "", ReloadPlan.class);
            options.print(plan, ReloadCommand::print);
            options.warn(plan.warnings());
            return ExitCode.OK;
        }

        private static void print(PrintWriter out, ReloadPlan plan) {
            out.println("The config is loaded.");
            printPlan(out, plan);
        }

        static void printPlan(PrintWriter out, ReloadPlan plan) {
            Map<String, List<String>> lines = new LinkedHashMap<>();
            lines.put("neighbors added", plan.added());
            lines.put("neighbors removed", plan.removed());
            lines.put("neighbors changed", plan.changed());
            lines.put("sessions reset", plan.reset());
            lines.put("sessions updated", plan.updated());
            lines.values().removeIf(List::isEmpty);
            lines.forEach((label, names) -> out.printf("  %-19s%s%n", label, TextFormat.list(names)));
            if (lines.isEmpty()) {
                out.println("  no neighbor changes");
            }
        }
    }

    @Command(
            name = "reset",
            description = "End a peer's session with a Cease, and readmit a peer that exceeded a limit.",
            footer = {"", "Example:", "  rtc reset 192.0.2.1 --message 'line card swap'"})
    static final class ResetCommand implements Callable<Integer> {
        @Parameters(paramLabel = "PEER", description = "An address.")
        private String peer;

        @Option(
                names = "--message",
                paramLabel = "TEXT",
                description = "For the peer's operator (RFC 9003); the first 128 octets are sent.")
        private String message = "";

        @Mixin
        private ApiOptions options;

        @Override
        public Integer call() throws IOException {
            String path = ApiClient.pathOf(peer) + "/reset";
            options.print(
                    options.client().post(path, Map.of("message", message), "", ResetResult.class),
                    ResetCommand::print);
            return ExitCode.OK;
        }

        private static void print(PrintWriter out, ResetResult reset) {
            out.println("Reset " + reset.peer() + ".");
            warnIfCut(out, reset);
        }

        static void warnIfCut(PrintWriter out, ResetResult reset) {
            if (reset.unsent() != null) {
                out.println("warning: the message was cut to " + Notification.MAX_TEXT_LENGTH
                        + " octets, the most that older routers take; not sent: \"" + Printable.of(reset.unsent())
                        + "\"");
            }
        }
    }

    @Command(
            name = "refresh",
            description = "Exchange all routes and memberships with a peer again, and keep its session up.",
            footer = {"", "Examples:", "  rtc refresh 192.0.2.1", "  rtc refresh 192.0.2.1 --in"})
    static final class RefreshCommand implements Callable<Integer> {
        @Parameters(paramLabel = "PEER", description = "An address.")
        private String peer;

        @Option(names = "--in", description = "Only send the peer a ROUTE-REFRESH.")
        private boolean in;

        @Option(names = "--out", description = "Only advertise our routes and memberships again.")
        private boolean out;

        @Mixin
        private ApiOptions options;

        @Override
        public Integer call() throws IOException {
            String only = in ? "in" : "out";
            var query = Map.of("direction", in == out ? "both" : only);
            options.print(
                    options.client().post(ApiClient.pathOf(peer) + "/refresh", query, "", ManualRefresh.class),
                    RefreshCommand::print);
            return ExitCode.OK;
        }

        private static void print(PrintWriter out, ManualRefresh refresh) {
            if (!refresh.asked().isEmpty()) {
                out.println("Asked " + refresh.peer() + " to send again: " + TextFormat.list(refresh.asked()));
            }
            if (!refresh.resent().isEmpty()) {
                out.println("Sending " + refresh.peer() + " again: " + TextFormat.list(refresh.resent()));
            }
        }
    }
}

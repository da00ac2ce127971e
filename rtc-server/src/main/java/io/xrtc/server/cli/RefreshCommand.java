package io.xrtc.server.cli;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.cli.print.TextFormat;
import io.xrtc.server.control.ManualRefresh;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "refresh",
        description = "Exchange all routes and memberships with a peer again, and keep its session up.",
        footer = {"", "Examples:", "  rtc refresh 192.0.2.1", "  rtc refresh 192.0.2.1 --in"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RefreshCommand implements Callable<Integer> {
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

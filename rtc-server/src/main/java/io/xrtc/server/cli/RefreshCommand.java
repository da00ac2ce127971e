package io.xrtc.server.cli;

import io.xrtc.server.cli.print.Effects;
import java.io.IOException;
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

    @Option(names = "--in", description = "Only ask the peer to send its own again.")
    private boolean in;

    @Option(names = "--out", description = "Only send it ours again.")
    private boolean out;

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        String only = in ? "in" : "out";
        options.print(options.client().refresh(peer, in == out ? "both" : only), Effects::refreshed);
        return ExitCode.OK;
    }
}

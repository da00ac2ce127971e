package io.xrtc.server.cli;

import io.xrtc.server.cli.print.Answers;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "explain",
        description = "Say why a peer is sent a route, or why it is not.",
        footer = {
            "",
            "Examples:",
            "  rtc explain 192.0.2.1 65000:1:10.0.0.0/24",
            "  rtc explain 192.0.2.1 'multicast[65000:1,0,192.0.2.7]'"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ExplainCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "PEER", description = "An address.")
    private String peer;

    @Parameters(index = "1", paramLabel = "ROUTE", description = "As \"show routes\" prints it, with its RD first.")
    private String route;

    @Option(names = "--family", paramLabel = "FAMILY", description = "For a route that several families have.")
    private String family = "";

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        options.print(options.client().explain(peer, route, family), Answers::explanation);
        return ExitCode.OK;
    }
}

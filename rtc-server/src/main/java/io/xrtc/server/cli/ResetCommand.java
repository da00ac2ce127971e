package io.xrtc.server.cli;

import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.api.ResetResult;
import io.xrtc.server.log.Printable;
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
        name = "reset",
        description = "End a peer's session with a Cease, and readmit a peer that exceeded a limit.",
        footer = {"", "Example:", "  rtc reset 192.0.2.1 --message 'line card swap'"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ResetCommand implements Callable<Integer> {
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
                options.client().post(path, Map.of("message", message), "", ResetResult.class), ResetCommand::print);
        return ExitCode.OK;
    }

    private static void print(PrintWriter out, ResetResult reset) {
        out.println("Reset " + reset.peer() + ".");
        if (reset.unsent() != null) {
            out.println("warning: the message was cut to " + Notification.MAX_TEXT_LENGTH
                    + " octets, the most that older routers take; not sent: \"" + Printable.of(reset.unsent()) + "\"");
        }
    }
}

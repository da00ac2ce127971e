package io.xrtc.server.cli;

import io.xrtc.server.cli.print.Answers;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "audit",
        description = "List entries that match no route, routes that nobody wants, and peers that get everything.",
        footer = {"", "Examples:", "  rtc audit", "  rtc audit --limit 10000 --json"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class AuditCommand implements Callable<Integer> {
    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "The most findings of each kind (default: ${DEFAULT-VALUE}).")
    private int limit = 100;

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        options.print(options.client().audit(limit), Answers::audit);
        return ExitCode.OK;
    }
}

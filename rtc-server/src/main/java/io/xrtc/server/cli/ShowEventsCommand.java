package io.xrtc.server.cli;

import io.xrtc.server.cli.print.TextTable;
import io.xrtc.server.query.RecentEvents;
import io.xrtc.server.query.RecentEvents.EventView;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "events",
        description = "List the latest events: sessions up and down, refusals, limits and reloads.",
        footer = {"", "Examples:", "  rtc show events", "  rtc show events 192.0.2.1 --limit 10"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ShowEventsCommand implements Callable<Integer> {
    @Parameters(paramLabel = "PEER", arity = "0..1", description = "Only those of this address.")
    private String peer = "";

    @Option(names = "--limit", paramLabel = "N", description = "How many of the latest (default: ${DEFAULT-VALUE}).")
    private int limit = 100;

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        var query = Map.of("peer", peer, "limit", Integer.toString(limit));
        RecentEvents events = options.client().get("/v1/events", query, RecentEvents.class);
        options.print(events.items(), "No events.", ShowEventsCommand::print);
        return ExitCode.OK;
    }

    private static void print(PrintWriter out, List<EventView> events) {
        var table = new TextTable("TIME", "PEER", "EVENT", "DETAIL");
        events.forEach(event -> table.add(event.time(), event.peer(), event.kind(), event.text()));
        table.print(out, "");
    }
}

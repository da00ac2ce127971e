package io.xrtc.server.cli;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.api.Json;
import io.xrtc.server.cli.print.Color;
import io.xrtc.server.log.Printable;
import io.xrtc.server.query.FilterChanges;
import io.xrtc.server.text.MembershipText;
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
        name = "watch",
        description = "Print each change to a peer's filter, or to any, as it happens.",
        footer = {"", "Examples:", "  rtc watch", "  rtc watch 192.0.2.1 --count 1 --json"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class WatchCommand implements Callable<Integer> {
    private static final long POLL_MILLIS = 200;

    /** After so many changes at once it polls again without a pause, so as not to fall behind. */
    private static final int BURST = 100;

    @Parameters(paramLabel = "PEER", arity = "0..1", description = "An address.")
    private String peer = "";

    @Option(names = "--count", paramLabel = "N", description = "Stop after so many changes. Default: at Ctrl-C.")
    private long count = Long.MAX_VALUE;

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (count < 1) {
            throw new IllegalArgumentException("--count is 1 or more, not " + count);
        }
        ApiClient api = options.client();
        long last = changesAfter(api, "").last();
        options.err().println("Watching " + (peer.isEmpty() ? "every filter" : "the filter of " + peer) + ".");
        // checkError() also flushes, and ends the watch once the pipe is closed.
        while (count > 0 && !options.out().checkError()) {
            FilterChanges changes = changesAfter(api, Long.toString(last));
            if (changes.missed() > 0) {
                options.err().println("rtc: missed " + Plural.of(changes.missed(), "change") + ", which came too fast");
            }
            changes.items().stream().limit(count).forEach(this::print);
            count -= changes.items().size();
            if (count > 0 && changes.last() - last < BURST) {
                Thread.sleep(POLL_MILLIS);
            }
            last = changes.last();
        }
        return ExitCode.OK;
    }

    private void print(FilterChanges.FilterChange item) {
        if (options.json()) {
            options.out().println(Json.line(item));
        } else {
            printLine(options.out(), item);
        }
    }

    /** Without a number, the answer has only the number to start from. */
    private FilterChanges changesAfter(ApiClient api, String number) throws IOException {
        return api.get("/v1/changes", Map.of("after", number, "peer", peer), FilterChanges.class);
    }

    /** Lines come one by one, so the columns have fixed widths. */
    private static void printLine(PrintWriter out, FilterChanges.FilterChange item) {
        Color color = item.change().equals("gained") || item.change().equals("connected") ? Color.GOOD : Color.BAD;
        String entry =
                item.entry() == null ? "" : " ".repeat(8 - item.change().length()) + MembershipText.of(item.entry());
        out.printf("%s  %-15s  %s%s%n", item.time(), item.peer(), color.paint(out, item.change()), Printable.of(entry));
    }
}

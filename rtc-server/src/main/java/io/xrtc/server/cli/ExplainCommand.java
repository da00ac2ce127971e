package io.xrtc.server.cli;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.cli.print.Color;
import io.xrtc.server.cli.print.TextFormat;
import io.xrtc.server.log.Printable;
import io.xrtc.server.query.Explanation;
import io.xrtc.server.query.PathView;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Objects;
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
        var query = Map.of("route", route, "family", family);
        options.print(
                options.client().get(ApiClient.pathOf(peer) + "/explain", query, Explanation.class),
                ExplainCommand::print);
        return ExitCode.OK;
    }

    private static void print(PrintWriter out, Explanation answer) {
        String verdict = answer.sent() ? Color.GOOD.paint(out, "is sent to") : Color.BAD.paint(out, "is withheld from");
        out.println(Printable.of(answer.family() + " " + answer.route()) + " " + verdict + " " + answer.peer()
                + (answer.pending() ? ", for now: it waits to be looked at again." : "."));
        for (Explanation.PathVerdict each : answer.paths()) {
            PathView path = each.path();
            out.println();
            out.println(Color.HEADING.paint(out, (path.best() ? "Best path" : "Other path") + ", from " + path.from()));
            line(out, "communities", TextFormat.list(path.communities()));
            line(out, "origin AS", Objects.toString(path.originAs(), "none"));
            line(out, each.passes() ? "sent" : "withheld", each.reason() + ": " + each.detail());
            each.entryRanges().forEach(entry -> line(out, "entry", entry));
            each.nearestRanges().forEach(entry -> line(out, "nearest miss", entry));
        }
        for (Explanation.LoopedPath path : answer.looped()) {
            out.println();
            out.println(Color.HEADING.paint(out, "Dropped path, from " + path.from()));
            line(out, "loop check", path.cause());
        }
        for (Explanation.RejectedPath path : answer.rejected()) {
            out.println();
            out.println(Color.HEADING.paint(out, "Rejected path, from " + path.from()));
            line(out, "policy-in", path.rule());
        }
        for (Explanation.OverLimitPath path : answer.overLimit()) {
            out.println();
            out.println(Color.HEADING.paint(out, "Refused path, from " + path.from()));
            line(out, "route limit", path.target() + " was full");
        }
    }

    private static void line(PrintWriter out, String label, String text) {
        out.printf("  %-14s%s%n", label, Printable.of(text));
    }
}

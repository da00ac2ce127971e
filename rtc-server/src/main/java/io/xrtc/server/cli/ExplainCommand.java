package io.xrtc.server.cli;

import static io.xrtc.server.cli.print.PathLines.line;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.cli.print.Color;
import io.xrtc.server.cli.print.PathLines;
import io.xrtc.server.log.Printable;
import io.xrtc.server.query.Explanation;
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
        name = "explain",
        description = "Say why a peer is sent a route, or why it is not.",
        footer = {
            "",
            "Examples:",
            "  rtc explain 192.0.2.1 65000:1:10.0.0.0/24",
            "  rtc explain 192.0.2.1 10.1.1.5",
            "  rtc explain 192.0.2.1 0000.5e00.5301 --detail",
            "  rtc explain 192.0.2.1 '*>i[2]:[0]:[48]:[00:00:5e:00:53:01]'"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ExplainCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "PEER", description = "An address.")
    private String peer;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "ROUTE",
            description = "As any router prints it, with or without its RD; or an address or a MAC.")
    private List<String> route;

    @Option(names = "--family", paramLabel = "FAMILY", description = "Only in this family.")
    private String family = "";

    @Option(names = "--detail", description = "Print all of each path.")
    private boolean detail;

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        var query = Map.of("route", String.join(" ", route), "family", family, "detail", detail ? "true" : "");
        options.print(
                options.client().get(ApiClient.pathOf(peer) + "/explain", query, Explanation.class), this::printAll);
        return ExitCode.OK;
    }

    private void printAll(PrintWriter out, Explanation answer) {
        if (answer.matches() > 1) {
            out.println(answer.matches() + " routes match.");
            out.println();
        }
        print(out, answer);
        for (Explanation other : answer.others()) {
            out.println();
            print(out, other);
        }
        int left = answer.matches() - 1 - answer.others().size();
        if (left > 0) {
            out.println();
            String all = options.hints().command("rtc show routes");
            out.println("And " + left + " more: add an RD, or list them all with \"" + all + "\".");
        }
    }

    private static void print(PrintWriter out, Explanation answer) {
        String verdict = answer.sent() ? Color.GOOD.paint(out, "is sent to") : Color.BAD.paint(out, "is withheld from");
        out.println(Printable.of(answer.family() + " " + answer.route()) + " " + verdict + " " + answer.peer()
                + (answer.pending() ? ", for now: an UPDATE about it may be pending." : "."));
        for (Explanation.PathVerdict each : answer.paths()) {
            out.println();
            PathLines.print(out, each.path());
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
}

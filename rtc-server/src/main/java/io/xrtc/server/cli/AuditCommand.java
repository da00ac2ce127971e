package io.xrtc.server.cli;

import io.xrtc.server.cli.print.FindingList;
import io.xrtc.server.cli.print.Sections;
import io.xrtc.server.cli.print.TextFormat;
import io.xrtc.server.cli.print.TextTable;
import io.xrtc.server.query.Audit;
import io.xrtc.server.query.LimitedTarget;
import io.xrtc.server.query.TruncatedList;
import io.xrtc.server.text.MembershipText;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "audit",
        description =
                "Look for faults in the whole network: mistyped targets, route leaks, flapping peers, unused routes.",
        footer = {"", "Examples:", "  rtc audit", "  rtc audit --limit 10000 --json"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class AuditCommand implements Callable<Integer> {
    private static final Pattern QUOTED_ENTRY = Pattern.compile("(?<=\")origin \\d+ \\*(?=\")");

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "The most findings of each kind (default: ${DEFAULT-VALUE}).")
    private int limit = 100;

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        var query = Map.of("limit", Integer.toString(limit));
        options.print(options.client().get("/v1/audit", query, Audit.class), this::print);
        return ExitCode.OK;
    }

    private void print(PrintWriter out, Audit audit) {
        if (audit.findings().total() > 0) {
            FindingList.print(out, audit.findings(), options.hints());
            out.println();
        }
        var idle = new TextTable("PEER", "ENTRY");
        audit.idleEntries().items().forEach(each -> idle.add(each.peer(), MembershipText.of(each.entry())));
        Sections.print(out, "Entries that match no route of another peer", audit.idleEntries(), idle);
        out.println();
        var unwanted = new TextTable("FAMILY", "ORIGIN", "ROUTES", "COMMUNITIES");
        audit.unwantedRoutes()
                .items()
                .forEach(each -> unwanted.add(
                        each.family(), each.originAs(), each.routes(), TextFormat.list(each.communities())));
        Sections.print(out, "Kinds of route that no other peer wants", audit.unwantedRoutes(), unwanted);
        out.println();
        var unfiltered = new TextTable("PEER", "REASON", "DESCRIPTION");
        audit.unfilteredPeers()
                .items()
                .forEach(each -> unfiltered.add(each.peer(), withRanges(each.reason()), each.description()));
        Sections.print(out, "Peers that get every VPN", audit.unfilteredPeers(), unfiltered);
        if (audit.undrawnDemand().total() > 0) {
            out.println();
            var undrawn = new TextTable("PEER", "REASON", "FIX");
            audit.undrawnDemand().items().forEach(each -> undrawn.add(each.peer(), each.reason(), each.mend()));
            Sections.print(out, "Peers that may lack routes", audit.undrawnDemand(), undrawn);
        }
        if (audit.loopedRoutes().total() > 0) {
            out.println();
            var looped = new TextTable("PEER", "ROUTES", "CAUSE");
            audit.loopedRoutes()
                    .items()
                    .forEach(each ->
                            looped.add(each.peer(), each.routes() + (each.complete() ? "" : "+"), each.cause()));
            Sections.print(out, "Peers whose routes a loop check drops", audit.loopedRoutes(), looped);
        }
        if (audit.hiddenRoutes().total() > 0) {
            out.println();
            var hidden = new TextTable("PEER", "ROUTES", "EXAMPLE");
            audit.hiddenRoutes().items().forEach(each -> hidden.add(each.peer(), each.routes(), each.example()));
            Sections.print(
                    out,
                    "Peers for which a best path hides another; see best-per-filter",
                    audit.hiddenRoutes(),
                    hidden);
        }
        printLimited(out, audit.limitedTargets());
    }

    private static void printLimited(PrintWriter out, TruncatedList<LimitedTarget> targets) {
        if (targets.total() > 0) {
            out.println();
            var table = new TextTable("TARGET", "ROUTES", "LIMIT", "REFUSED");
            targets.items().forEach(each -> table.add(each.target(), each.routes(), each.maxRoutes(), refused(each)));
            Sections.print(out, "Targets at or near their route limit", targets, table);
        }
    }

    private static String refused(LimitedTarget target) {
        return target.refused().isEmpty()
                ? "-"
                : target.refused().stream()
                        .map(each -> each.routes() + (each.complete() ? "" : "+") + " from " + each.peer())
                        .collect(Collectors.joining(", "));
    }

    private static String withRanges(String sentence) {
        return QUOTED_ENTRY.matcher(sentence).replaceAll(entry -> MembershipText.of(entry.group()));
    }
}

package io.xrtc.server.cli.print;

import io.xrtc.server.log.Printable;
import io.xrtc.server.query.Audit;
import io.xrtc.server.query.Explanation;
import io.xrtc.server.query.FilterChanges;
import io.xrtc.server.query.LoopCheck;
import io.xrtc.server.query.PathView;
import io.xrtc.server.query.TruncatedList;
import io.xrtc.server.text.MembershipText;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.regex.Pattern;

/** What {@code explain}, {@code audit} and {@code watch} print. */
public final class Answers {
    private static final Pattern QUOTED_ENTRY = Pattern.compile("(?<=\")origin \\d+ \\*(?=\")");

    private Answers() {}

    public static void explanation(PrintWriter out, Explanation answer) {
        String verdict = answer.sent() ? Color.GOOD.paint(out, "is sent to") : Color.BAD.paint(out, "is withheld from");
        out.println(Printable.of(answer.family() + " " + answer.route()) + " " + verdict + " " + answer.peer()
                + (answer.pending() ? ", for now: it waits to be looked at again." : "."));
        for (Explanation.Verdict each : answer.paths()) {
            PathView path = each.path();
            out.println();
            out.println(Color.HEADING.paint(out, (path.best() ? "Best path" : "Other path") + ", from " + path.from()));
            line(out, "communities", TextFormat.list(path.communities()));
            line(out, "origin AS", Objects.toString(path.originAs(), "none"));
            line(out, each.passes() ? "sent" : "withheld", each.reason() + ": " + each.detail());
            each.entryRanges().forEach(entry -> line(out, "entry", entry));
            each.nearestRanges().forEach(entry -> line(out, "nearest miss", entry));
        }
        for (LoopCheck.Path path : answer.looped()) {
            out.println();
            out.println(Color.HEADING.paint(out, "Dropped path, from " + path.from()));
            line(out, "loop check", path.cause());
        }
    }

    public static void audit(PrintWriter out, Audit audit) {
        var idle = new TextTable("PEER", "ENTRY");
        audit.idleEntries().items().forEach(each -> idle.add(each.peer(), MembershipText.of(each.entry())));
        section(out, "Entries that match no route of another peer", audit.idleEntries(), idle);
        out.println();
        var unwanted = new TextTable("FAMILY", "ORIGIN", "ROUTES", "COMMUNITIES");
        audit.unwantedRoutes()
                .items()
                .forEach(each -> unwanted.add(
                        each.family(), each.originAs(), each.routes(), TextFormat.list(each.communities())));
        section(out, "Kinds of route that no other peer wants", audit.unwantedRoutes(), unwanted);
        out.println();
        var unfiltered = new TextTable("PEER", "REASON", "DESCRIPTION");
        audit.unfilteredPeers()
                .items()
                .forEach(each -> unfiltered.add(each.peer(), withRanges(each.reason()), each.description()));
        section(out, "Peers that get every VPN", audit.unfilteredPeers(), unfiltered);
        if (audit.undrawnDemand().total() > 0) {
            out.println();
            var undrawn = new TextTable("PEER", "REASON", "MEND");
            audit.undrawnDemand().items().forEach(each -> undrawn.add(each.peer(), each.reason(), each.mend()));
            section(out, "Peers that may lack routes", audit.undrawnDemand(), undrawn);
        }
        if (audit.loopedRoutes().total() > 0) {
            out.println();
            var looped = new TextTable("PEER", "ROUTES", "CAUSE");
            audit.loopedRoutes()
                    .items()
                    .forEach(each ->
                            looped.add(each.peer(), each.routes() + (each.complete() ? "" : "+"), each.cause()));
            section(out, "Peers whose routes a loop check drops", audit.loopedRoutes(), looped);
        }
    }

    /** Lines come one by one, so the columns have fixed widths. */
    public static void change(PrintWriter out, FilterChanges.Item item) {
        Color ink = item.change().equals("gained") || item.change().equals("connected") ? Color.GOOD : Color.BAD;
        String entry =
                item.entry() == null ? "" : " ".repeat(8 - item.change().length()) + MembershipText.of(item.entry());
        out.printf("%s  %-15s  %s%s%n", item.time(), item.peer(), ink.paint(out, item.change()), Printable.of(entry));
    }

    private static String withRanges(String sentence) {
        return QUOTED_ENTRY.matcher(sentence).replaceAll(entry -> MembershipText.of(entry.group()));
    }

    private static void section(PrintWriter out, String title, TruncatedList<?> findings, TextTable table) {
        int hidden = findings.total() - findings.items().size();
        out.println(Color.HEADING.paint(out, title + ": " + (findings.total() == 0 ? "none" : findings.total())));
        if (findings.total() > 0) {
            table.print(out, "  ");
        }
        if (hidden > 0) {
            out.println("  and " + hidden + " more; see --limit");
        }
    }

    private static void line(PrintWriter out, String label, String text) {
        out.printf("  %-14s%s%n", label, Printable.of(text));
    }
}

package io.xrtc.server.cli.print;

import io.xrtc.server.log.Printable;
import io.xrtc.server.query.Finding;
import io.xrtc.server.query.TruncatedList;
import java.io.PrintWriter;
import java.util.List;

/** Prints what looks wrong, each finding with the command to run next. */
public final class FindingList {
    private FindingList() {}

    /** Prints the findings after an empty line, or nothing if there are none. */
    static void printIfAny(PrintWriter out, List<Finding> findings, Hints hints) {
        if (!findings.isEmpty()) {
            out.println();
            print(out, TruncatedList.whole(findings), hints);
        }
    }

    public static void print(PrintWriter out, TruncatedList<Finding> findings, Hints hints) {
        Sections.print(out, "What looks wrong", findings, () -> {
            for (Finding finding : findings.items()) {
                out.println("  " + Color.WARNING.paint(out, Printable.of(finding.text())));
                if (finding.command() != null) {
                    out.println("    next: " + Printable.of(hints.command(finding.command())));
                }
            }
        });
    }
}

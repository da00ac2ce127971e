package io.xrtc.server.cli.print;

import io.xrtc.server.query.TruncatedList;
import java.io.PrintWriter;

/** A titled part of a report, which says how many items it has, and how many of them are left out. */
public final class Sections {
    private Sections() {}

    public static void print(PrintWriter out, String title, TruncatedList<?> list, TextTable table) {
        print(out, title, list, () -> table.print(out, "  "));
    }

    static void print(PrintWriter out, String title, TruncatedList<?> list, Runnable body) {
        int leftOut = list.total() - list.items().size();
        out.println(Color.HEADING.paint(out, title + ": " + (list.total() == 0 ? "none" : list.total())));
        if (list.total() > 0) {
            body.run();
        }
        if (leftOut > 0) {
            out.println("  and " + leftOut + " more; see --limit");
        }
    }
}

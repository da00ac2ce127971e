package io.xrtc.server.cli.print;

import io.xrtc.server.control.ManualRefresh;
import io.xrtc.server.control.ReloadPlan;
import io.xrtc.server.control.ReloadPreview;
import io.xrtc.server.query.RouteDelta;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a change did, or would do. */
public final class Effects {
    private Effects() {}

    public static void reloaded(PrintWriter out, ReloadPlan plan) {
        out.println("The config is loaded.");
        plan(out, plan);
    }

    public static void preview(PrintWriter out, ReloadPreview preview) {
        out.println("If the config were loaded:");
        plan(out, preview.plan());
        out.println();
        moves(out, preview.moves());
        if (!preview.uncounted().isEmpty()) {
            out.println("Not counted: what these may then send differently: " + TextFormat.list(preview.uncounted()));
        }
    }

    public static void move(PrintWriter out, RouteDelta move) {
        out.println(move.peer() + " would gain " + TextFormat.count(move.announced(), "route", "routes") + " and lose "
                + move.withdrawn() + ".");
    }

    public static void refreshed(PrintWriter out, ManualRefresh refresh) {
        if (!refresh.asked().isEmpty()) {
            out.println("Asked " + refresh.peer() + " to send again: " + TextFormat.list(refresh.asked()));
        }
        if (!refresh.resent().isEmpty()) {
            out.println("Sending " + refresh.peer() + " again: " + TextFormat.list(refresh.resent()));
        }
    }

    private static void plan(PrintWriter out, ReloadPlan plan) {
        Map<String, List<String>> lines = new LinkedHashMap<>();
        lines.put("neighbors added", plan.added());
        lines.put("neighbors removed", plan.removed());
        lines.put("neighbors changed", plan.changed());
        lines.put("sessions reset", plan.reset());
        lines.put("sessions updated", plan.updated());
        lines.values().removeIf(List::isEmpty);
        lines.forEach((label, names) -> out.printf("  %-19s%s%n", label, TextFormat.list(names)));
        if (lines.isEmpty()) {
            out.println("  no neighbor changes");
        }
    }

    private static void moves(PrintWriter out, List<RouteDelta> moves) {
        if (moves.isEmpty()) {
            out.println("No route would move.");
            return;
        }
        var table = new TextTable("PEER", "GAINS", "LOSES");
        moves.forEach(move -> table.add(move.peer(), move.announced(), move.withdrawn()));
        table.print(out, "");
    }
}

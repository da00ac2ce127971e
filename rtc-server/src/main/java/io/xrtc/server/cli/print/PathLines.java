package io.xrtc.server.cli.print;

import io.xrtc.server.log.Printable;
import io.xrtc.server.query.Loss;
import io.xrtc.server.query.PathDetail;
import io.xrtc.server.query.PathView;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One path as a heading and a line for each thing that it has. */
public final class PathLines {
    private PathLines() {}

    public static void print(PrintWriter out, PathView path) {
        out.println(Color.HEADING.paint(out, (path.best() ? "Best path" : "Other path") + ", from " + path.from()));
        line(out, "communities", TextFormat.list(path.communities()));
        line(out, "origin AS", Objects.toString(path.originAs(), "none"));
        line(out, "next hop", path.nextHop());
        PathDetail detail = path.detail();
        if (detail != null) {
            print(out, path, detail);
        }
        Loss lost = path.lost();
        if (lost != null) {
            line(out, "lost", "to the path from " + lost.to() + ": " + lost.cause());
        }
    }

    /** Prints nothing for a value that is null or an empty list. */
    public static void line(PrintWriter out, String label, @Nullable Object value) {
        String text = value instanceof List<?> list
                ? list.stream().map(String::valueOf).collect(Collectors.joining(" "))
                : Objects.toString(value, "");
        if (!text.isEmpty()) {
            out.println("  " + label + " ".repeat(14 - label.length()) + Printable.of(text));
        }
    }

    private static void print(PrintWriter out, PathView path, PathDetail detail) {
        line(out, "label", detail.labels());
        line(out, "VNI", detail.vnis());
        line(out, "ESI", detail.esi());
        line(out, "gateway", detail.gateway());
        line(out, "PMSI tunnel", detail.pmsiTunnel());
        detail.sids().forEach(sid -> line(out, "SID", sid));
        line(out, "label index", detail.labelIndex());
        line(out, "local pref", detail.localPref());
        line(out, "AS path", path.asPath());
        line(out, "origin", detail.origin());
        line(out, "MED", detail.med());
        line(out, "AIGP", detail.aigp());
        line(out, "originator", detail.originator());
        line(out, "cluster list", detail.clusterList());
        line(out, "path ID", detail.pathId() == 0 ? null : detail.pathId());
        line(out, "age", TextFormat.age(detail.ageSeconds()));
        line(out, "stale", detail.longLivedStale() ? "long-lived" : null);
    }
}

package io.xrtc.server.cli.print;

import io.xrtc.server.log.Printable;
import io.xrtc.server.query.EntryView;
import io.xrtc.server.query.InterestedPeer;
import io.xrtc.server.query.PathView;
import io.xrtc.server.query.PeerView;
import io.xrtc.server.text.MembershipText;
import java.io.PrintWriter;
import java.util.List;

/** The tables of {@code rtc show}. */
public final class PeerTables {
    private PeerTables() {}

    public static void peers(PrintWriter out, List<PeerView> peers) {
        var table = new TextTable(
                "PEER", "AS", "STATE", "FOR", "FAMILIES", "ENTRIES", "RECEIVED", "SENT", "SPARED", "DESCRIPTION");
        for (PeerView peer : peers) {
            table.add(
                    peer.address(),
                    peer.asn(),
                    state(peer),
                    TextFormat.age(peer.seconds()),
                    peer.families().isEmpty() ? null : String.join(",", peer.families()),
                    peer.entries(),
                    peer.received(),
                    peer.sent(),
                    peer.spared(),
                    peer.description());
        }
        table.print(out, "");
        List<PeerView> troubled =
                peers.stream().filter(peer -> peer.lastError() != null).toList();
        if (!troubled.isEmpty()) {
            var errors = new TextTable("PEER", "LAST ERROR");
            troubled.forEach(peer -> errors.add(peer.address(), peer.lastError()));
            out.println();
            errors.print(out, "");
        }
    }

    public static void filter(PrintWriter out, Filter filter) {
        PeerView peer = filter.peer();
        String name = peer.address() + (peer.description().isEmpty() ? "" : " (" + peer.description() + ")");
        out.println(Printable.of(name) + ": " + summary(filter));
        if (filter.entries().isEmpty()) {
            return;
        }
        var table = new TextTable("FORM", "FAMILY", "ORIGIN", "COMMUNITY", "BITS", "SOURCE", "AGE", "ROUTES");
        for (EntryView entry : filter.entries()) {
            table.add(
                    entry.form(),
                    entry.family(),
                    entry.originAs(),
                    entry.range(),
                    entry.length(),
                    (entry.source().equals("stale") ? Color.DOUBTFUL : Color.PLAIN).on(entry.source()),
                    TextFormat.age(entry.ageSeconds()),
                    entry.routes());
        }
        table.print(out, "  ");
    }

    public static void askers(PrintWriter out, List<InterestedPeer> askers) {
        var table = new TextTable("PEER", "ENTRY", "DESCRIPTION");
        askers.forEach(asker -> table.add(
                asker.peer(),
                asker.entry() == null ? "(not filtered)" : MembershipText.of(asker.entry()),
                asker.description()));
        table.print(out, "");
    }

    public static void routes(PrintWriter out, List<PathView> paths) {
        var table = new TextTable("FAMILY", "ROUTE", "FROM", "BEST", "NEXT HOP", "AS PATH", "COMMUNITIES");
        for (PathView path : paths) {
            table.add(
                    path.family(),
                    path.route(),
                    path.from(),
                    path.best() ? "yes" : "no",
                    path.nextHop(),
                    path.asPath().isEmpty() ? null : path.asPath(),
                    TextFormat.list(path.communities()));
        }
        table.print(out, "");
    }

    private static Color.Mark state(PeerView peer) {
        if (peer.restarting()) {
            return Color.DOUBTFUL.on(peer.state() + " (restarting)");
        }
        return (peer.routerId() == null ? Color.BAD : Color.GOOD).on(peer.state());
    }

    /** An empty table has three meanings, which an operator must be able to tell apart. */
    private static String summary(Filter filter) {
        if (!filter.entries().isEmpty()) {
            return TextFormat.count(filter.entries().size(), "entry", "entries");
        }
        if (filter.peer().routerId() == null) {
            return "no session";
        }
        return filter.peer().filtered() ? "no entries, so it gets no VPN" : "not filtered, so it gets every route";
    }
}

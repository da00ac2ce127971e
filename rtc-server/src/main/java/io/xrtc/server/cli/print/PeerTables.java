package io.xrtc.server.cli.print;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.api.ApiClient;
import io.xrtc.server.log.Printable;
import io.xrtc.server.query.EntryView;
import io.xrtc.server.query.PeerView;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of {@code show peers} and {@code show filters}, which the demo prints too. */
public final class PeerTables {
    private PeerTables() {}

    /** A peer's whole filter table. */
    public record PeerWithFilter(PeerView peer, List<EntryView> entries) {
        public static PeerWithFilter read(ApiClient api, PeerView peer) throws IOException {
            return new PeerWithFilter(peer, peer.entries() == 0 ? List.of() : api.filter(peer));
        }
    }

    public static void peers(PrintWriter out, List<PeerView> peers, Hints hints) {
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
        FindingList.printIfAny(
                out, peers.stream().flatMap(peer -> peer.findings().stream()).toList(), hints);
    }

    public static void filter(PrintWriter out, PeerWithFilter filter) {
        out.println(name(filter.peer()) + ": " + summary(filter));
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
                    (entry.source().equals("stale") ? Color.WARNING : Color.PLAIN).on(entry.source()),
                    TextFormat.age(entry.ageSeconds()),
                    entry.routes());
        }
        table.print(out, "  ");
    }

    static String name(PeerView peer) {
        return Printable.of(peer.address() + (peer.description().isEmpty() ? "" : " (" + peer.description() + ")"));
    }

    static Color.ColoredText state(PeerView peer) {
        String notes = Stream.of(
                        peer.shutDown() ? "shut down" : "",
                        peer.restarting() ? "restarting" : "",
                        peer.drained() ? "drained" : "")
                .filter(note -> !note.isEmpty())
                .collect(Collectors.joining(", "));
        if (!notes.isEmpty()) {
            return Color.WARNING.on(peer.state() + " (" + notes + ")");
        }
        return (peer.routerId() == null ? Color.BAD : Color.GOOD).on(peer.state());
    }

    /** An empty table has three meanings, which an operator must be able to tell apart. */
    private static String summary(PeerWithFilter filter) {
        if (!filter.entries().isEmpty()) {
            return Plural.of(filter.entries().size(), "entry");
        }
        if (filter.peer().routerId() == null) {
            return "no session";
        }
        return filter.peer().filtered() ? "no entries, so it gets no VPN" : "not filtered, so it gets every route";
    }
}

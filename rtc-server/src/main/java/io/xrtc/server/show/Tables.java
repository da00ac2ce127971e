package io.xrtc.server.show;

import io.xrtc.server.api.EntryView;
import io.xrtc.server.api.PeerView;
import io.xrtc.server.log.Printable;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The tables of {@code rtc show}. */
public final class Tables {
    private static final String NOTHING = "-";

    private Tables() {}

    public static void peers(PrintWriter out, List<PeerView> peers) {
        var table = new TextTable(
                "PEER", "AS", "STATE", "FOR", "FAMILIES", "ENTRIES", "RECEIVED", "SENT", "SPARED", "DESCRIPTION");
        for (PeerView peer : peers) {
            table.add(
                    peer.address(),
                    peer.asn(),
                    peer.state() + (peer.restarting() ? " (restarting)" : ""),
                    age(peer.seconds()),
                    peer.families().isEmpty() ? NOTHING : String.join(",", peer.families()),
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
            troubled.forEach(peer -> errors.add(peer.address(), orNothing(peer.lastError())));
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
        var table = new TextTable("FORM", "FAMILY", "ORIGIN", "COMMUNITY", "BITS", "SOURCE", "AGE");
        for (EntryView entry : filter.entries()) {
            table.add(
                    entry.form(),
                    orNothing(entry.family()),
                    orNothing(entry.originAs()),
                    entry.community(),
                    entry.length(),
                    entry.source(),
                    age(entry.ageSeconds()));
        }
        table.print(out, "  ");
    }

    /** An empty table has three meanings, which an operator must be able to tell apart. */
    private static String summary(Filter filter) {
        int size = filter.entries().size();
        if (size > 0) {
            return size + (size == 1 ? " entry" : " entries");
        }
        if (filter.peer().routerId() == null) {
            return "no session";
        }
        return filter.peer().filtered() ? "no entries, so it gets no VPN" : "not filtered, so it gets every route";
    }

    /** Gives the two largest units, as in {@code 3h07m}. */
    static String age(long seconds) {
        Duration age = Duration.ofSeconds(Math.max(0, seconds));
        if (age.toDays() > 0) {
            return String.format(Locale.ROOT, "%dd%02dh", age.toDays(), age.toHoursPart());
        }
        if (age.toHours() > 0) {
            return String.format(Locale.ROOT, "%dh%02dm", age.toHours(), age.toMinutesPart());
        }
        return age.toMinutes() > 0
                ? String.format(Locale.ROOT, "%dm%02ds", age.toMinutes(), age.toSecondsPart())
                : age.toSeconds() + "s";
    }

    private static Object orNothing(@Nullable Object value) {
        return Objects.requireNonNullElse(value, NOTHING);
    }
}

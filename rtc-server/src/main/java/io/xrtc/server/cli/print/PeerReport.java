package io.xrtc.server.cli.print;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.log.Printable;
import io.xrtc.server.query.AdvertisedView;
import io.xrtc.server.query.CapabilityView;
import io.xrtc.server.query.PeerDetail;
import io.xrtc.server.query.PeerDetail.NotificationView;
import io.xrtc.server.query.PeerDetail.PeerSettings;
import io.xrtc.server.query.PeerDetail.PeerTimers;
import io.xrtc.server.query.PeerView;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The text of {@code show peers PEER} and of {@code show advertised}. */
public final class PeerReport {
    private PeerReport() {}

    public static void print(PrintWriter out, PeerDetail detail, Hints hints) {
        PeerView peer = detail.peer();
        Color.ColoredText state = PeerTables.state(peer);
        out.println(PeerTables.name(peer) + ": " + state.color().paint(out, Printable.of(state.text())) + " for "
                + TextFormat.age(peer.seconds()));
        fields(out, detail);
        FindingList.printIfAny(
                out,
                peer.findings().stream()
                        .map(finding -> finding.kind().equals("flapping") ? finding.withoutCommand() : finding)
                        .toList(),
                hints);
        table(
                out,
                new TextTable("SESSION LOST AT", "LASTED", "REASON"),
                detail.lostSessions(),
                (table, lost) -> table.add(lost.time(), TextFormat.age(lost.lastedSeconds()), lost.reason()));
        table(
                out,
                new TextTable("FAMILY", "RECEIVED", "SENT", "END-OF-RIB"),
                detail.families(),
                (table, each) -> table.add(each.family(), each.received(), each.sent(), yesOrNo(each.endOfRib())));
        table(
                out,
                new TextTable("DROPPED", "COUNT", "REASON", "CAUSE"),
                detail.drops(),
                (table, drop) -> table.add(drop.what(), drop.count(), drop.reason(), drop.cause()));
        table(
                out,
                new TextTable("CAPABILITY", "WE OFFER", "IT OFFERS", "AGREED"),
                detail.capabilities(),
                (table, capability) -> add(table, capability, peer.routerId() != null));
    }

    public static void advertised(PrintWriter out, List<AdvertisedView> memberships) {
        var table = new TextTable("FORM", "MEMBERSHIP", "ASKED BY", "WHY");
        for (AdvertisedView each : memberships) {
            int more = each.askerCount() - each.askers().size();
            String askers = TextFormat.list(each.askers()) + (more > 0 ? " and " + more + " more" : "");
            table.add(each.form(), each.range(), askers, each.detail());
        }
        table.print(out, "");
    }

    /** No memberships has three meanings, which an operator must be able to tell apart. */
    public static String whyNothingIsAdvertised(PeerView peer) {
        String why;
        if (peer.routerId() == null) {
            why = "it has no session";
        } else if (!peer.families().contains("rtc") && !peer.families().contains("extra-rtc")) {
            why = "its session has neither rtc nor extra-rtc, so it sends us every route";
        } else {
            why = "its advertise and memberships-out leave none, so it need send us no VPN route";
        }
        return "No memberships are advertised to " + peer.address() + ": " + why + ".";
    }

    private static void fields(PrintWriter out, PeerDetail detail) {
        PeerView peer = detail.peer();
        PeerSettings settings = detail.settings();
        field(out, "AS", peer.asn() + ", " + settings.relation());
        field(out, "router ID", peer.routerId());
        field(out, "neighbor", settings.neighbor() + (settings.passive() ? ", passive" : ""));
        timers(out, detail.timers());
        field(
                out,
                "limits",
                Plural.of(settings.maxRoutes(), "route") + ", " + Plural.of(settings.maxMemberships(), "membership"));
        if (peer.routerId() != null || peer.restarting()) {
            String entries = Plural.of(peer.entries(), "entry");
            String spared = Plural.of(peer.spared(), "route");
            field(out, "filter", peer.filtered() ? entries + ", sparing it " + spared : "none, so it gets every route");
        }
        field(out, "advertise", settings.advertise());
        field(out, "flaps", Long.toString(peer.flaps()));
        field(out, "last error", peer.lastError());
        field(out, "notification sent", notification(detail.lastNotificationSent()));
        field(out, "notification received", notification(detail.lastNotificationReceived()));
    }

    private static void timers(PrintWriter out, PeerTimers timers) {
        String offers = "we offer " + timers.ourHoldTime() + " s"
                + (timers.theirHoldTime() == null ? "" : ", it offers " + seconds(timers.theirHoldTime()));
        field(out, "hold time", timers.holdTime() == null ? offers : seconds(timers.holdTime()) + " (" + offers + ")");
        field(out, "keepalive time", seconds(timers.keepaliveTime()));
        field(out, "connect retry", seconds(timers.connectRetry()));
        if (timers.restartTime() != null) {
            field(out, "restart time", seconds(timers.restartTime()));
        }
        if (timers.longLivedStaleTime() != null) {
            field(out, "long-lived stale time", seconds(timers.longLivedStaleTime()));
        }
    }

    private static void add(TextTable table, CapabilityView capability, boolean up) {
        Boolean theirs = capability.theirs();
        table.add(
                capability.name(),
                yesOrNo(capability.ours()),
                theirs == null ? null : yesOrNo(theirs),
                up ? yesOrNo(capability.agreed()) : null);
    }

    private static <T> void table(PrintWriter out, TextTable table, List<T> rows, BiConsumer<TextTable, T> add) {
        if (!rows.isEmpty()) {
            rows.forEach(row -> add.accept(table, row));
            out.println();
            table.print(out, "");
        }
    }

    private static void field(PrintWriter out, String name, @Nullable String value) {
        out.println(String.format(
                Locale.ROOT, "  %-21s  %s", name, value == null ? TextTable.NOTHING : Printable.of(value)));
    }

    private static @Nullable String notification(@Nullable NotificationView last) {
        return last == null ? null : last.text() + ", at " + last.time();
    }

    private static @Nullable String seconds(@Nullable Long time) {
        return time == null ? null : time + " s";
    }

    private static String yesOrNo(boolean value) {
        return value ? "yes" : "no";
    }
}

package io.xrtc.server.cli.print;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.log.Printable;
import io.xrtc.server.query.VpnView;
import io.xrtc.server.query.VpnView.VpnReceiver;
import io.xrtc.server.query.VpnView.VpnSender;
import java.io.PrintWriter;

/** The text of {@code show vpn}. */
public final class VpnReport {
    private VpnReport() {}

    public static void print(PrintWriter out, VpnView vpn, Hints hints) {
        out.println(Printable.of(vpn.target()) + ": " + Plural.of(vpn.routes(), "route")
                + (vpn.paths() == vpn.routes() ? "" : " in " + vpn.paths() + " paths")
                + (vpn.maxRoutes() == null ? "" : "; its limit is " + vpn.maxRoutes()));
        out.println();
        var senders = new TextTable("PEER", "FAMILIES", "SENDS", "BEST", "REFUSED", "DESCRIPTION");
        for (VpnSender each : vpn.senders().items()) {
            String families = each.families().isEmpty() ? null : String.join(",", each.families());
            senders.add(each.peer(), families, each.routes(), each.best(), each.refused(), each.description());
        }
        Sections.print(out, "Peers that export it", vpn.senders(), senders);
        out.println();
        var receivers = new TextTable("PEER", "BY", "GETS", "LACKS", "DESCRIPTION");
        for (VpnReceiver each : vpn.receivers().items()) {
            receivers.add(each.peer(), by(each), each.routes(), each.hidden() + each.withheld(), each.description());
        }
        Sections.print(out, "Peers that import it", vpn.receivers(), receivers);
        out.println();
        FindingList.print(out, vpn.findings(), hints);
    }

    private static String by(VpnReceiver receiver) {
        if (receiver.entry() != null) {
            return receiver.entry();
        }
        return receiver.how().equals("unfiltered") ? "(not filtered)" : "(another target of its routes)";
    }
}

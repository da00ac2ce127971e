package io.xrtc.server.bmp;

import io.xrtc.core.path.Peering;
import io.xrtc.server.rib.AdjRibIn;
import io.xrtc.server.rib.AdjRibOut;
import io.xrtc.server.session.Session;
import java.util.function.LongSupplier;

/** One established BGP session, as BMP sees it. The neighbor's next session is another instance. */
public final class MonitoredPeer {
    final Session session;
    final Peering peering;
    final AdjRibIn ribIn;
    final AdjRibOut ribOut;
    final LongSupplier rejected;
    final long upSinceMillis = System.currentTimeMillis();

    /** The supplier counts the routes and memberships that were refused in this session. */
    public MonitoredPeer(Session session, Peering peering, AdjRibIn ribIn, AdjRibOut ribOut, LongSupplier rejected) {
        this.session = session;
        this.peering = peering;
        this.ribIn = ribIn;
        this.ribOut = ribOut;
        this.rejected = rejected;
    }
}

package io.xrtc.server.rib;

import io.xrtc.bgp.wire.NlriParts;
import io.xrtc.core.Family;

/** Which paths a {@link RibSearch} finds. It runs on the routing thread, so it must be quick, and keep no argument. */
public interface PathFilter {
    /** Is asked of every path, and must allocate nothing. */
    boolean admitsNlri(Family family, NlriParts nlri);

    /** Tells whether a path whose NLRI is admitted, and has a label field or has none, depends on its attributes. */
    boolean readsAttributes(boolean labeled);

    /** Is asked once for a run of paths that share their attributes. */
    boolean admitsAttributes(AttributeSet set, boolean labeled);
}

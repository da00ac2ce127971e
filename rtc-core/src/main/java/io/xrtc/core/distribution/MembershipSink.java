package io.xrtc.core.distribution;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.path.PathAttributes;

/**
 * Where a host takes the membership UPDATEs for one neighbor, on the thread that asked for them. A path ID is sent only
 * under ADD-PATH. A call that throws counts as not made, and is made again when the host next asks.
 */
public interface MembershipSink {
    /** Send this path. The attributes, next hop included, are ready for the wire. */
    void announce(Membership membership, int pathId, PathAttributes attributes);

    /** Withdraw this path. */
    void withdraw(Membership membership, int pathId);

    /** All of this form has been told: send End-of-RIB, or the end of a route refresh if that is what asked for it. */
    void complete(Form form);
}

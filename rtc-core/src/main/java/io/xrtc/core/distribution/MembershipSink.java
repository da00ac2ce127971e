package io.xrtc.core.distribution;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.path.PathAttributes;

/**
 * Receives the membership UPDATEs for one neighbor, on the host's thread that requested them. A path ID is sent only
 * under ADD-PATH. A call that throws counts as not made, and is repeated at the host's next request.
 */
public interface MembershipSink {
    /** Send this path. The attributes, next hop included, are ready for the wire. */
    void announce(Membership membership, int pathId, PathAttributes attributes);

    /** Withdraw this path. */
    void withdraw(Membership membership, int pathId);

    /** All memberships of this form are advertised: send End-of-RIB, or the EoRR if this answers a route refresh. */
    void complete(Form form);
}

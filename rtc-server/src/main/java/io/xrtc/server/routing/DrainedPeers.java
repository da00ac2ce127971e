package io.xrtc.server.routing;

import java.net.InetAddress;
import java.util.HashSet;
import java.util.Set;

/** The peers whose routes are sent with GRACEFUL_SHUTDOWN (RFC 8326), whether or not they have a session yet. */
public final class DrainedPeers {
    private final Set<InetAddress> exceptions = new HashSet<>();
    private boolean all;

    DrainedPeers() {}

    public boolean contains(InetAddress peer) {
        return all != exceptions.contains(peer);
    }

    /** Drains every peer, present or future, or none. */
    public void setAll(boolean drained) {
        all = drained;
        exceptions.clear();
    }

    public void set(InetAddress peer, boolean drained) {
        if (drained == all) {
            exceptions.remove(peer);
        } else {
            exceptions.add(peer);
        }
    }
}

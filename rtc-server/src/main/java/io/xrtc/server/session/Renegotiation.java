package io.xrtc.server.session;

import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;

/** Tells beforehand what {@link Sessions#reconfigure} will make of a session. */
public final class Renegotiation {
    private Renegotiation() {}

    /** Tells whether the new settings would lead to another TCP connection or another OPEN. */
    public static boolean isNeeded(Config config, NeighborConfig old, NeighborConfig next) {
        return !new Handshake(config, old).leadsToSameSession(new Handshake(config, next));
    }
}

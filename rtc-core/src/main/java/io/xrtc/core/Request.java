package io.xrtc.core;

import java.util.List;

/** A change that waits in the engine's queue for the {@link SnapshotWriter}. */
sealed interface Request {
    Peer peer();

    record Connect(Peer peer) implements Request {}

    record Edit(Peer peer, Membership membership, int pathId, boolean announce) implements Request {}

    record Replace(Peer peer, List<Membership> withdrawn, List<Membership> announced) implements Request {}

    record Disconnect(Peer peer) implements Request {}
}

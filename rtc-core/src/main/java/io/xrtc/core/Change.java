package io.xrtc.core;

/** Something that a publication changed. A request that changed nothing leaves none. */
public sealed interface Change {
    /** Returns the peer whose filter changed. */
    Peer peer();

    /**
     * A peer connected, with an empty filter table.
     *
     * @param peer the new peer
     */
    record Connected(Peer peer) implements Change {}

    /**
     * A filter table has a new entry. Its other entries may have matched the same routes already.
     *
     * @param peer the table's peer
     * @param membership the entry
     */
    record Gained(Peer peer, Membership membership) implements Change {}

    /**
     * A filter table lost an entry. Its other entries may still match the same routes.
     *
     * @param peer the table's peer
     * @param membership the entry
     */
    record Lost(Peer peer, Membership membership) implements Change {}

    /**
     * A peer disconnected. Its entries are removed, and are not listed one by one.
     *
     * @param peer the closed peer
     */
    record Disconnected(Peer peer) implements Change {}
}

package io.xrtc.server.query;

import org.jspecify.annotations.Nullable;

/**
 * A peer that asks for a community.
 *
 * @param entry the one by which it does; null if the peer is not filtered, and so need not ask
 */
public record InterestedPeer(
        String peer, String description, @Nullable String entry) {}

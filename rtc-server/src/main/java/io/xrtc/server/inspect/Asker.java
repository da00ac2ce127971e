package io.xrtc.server.inspect;

import org.jspecify.annotations.Nullable;

/**
 * A peer that asks for a community.
 *
 * @param entry the one by which it does; null if the peer is not filtered, and so need not ask
 */
public record Asker(
        String peer, String description, @Nullable String entry) {}

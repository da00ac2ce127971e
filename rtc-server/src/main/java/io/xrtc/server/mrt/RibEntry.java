package io.xrtc.server.mrt;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.net.InetAddress;
import java.time.Instant;

/**
 * One path of a route or a membership.
 *
 * @param pathId the one that it came with, or 0
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over, and never compared.
record RibEntry(
        Family family, byte[] nlri, int pathId, InetAddress peer, PathAttributes attributes, Instant received) {}

package io.xrtc.server.routing;

import io.xrtc.core.Family;
import java.util.concurrent.ThreadLocalRandom;

/** Hashes the name of a route, in any letter case. The seed keeps a neighbor from choosing names that collide. */
final class RouteHash {
    private final long seed = ThreadLocalRandom.current().nextLong();

    long of(Family family, String name) {
        long hash = seed + family.hashCode();
        for (int i = 0; i < name.length(); i++) {
            hash = (hash ^ Character.toLowerCase(name.charAt(i))) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return hash;
    }
}

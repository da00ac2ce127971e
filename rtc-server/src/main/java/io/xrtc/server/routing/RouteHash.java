package io.xrtc.server.routing;

import io.xrtc.core.Family;
import java.util.concurrent.ThreadLocalRandom;

/** Hashes a route's key, or its name in any case. The seed keeps a neighbor from choosing names that collide. */
final class RouteHash {
    /** A table of hashes is between a quarter and half full. */
    static final int SLOTS_PER_ROUTE = 4;

    private final long seed = ThreadLocalRandom.current().nextLong();

    long of(Family family, String name) {
        long hash = seed + family.hashCode();
        for (int i = 0; i < name.length(); i++) {
            hash = mix(hash, Character.toLowerCase(name.charAt(i)));
        }
        return hash;
    }

    long of(Family family, byte[] key, int length) {
        long hash = seed + family.hashCode();
        for (int i = 0; i < length; i++) {
            hash = mix(hash, key[i] & 0xFF);
        }
        return hash;
    }

    private static long mix(long hash, int next) {
        long product = (hash ^ next) * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 32);
    }
}

package io.xrtc.core;

import io.xrtc.trie.Prefix;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A {@linkplain KeyTail stem} that a {@link StemTable} has numbered. A reader may meet one that is later than its
 * snapshot, so all that it reads is final.
 */
final class Stem {
    /** Secret, so that a neighbor cannot choose keys that collide. */
    private static final long SEED = ThreadLocalRandom.current().nextLong();

    private static final long ODD = 0x9E3779B97F4A7C15L;

    /** Stands for every stem that no peer's key has. Its number is in no slot. */
    static final Stem UNKNOWN = new Stem(Prefix.EMPTY, (1 << 30) - 1);

    final Prefix bits;
    final long hash;
    final int number;

    Stem(Prefix bits, int number) {
        this.bits = bits;
        this.hash = hash(bits, bits.length());
        this.number = number;
    }

    /** Hashes the key's first bits. */
    static long hash(Prefix key, int length) {
        long hash = mix(SEED + length);
        for (int word = 0; word * Long.SIZE < length; word++) {
            hash = mix(hash ^ (key.word(word) >>> Math.max(0, (word + 1) * Long.SIZE - length)));
        }
        return hash;
    }

    /** Hashes a key that has this stem. */
    long hashWith(long tail) {
        return mix(hash ^ tail);
    }

    private static long mix(long bits) {
        long product = bits * ODD;
        return (product ^ (product >>> 32)) * ODD;
    }
}

package io.xrtc.core;

import io.xrtc.trie.Prefix;

/**
 * The last bits of a match key, as a 32-bit number.
 *
 * <p>Key lengths fall into <em>bands</em> of 32, counted back from the length of a whole key. A key's <em>stem</em> is
 * its bits before the start of its band, which many keys share. Its <em>tail</em> is the at most 31 bits after that,
 * then a 1, then zeros. As a number the tail is the middle of the range that the key covers, and its lowest bit is the
 * radius. No tail is 0.
 */
final class KeyTail {
    static final int BITS = 31;

    private static final int BAND = BITS + 1;

    private KeyTail() {}

    /** Returns the length of the key's stem. */
    static int start(Prefix key, int wholeLength) {
        return Math.max(0, wholeLength - (wholeLength - key.length()) / BAND * BAND - BITS);
    }

    /** A longer key is cut short, which does not change what covers it in this band. */
    static long of(Prefix key, int start) {
        long bits = key.word(start >>> 6) << start;
        if ((start & 63) + BITS > 64) {
            bits |= key.word((start >>> 6) + 1) >>> -start;
        }
        return (bits >>> (64 - BITS) << 1) | 1L << Math.max(0, start + BITS - key.length());
    }

    /** Returns the key that has this stem and tail. */
    static Prefix key(Prefix stem, long tail) {
        long bits = (tail ^ radius(tail)) << 32;
        int start = stem.length();
        return Prefix.of(
                stem.word(0) | shifted(bits, start),
                stem.word(1) | shifted(bits, start - 64),
                stem.word(2) | shifted(bits, start - 128),
                stem.word(3) | shifted(bits, start - 192),
                length(stem, tail));
    }

    static int length(Prefix stem, long tail) {
        return stem.length() + BITS - Long.numberOfTrailingZeros(tail);
    }

    /** Returns one bit, which tells apart the ranges that cover the same key. */
    static long radius(long tail) {
        return Long.lowestOneBit(tail);
    }

    static boolean covers(long range, long tail) {
        return Math.abs(tail - range) < radius(range);
    }

    private static long shifted(long bits, int right) {
        if (Math.abs(right) >= Long.SIZE) {
            return 0;
        }
        return right >= 0 ? bits >>> right : bits << -right;
    }
}

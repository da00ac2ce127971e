package io.xrtc.trie;

import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A string of 0 to 248 bits, the most significant first. Bits past the length are always zero.
 *
 * <p>Prefixes sort as in a dictionary: each comes directly before those that it covers.
 */
public final class Prefix implements Comparable<Prefix> {
    /** The length of the longest prefix, in bits. */
    public static final int MAX_LENGTH = 248;

    /** The prefix of no bits, which covers all others. */
    public static final Prefix EMPTY = new Prefix(0, 0, 0, 0, 0);

    // Fields, not an array: a comparison then reads one object.
    private final long w0;
    private final long w1;
    private final long w2;
    private final long w3;
    private final int length;

    private Prefix(long w0, long w1, long w2, long w3, int length) {
        this.w0 = w0 & mask(length);
        this.w1 = w1 & mask(length - 64);
        this.w2 = w2 & mask(length - 128);
        this.w3 = w3 & mask(length - 192);
        this.length = length;
    }

    /**
     * Returns the first {@code length} bits of four words.
     *
     * @throws IllegalArgumentException if the length is not 0 to 248
     */
    public static Prefix of(long w0, long w1, long w2, long w3, int length) {
        if (length < 0 || length > MAX_LENGTH) {
            throw new IllegalArgumentException("a prefix has 0 to " + MAX_LENGTH + " bits, not " + length);
        }
        return new Prefix(w0, w1, w2, w3, length);
    }

    /**
     * Returns the first {@code length} bits of the octets.
     *
     * @throws IllegalArgumentException if the length is not 0 to 248, or the octets hold fewer bits
     */
    public static Prefix of(byte[] octets, int length) {
        if (length > octets.length * 8L) {
            throw new IllegalArgumentException(octets.length + " octets do not hold " + length + " bits");
        }
        return of(word(octets, 0), word(octets, 8), word(octets, 16), word(octets, 24), length);
    }

    /** Returns the number of bits. */
    public int length() {
        return length;
    }

    /** Returns bits {@code 64 * index} and on, for an index of 0 to 3. */
    public long word(int index) {
        return switch (index) {
            case 0 -> w0;
            case 1 -> w1;
            case 2 -> w2;
            case 3 -> w3;
            default -> throw new IndexOutOfBoundsException("a prefix has words 0 to 3, not " + index);
        };
    }

    /** Returns the bit at an index below the length. */
    public boolean bit(int index) {
        Objects.checkIndex(index, length);
        return word(index >>> 6) << index < 0;
    }

    /** Returns the fewest octets that hold the bits. */
    public byte[] toBytes() {
        byte[] octets = new byte[(length + 7) / 8];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = (byte) (word(i / 8) >>> (56 - i % 8 * 8));
        }
        return octets;
    }

    /**
     * Returns the first bits of this prefix.
     *
     * @throws IndexOutOfBoundsException if it has fewer
     */
    public Prefix truncate(int newLength) {
        Objects.checkIndex(newLength, length + 1);
        return newLength == length ? this : new Prefix(w0, w1, w2, w3, newLength);
    }

    /**
     * Returns this prefix with one more bit.
     *
     * @throws IllegalArgumentException if it has 248 already
     */
    public Prefix append(boolean bit) {
        long[] words = {w0, w1, w2, w3};
        words[length >>> 6] |= bit ? Long.MIN_VALUE >>> length : 0;
        return of(words[0], words[1], words[2], words[3], length + 1);
    }

    /** Tells whether the other prefix starts with this one. A prefix covers itself. */
    public boolean covers(Prefix other) {
        return length <= other.length && firstDifference(other) >= length;
    }

    /** Returns how many leading bits the two share. */
    int commonLength(Prefix other) {
        return Math.min(firstDifference(other), Math.min(length, other.length));
    }

    private int firstDifference(Prefix other) {
        if (w0 != other.w0) {
            return Long.numberOfLeadingZeros(w0 ^ other.w0);
        }
        if (w1 != other.w1) {
            return 64 + Long.numberOfLeadingZeros(w1 ^ other.w1);
        }
        if (w2 != other.w2) {
            return 128 + Long.numberOfLeadingZeros(w2 ^ other.w2);
        }
        return 192 + Long.numberOfLeadingZeros(w3 ^ other.w3);
    }

    @Override
    public int compareTo(Prefix other) {
        int common = commonLength(other);
        if (common == length || common == other.length) {
            return Integer.compare(length, other.length);
        }
        return bit(common) ? 1 : -1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Prefix that
                && ((w0 ^ that.w0) | (w1 ^ that.w1) | (w2 ^ that.w2) | (w3 ^ that.w3) | (length ^ that.length)) == 0;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(mix(mix(mix(mix(w0 + length) + w1) + w2) + w3));
    }

    /** Returns the bits in hex and the length, such as {@code 0a80/9}. */
    @Override
    public String toString() {
        return HexFormat.of().formatHex(toBytes()) + "/" + length;
    }

    private static long mix(long bits) {
        return (bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L;
    }

    private static long mask(int bits) {
        return bits <= 0 ? 0 : -1L << (64 - Math.min(bits, 64));
    }

    private static long word(byte[] octets, int start) {
        long word = 0;
        for (int i = start; i < Math.min(start + 8, octets.length); i++) {
            word |= (octets[i] & 0xFFL) << (56 - (i - start) * 8);
        }
        return word;
    }
}

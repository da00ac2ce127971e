package io.xrtc.core.community;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A 24-octet Extra Extended Community: two bits of transitivity (T), six of type, eight of sub-type, and the value.
 *
 * <p>Two that differ only in T are equal (section 2 of the XXC draft), although they print differently.
 */
public final class Xxc implements Community {
    private static final long WITHOUT_T = -1L >>> 2;
    private static final int EVPN = 6;
    private static final int ES_IMPORT = 4;
    private static final int ESI_EVI = 5;

    private final long w0;
    private final long w1;
    private final long w2;

    private Xxc(long w0, long w1, long w2) {
        this.w0 = w0;
        this.w1 = w1;
        this.w2 = w2;
    }

    /** Returns the XXC of three words, the most significant first. */
    public static Xxc of(long w0, long w1, long w2) {
        return new Xxc(w0, w1, w2);
    }

    /**
     * Returns the XXC with these octets.
     *
     * @throws IllegalArgumentException unless there are 24
     */
    public static Xxc of(byte[] octets) {
        ByteBuffer words = CommunityKind.EXTRA.wrap(octets);
        return new Xxc(words.getLong(), words.getLong(), words.getLong());
    }

    /**
     * Reads text as {@link Community#parse} does.
     *
     * @throws IllegalArgumentException if it is no XXC
     */
    public static Xxc parse(String text) {
        return (Xxc) CommunityKind.EXTRA.parse(text);
    }

    /**
     * Returns octets {@code 8 * index} and on.
     *
     * @throws IndexOutOfBoundsException unless the index is 0 to 2
     */
    public long word(int index) {
        return switch (index) {
            case 0 -> w0;
            case 1 -> w1;
            case 2 -> w2;
            default -> throw new IndexOutOfBoundsException("an XXC has words 0 to 2, not " + index);
        };
    }

    /** Returns the type, 0 to 63. */
    public int type() {
        return (int) (w0 >>> 56) & 0x3F;
    }

    /** Returns the sub-type, 0 to 255. */
    public int subType() {
        return (int) (w0 >>> 48) & 0xFF;
    }

    /** Returns how far this XXC may travel. */
    public Transitivity transitivity() {
        return Transitivity.of((int) (w0 >>> 62));
    }

    /** Returns this XXC with another T. */
    public Xxc withTransitivity(Transitivity transitivity) {
        return withWords((w0 & WITHOUT_T) | ((long) transitivity.bits() << 62), w2);
    }

    /** Returns the bits that memberships match: T is cleared, and so is what a receiver must ignore (sections 12, 13). */
    public Xxc matchKey() {
        long significant = -1L;
        if (type() == EVPN && subType() == ES_IMPORT) {
            significant = 0;
        } else if (type() == EVPN && subType() == ESI_EVI) {
            significant = -1L << 32;
        }
        return withWords(w0 & WITHOUT_T, w2 & significant);
    }

    private Xxc withWords(long first, long last) {
        return first == w0 && last == w2 ? this : new Xxc(first, w1, last);
    }

    @Override
    public boolean isRouteTarget() {
        return type() == EVPN ? subType() >= 1 && subType() <= 6 : type() <= 2 && subType() == 2;
    }

    @Override
    public CommunityKind kind() {
        return CommunityKind.EXTRA;
    }

    @Override
    public byte[] toBytes() {
        return ByteBuffer.allocate(24).putLong(w0).putLong(w1).putLong(w2).array();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Xxc that && ((w0 ^ that.w0) & WITHOUT_T) == 0 && w1 == that.w1 && w2 == that.w2;
    }

    @Override
    public int hashCode() {
        long odd = 0x9E3779B97F4A7C15L;
        return Long.hashCode((((w0 & WITHOUT_T) * odd + w1) * odd + w2) * odd);
    }

    @Override
    public String toString() {
        return CommunityPrefix.of(this).toString();
    }
}

package io.xrtc.core.community;

import java.nio.ByteBuffer;

/**
 * An 8-octet Extended Community (RFC 4360, RFC 5668). Two are equal only when all eight octets are.
 *
 * @param bits the octets, the type in the most significant
 */
public record ExtendedCommunity(long bits) implements Community {
    /**
     * Reads text as {@link Community#parse} does.
     *
     * @throws IllegalArgumentException if it is no 8-octet community
     */
    public static ExtendedCommunity parse(String text) {
        return (ExtendedCommunity) CommunityKind.EXTENDED.parse(text);
    }

    /** Returns the high-order octet of the Type field, with its I and T bits. */
    public int type() {
        return (int) (bits >>> 56);
    }

    /** Returns the second octet, which is the sub-type if the type is an extended one. */
    public int subType() {
        return (int) (bits >>> 48) & 0xFF;
    }

    /** Tells whether the T bit is clear, so that the community may leave the AS. */
    public boolean isTransitive() {
        return (type() & 0x40) == 0;
    }

    /** Tells whether the I bit is set, which marks the types beyond the first range of First Come First Served. */
    public boolean hasAuthorityBit() {
        return bits < 0;
    }

    @Override
    public boolean isRouteTarget() {
        return subType() == 0x02 && typeHasTargets();
    }

    /** The same types have a Route Target sub-type and an RT-derived one (rt-derived-community, sections 3 and 4). */
    boolean typeHasTargets() {
        return switch (type()) {
            case 0x00, 0x01, 0x02, 0x43, 0x06, 0x0a, 0x4a -> true;
            default -> false;
        };
    }

    @Override
    public CommunityKind kind() {
        return CommunityKind.EXTENDED;
    }

    @Override
    public byte[] toBytes() {
        return ByteBuffer.allocate(8).putLong(bits).array();
    }

    @Override
    public String toString() {
        return CommunityPrefix.of(this).toString();
    }
}

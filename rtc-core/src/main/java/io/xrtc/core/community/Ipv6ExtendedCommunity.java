package io.xrtc.core.community;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A 20-octet IPv6-Address-Specific Extended Community (RFC 5701). Two are equal only when all octets are. */
public final class Ipv6ExtendedCommunity implements Community {
    static final int ROUTE_TARGET = 0x0002;
    static final int UUID_ROUTE_TARGET = 0x0011;

    private final byte[] octets;

    private Ipv6ExtendedCommunity(byte[] octets) {
        this.octets = octets;
    }

    /**
     * Returns the community with a copy of these octets.
     *
     * @throws IllegalArgumentException unless there are 20
     */
    public static Ipv6ExtendedCommunity of(byte[] octets) {
        return new Ipv6ExtendedCommunity(CommunityKind.IPV6.wrap(octets).array().clone());
    }

    /**
     * Reads text as {@link Community#parse} does.
     *
     * @throws IllegalArgumentException if it is no 20-octet community
     */
    public static Ipv6ExtendedCommunity parse(String text) {
        return (Ipv6ExtendedCommunity) CommunityKind.IPV6.parse(text);
    }

    /** Returns the first two octets, which IANA assigns as one number. */
    public int type() {
        return ((octets[0] & 0xFF) << 8) | (octets[1] & 0xFF);
    }

    /** Tells whether the T bit is clear, so that the community may leave the AS. */
    public boolean isTransitive() {
        return (octets[0] & 0x40) == 0;
    }

    @Override
    public boolean isRouteTarget() {
        return type() == ROUTE_TARGET || type() == UUID_ROUTE_TARGET;
    }

    @Override
    public CommunityKind kind() {
        return CommunityKind.IPV6;
    }

    @Override
    public byte[] toBytes() {
        return octets.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ipv6ExtendedCommunity that && Arrays.equals(octets, that.octets);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(octets);
    }

    @Override
    public String toString() {
        return CommunityPrefix.of(this).toString();
    }
}

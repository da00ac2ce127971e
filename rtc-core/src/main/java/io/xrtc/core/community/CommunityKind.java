package io.xrtc.core.community;

import java.nio.ByteBuffer;

/** The three sizes of community. Each has a path attribute of its own. */
public enum CommunityKind {
    /** {@link ExtendedCommunity}. */
    EXTENDED(8, "an 8-octet Extended Community"),
    /** {@link Ipv6ExtendedCommunity}. */
    IPV6(20, "a 20-octet IPv6 Extended Community"),
    /** {@link Xxc}. */
    EXTRA(24, "a 24-octet Extra Extended Community");

    private final int octets;
    private final String noun;

    CommunityKind(int octets, String noun) {
        this.octets = octets;
        this.noun = noun;
    }

    /** Returns the size on the wire. */
    public int octets() {
        return octets;
    }

    /**
     * Returns the community of this kind that has these octets.
     *
     * @throws IllegalArgumentException if their number is wrong
     */
    public Community read(byte[] value) {
        return switch (this) {
            case EXTENDED -> new ExtendedCommunity(wrap(value).getLong());
            case IPV6 -> Ipv6ExtendedCommunity.of(value);
            case EXTRA -> Xxc.of(value);
        };
    }

    int bits() {
        return octets * 8;
    }

    /** Returns how many bits go before such a community in a membership; 0 if none can hold it. */
    int offsetInMembership() {
        return switch (this) {
            case EXTENDED -> 32;
            case IPV6 -> 0;
            case EXTRA -> 56;
        };
    }

    String noun() {
        return noun;
    }

    ByteBuffer wrap(byte[] value) {
        if (value.length != octets) {
            throw new IllegalArgumentException(value.length + " octets are not " + noun);
        }
        return ByteBuffer.wrap(value);
    }

    Community parse(String text) {
        Community community = Community.parse(text);
        if (community.kind() != this) {
            throw new IllegalArgumentException(community + " is " + community.kind().noun + ", not " + noun);
        }
        return community;
    }
}

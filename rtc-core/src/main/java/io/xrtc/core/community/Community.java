package io.xrtc.core.community;

/** An Extended Community of any size. {@code toString} gives its one printed form, which {@link #parse} reads back. */
public sealed interface Community permits ExtendedCommunity, Ipv6ExtendedCommunity, Xxc {
    /**
     * Reads a printed form such as {@code target:65000:1} or {@code xtarget:as:65000:1}, the spellings of other systems
     * ({@code 65000:1}, {@code RT:65000:1}, {@code 65000L:1}, {@code 1.10:5}), or the octets in hex.
     *
     * @throws IllegalArgumentException with a message for the user, which names the field and its limit
     */
    static Community parse(String text) {
        return CommunityParser.whole(text);
    }

    /** Returns which of the three sizes this is. */
    CommunityKind kind();

    /** Returns a copy of the octets, as they are on the wire. */
    byte[] toBytes();

    /** Tells whether the registry lists this type as a Route Target. Sub-type 2 alone does not make one. */
    boolean isRouteTarget();

    /** Returns the name of the type, such as {@code Two-Octet AS-Specific Route Target}. */
    default String typeName() {
        return CommunityLayouts.of(CommunityPrefix.of(this)).title();
    }
}

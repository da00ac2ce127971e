package io.xrtc.bgp.wire;

/** What a field of an NLRI means, in whichever family or route type it stands. */
public enum NlriPart {
    RD,
    ESI,
    /** The Ethernet Tag ID. */
    TAG,
    MAC,
    /** The host address of a MAC/IP route. */
    IP,
    /** One octet, which counts the bits of {@link #PREFIX}. */
    PREFIX_LENGTH,
    PREFIX,
    GATEWAY,
    /** A multicast source, or the rendezvous point of a shared tree. */
    SOURCE,
    GROUP,
    SOURCE_AS,
    /** The address of the router that originates the route. */
    ORIGINATOR,
    /** In a leaf route, the originator of the route that it answers. */
    INGRESS,
    /** In a leaf route, all of the route that it answers. */
    ROUTE,
    REGION,
    /** An mLDP FEC, and whatever follows it. */
    FEC,
    VE_ID,
    BLOCK_OFFSET,
    /** Three octets: an MPLS label in the upper 20 bits, or a VNI in all 24 (RFC 8365 5.1.3). */
    LABEL,
    SECOND_LABEL,
    /** Flags and timers, by which no route is looked for. */
    OTHER
}

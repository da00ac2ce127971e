package io.xrtc.server.rib;

/** Why a route's best path does not go to a neighbor. */
public enum Withheld {
    /** The neighbor sent it. */
    OWN_ROUTE,
    /** Neither the sender nor the neighbor is a client (RFC 4456 section 6). */
    REFLECTION,
    /** A well-known community keeps it in (RFC 1997). */
    WELL_KNOWN_COMMUNITY,
    /** No entry of the neighbor's filter asks for it. */
    FILTER,
    /** Its next hop is IPv6, which the neighbor does not take in this family (RFC 8950). */
    NEXT_HOP,
    /** The neighbor takes only basic encodings, and the route has another. */
    ENCODING,
    /** The neighbor's outbound policy rejects it. */
    POLICY,
    /** It has an XXC, the neighbor has not offered the capability, and the mode is strict. */
    XXC_CAPABILITY
}

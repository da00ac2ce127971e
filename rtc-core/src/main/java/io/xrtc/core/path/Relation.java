package io.xrtc.core.path;

import io.xrtc.core.community.Boundary;

/** The kind of session with a neighbor: iBGP with a client or a non-client, confederation eBGP, or eBGP. */
public enum Relation {
    /** In our AS, and a client of our route reflector (RFC 4456). */
    CLIENT(Boundary.INTERNAL),
    /** In our AS, and no client. */
    NON_CLIENT(Boundary.INTERNAL),
    /** In another member AS of our confederation (RFC 5065). */
    CONFEDERATION(Boundary.INTERNAL),
    /** In another AS under our administration. */
    SAME_ADMINISTRATION(Boundary.SAME_ADMINISTRATION),
    /** In an AS under another administration. */
    OTHER_ADMINISTRATION(Boundary.OTHER_ADMINISTRATION);

    private final Boundary boundary;

    Relation(Boundary boundary) {
        this.boundary = boundary;
    }

    /** Returns the boundary that communities cross on the way to such a neighbor. */
    public Boundary boundary() {
        return boundary;
    }

    /** Tells whether the session is iBGP. */
    public boolean isInternal() {
        return this == CLIENT || this == NON_CLIENT;
    }

    /** Tells whether the neighbor is outside both our AS and our confederation. */
    public boolean isExternal() {
        return boundary != Boundary.INTERNAL;
    }

    /** RFC 4456 section 6: paths pass between any two neighbors but two internal ones of which neither is a client. */
    public boolean exchangesWith(Relation other) {
        return this != NON_CLIENT || other != NON_CLIENT;
    }
}

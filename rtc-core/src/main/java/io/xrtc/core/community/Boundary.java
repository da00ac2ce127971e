package io.xrtc.core.community;

/** The kind of AS boundary between a speaker and its neighbor. */
public enum Boundary {
    /** No AS boundary: iBGP, or eBGP between the members of one confederation. */
    INTERNAL,
    /** eBGP to an AS that is configured as being under the same administration. */
    SAME_ADMINISTRATION,
    /** Any other eBGP. */
    OTHER_ADMINISTRATION
}

package io.xrtc.bgp.contract;

/**
 * What a host must do on the wire, however it is built. Extend this, and {@link #start} your speaker as a route
 * reflector in AS 65000 whose clients connect from 127.0.1.1 to 127.0.1.9, with those addresses as their router IDs. It
 * offers them VPNv4, RTC and Extra RTC, on the default code points.
 */
public abstract class RtcContract extends ExtraRtcCases {
    /** What a host may do without. */
    public enum Feature {
        /** Memberships of any legal length, beside /0 and /96. */
        RANGES,
        /** Extra RTC and XXCs. */
        EXTRA_RTC,
        /** Memberships that differ only in their origin AS are distinct. */
        ORIGINS,
        /** End-of-RIB, for memberships and for routes. */
        END_OF_RIB,
        /** A changed filter sends only the routes that it moves. */
        FEWEST_UPDATES,
        /** Targets beyond the three types of RFC 4360 and 5668: ES-Import, transport class and IPv6. */
        ALL_TARGET_TYPES
    }

    /** For JUnit. */
    protected RtcContract() {}
}

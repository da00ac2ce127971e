package io.xrtc.server.query;

import java.util.List;
import java.util.Locale;

/** Why a path is advertised to a peer, or is not. docs/operating.md says what to do about each. */
public enum Reason {
    ENTRY,
    UNFILTERED,
    UNNAMED,
    NO_SESSION,
    FAMILY,
    NOT_BEST,
    OWN_ROUTE,
    WAITING,
    NO_ENTRY,
    ORIGIN_AS,
    ENTRY_FAMILY,
    TRANSITIVITY,
    REFLECTION,
    WELL_KNOWN_COMMUNITY,
    LONG_LIVED_STALE,
    NEXT_HOP,
    ENCODING,
    POLICY,
    XXC_CAPABILITY,
    TOO_LONG;

    DetailedReason because(String detail) {
        return new DetailedReason(this, detail, List.of(), List.of());
    }

    boolean passes() {
        return this == ENTRY || this == UNFILTERED || this == UNNAMED;
    }

    /** Returns the name in the API, such as {@code no-entry}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

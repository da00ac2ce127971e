package io.xrtc.bgp.netty;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.distribution.SessionTerms;
import java.util.Optional;
import java.util.Set;

/**
 * What the two OPENs of a session have settled.
 *
 * @param pathIdsOut the families in which the speaker's routes have path identifiers
 */
record Dialect(
        CodePoints codePoints,
        SessionTerms terms,
        boolean fourOctetAs,
        boolean enhancedRefresh,
        int maxMessageLength,
        Set<Family> pathIdsOut) {

    /** Returns the form whose memberships travel in the family, if it was negotiated. */
    Optional<Form> form(Family family) {
        return codePoints.form(family).filter(terms.forms()::contains);
    }

    boolean filters(Family family) {
        return terms.profile().constrains(family);
    }

    Crossing crossing() {
        return terms.profile().crossing();
    }
}

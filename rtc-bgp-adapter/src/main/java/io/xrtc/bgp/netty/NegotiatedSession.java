package io.xrtc.bgp.netty;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.UpdateContext;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.distribution.SessionTerms;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What the two OPENs of a session have negotiated.
 *
 * @param pathIdsOut the families in which the NLRI that we send have path identifiers
 * @param pathIdsIn those in which the neighbor's have
 */
record NegotiatedSession(
        CodePoints codePoints,
        SessionTerms terms,
        boolean fourOctetAs,
        boolean enhancedRefresh,
        int maxMessageLength,
        Set<Family> pathIdsOut,
        Set<Family> pathIdsIn,
        NegotiatedRestart restart) {

    /** Returns the form whose memberships travel in the family, if it was negotiated. */
    Optional<Form> form(Family family) {
        return codePoints.form(family).filter(terms.forms()::contains);
    }

    Family family(Form form) {
        return codePoints.family(form);
    }

    /** Returns the context in which the decoder reads the memberships of an UPDATE, and ignores its routes. */
    UpdateContext membershipContext() {
        Set<Family> families = terms.forms().stream().map(this::family).collect(Collectors.toSet());
        return new UpdateContext(codePoints, terms.peering().relation(), fourOctetAs, families, pathIdsIn);
    }

    boolean filters(Family family) {
        return terms.profile().constrains(family);
    }

    Crossing crossing() {
        return terms.profile().crossing();
    }
}

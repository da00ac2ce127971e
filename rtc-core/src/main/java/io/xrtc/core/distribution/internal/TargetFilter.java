package io.xrtc.core.distribution.internal;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.distribution.MembershipPolicy;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Relation;
import java.util.Set;

/**
 * Which demand can be advertised to a neighbor that is sent whole targets alone. Neighbors with like terms have equal
 * filters.
 */
record TargetFilter(
        Relation relation, Set<Family> families, Set<Form> forms, PeerProfile profile, MembershipPolicy policyOut) {
    static TargetFilter of(SessionTerms terms) {
        return new TargetFilter(
                terms.peering().relation(), terms.families(), terms.forms(), terms.profile(), terms.policyOut());
    }

    /** Tells whether a membership that is asked for may be sent to the neighbor. */
    boolean passes(Membership membership) {
        return isWhole(membership) && canMatch(membership) && forms.contains(membership.form()) && allows(membership);
    }

    /** Tells whether a held route's target may be. The route's communities are ours to keep from the neighbor. */
    boolean passesHeld(Membership target) {
        return passes(target)
                && target.family().map(this::isConstrained).orElse(true)
                && profile.crossing().passesOut(target.community().first());
    }

    /** Tells whether the neighbor may have routes for this path's sender that whole targets do not draw. */
    boolean misses(Claim claim) {
        Membership wanted = claim.membership;
        SessionTerms asker = claim.from.terms();
        boolean exact = isWhole(wanted) && (forms.contains(wanted.form()) || !canMatch(wanted));
        return !exact
                && exchangesWith(asker)
                && claim.trail.scope().reaches(relation)
                && allows(wanted)
                && asker.families().stream().anyMatch(family -> isConstrained(family) && asksIn(wanted, family));
    }

    /** Tells whether another neighbor gets all of a family that this one sends only as far as it is asked to. */
    boolean missesUnfiltered(SessionTerms other) {
        return exchangesWith(other)
                && other.families().stream()
                        .anyMatch(family ->
                                isConstrained(family) && !other.profile().constrains(family));
    }

    private boolean exchangesWith(SessionTerms other) {
        return other.peering().relation().exchangesWith(relation);
    }

    private boolean allows(Membership membership) {
        return policyOut.refusal(membership).isEmpty();
    }

    private boolean isConstrained(Family family) {
        return families.contains(family)
                && (family.isVpn() || (forms.contains(Form.EXTRA_RTC) && profile.constrains(family)));
    }

    private static boolean asksIn(Membership membership, Family family) {
        return membership.form() == Form.RTC
                ? family.isVpn()
                : membership.family().map(family::equals).orElse(true);
    }

    private static boolean isWhole(Membership membership) {
        return membership.length() == membership.form().maxLength();
    }

    /** In RTC only a Route Target matches, and a neighbor may be unable to parse any other community. */
    private static boolean canMatch(Membership whole) {
        return whole.form() == Form.EXTRA_RTC || whole.community().first().isRouteTarget();
    }
}

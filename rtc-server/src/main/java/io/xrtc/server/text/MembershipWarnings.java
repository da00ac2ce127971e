package io.xrtc.server.text;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.CommunityPrefix;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds what is likely a mistake in a valid membership. */
public final class MembershipWarnings {
    private static final int TYPE_BITS = 16;

    private MembershipWarnings() {}

    /**
     * Returns a sentence for each doubt.
     *
     * @throws IllegalArgumentException if the text is no membership or range of them
     */
    public static List<String> of(String text) {
        Membership first = Membership.parseRange(text, 0).get(0);
        return Stream.of(LengthWarning.inMembership(text), noTarget(text, first), noRoutes(text, first))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<String> noTarget(String text, Membership membership) {
        CommunityPrefix community = membership.community();
        if (membership.form() != Form.RTC
                || community.bits().length() < TYPE_BITS
                || community.first().isRouteTarget()) {
            return Optional.empty();
        }
        return Optional.of('"' + text.strip() + "\" matches no route: its type is \""
                + community.first().typeName() + "\", and in RTC only a Route Target matches");
    }

    private static Optional<String> noRoutes(String text, Membership membership) {
        return membership
                .family()
                .filter(Family.RTC::equals)
                .map(family -> '"' + text.strip() + "\" matches no route: a first word is the family of an Extra RTC"
                        + " membership; for RTC, leave \"rtc\" out");
    }
}

package io.xrtc.core.distribution;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.trie.Prefix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A filter on the memberships themselves (RFC 4684 section 8). The first rule that matches decides; a membership that
 * none matches is accepted.
 *
 * @param rules the rules, in order
 */
public record MembershipPolicy(List<Rule> rules) {
    /** Accepts every membership. */
    public static final MembershipPolicy NONE = new MembershipPolicy(List.of());

    /** Copies the list. */
    public MembershipPolicy {
        rules = List.copyOf(rules);
    }

    /** Returns the name of the rule that refuses the membership, if one does. It tries the rules in turn. */
    public Optional<String> refusal(Membership membership) {
        for (Rule rule : rules) {
            if (rule.matches(membership)) {
                return rule.accept ? Optional.empty() : Optional.of(rule.name);
            }
        }
        return Optional.empty();
    }

    /**
     * A rule, which matches when all its conditions hold. An empty set or list is no condition.
     *
     * @param name what logs call it
     * @param forms the membership has one of these forms
     * @param origins it has one of these origin ASes; the default membership has none
     * @param within one of these covers it, whatever the origin of either
     * @param minLength its NLRI has at least this many bits
     * @param maxLength its NLRI has at most this many bits
     * @param accept whether a membership that matches is accepted or refused
     */
    public record Rule(
            String name,
            Set<Form> forms,
            Set<Long> origins,
            List<Membership> within,
            int minLength,
            int maxLength,
            boolean accept) {
        /** Refuses the default membership of both forms, as is wise from an external neighbor. */
        public static final Rule REFUSE_DEFAULT =
                new Rule("no default membership", Set.of(), Set.of(), List.of(), 0, 0, false);

        /**
         * Checks the lengths.
         *
         * @throws IllegalArgumentException unless they are 0 to 248, the least first
         */
        public Rule {
            forms = Set.copyOf(forms);
            origins = Set.copyOf(origins);
            within = List.copyOf(within);
            if (minLength < 0 || minLength > maxLength || maxLength > Form.EXTRA_RTC.maxLength()) {
                throw new IllegalArgumentException(
                        "lengths are 0 to 248, the least first, not " + minLength + " to " + maxLength);
            }
        }

        private boolean matches(Membership membership) {
            return membership.length() >= minLength
                    && membership.length() <= maxLength
                    && (forms.isEmpty() || forms.contains(membership.form()))
                    && (origins.isEmpty() || (!membership.isDefault() && origins.contains(membership.originAs())))
                    && (within.isEmpty() || within.stream().anyMatch(range -> covers(range, membership)));
        }

        private static boolean covers(Membership range, Membership membership) {
            return withoutOrigin(range).covers(withoutOrigin(membership));
        }

        private static Membership withoutOrigin(Membership membership) {
            byte[] nlri = membership.nlri().toBytes();
            int originEnd = Math.min(nlri.length, membership.form().minLength() / 8);
            Arrays.fill(nlri, Math.max(0, originEnd - 4), originEnd, (byte) 0);
            return Membership.of(membership.form(), Prefix.of(nlri, membership.length()));
        }
    }
}

package io.xrtc.server.policy;

import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.CommunityRange;
import io.xrtc.core.community.Derivation;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Ipv6ExtendedCommunity;
import io.xrtc.core.community.Transitivity;
import io.xrtc.core.community.TypedExtended;
import io.xrtc.core.community.Xxc;
import io.xrtc.trie.Prefix;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** A set of communities that a rule names. It prints as text that {@link #parse} reads back. */
public sealed interface CommunityPattern {
    /**
     * Reads a community of any kind, whole or as a range ({@code target:65000:*}, {@code community:65000:1}, {@code
     * no-export}, {@code large:65000:1:*}, {@code community:65000:100-199}), the name of a {@link NamedSet}, or an RTC
     * membership for the targets that it matches.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    static CommunityPattern parse(String text) {
        return PatternParser.pattern(text);
    }

    /** Returns the text for people, which has a range in place of a length, and the name of a well-known community. */
    default String text() {
        return toString();
    }

    /** Tells whether any community of a route is in the set. */
    default boolean matchesAny(RouteCommunities communities) {
        return communities.extended().all().stream().anyMatch(this::matches)
                || communities.standard().stream().anyMatch(this::matchesStandard)
                || communities.large().stream().anyMatch(this::matchesLarge);
    }

    /** Tells whether a community of 8, 20 or 24 octets is in the set. */
    default boolean matches(Community community) {
        return false;
    }

    /** Tells whether an RFC 1997 community is in the set. */
    default boolean matchesStandard(int community) {
        return false;
    }

    /** Tells whether a Large Community is in the set. */
    default boolean matchesLarge(LargeCommunity community) {
        return false;
    }

    /** Tells whether the set has communities of that size. */
    default boolean hasKind(CommunityKind kind) {
        return false;
    }

    /** A range of communities of 8, 20 or 24 octets. An XXC's T counts only if the text gave one. */
    record Extended(CommunityRange range, Optional<Transitivity> transitivity) implements CommunityPattern {
        @Override
        public boolean matches(Community community) {
            return range.matches(community)
                    && (transitivity.isEmpty()
                            || (community instanceof Xxc xxc && xxc.transitivity() == transitivity.get()));
        }

        @Override
        public boolean hasKind(CommunityKind kind) {
            return range.kind() == kind;
        }

        @Override
        public String text() {
            return withTransitivity(range.toString());
        }

        @Override
        public String toString() {
            return range.prefixes().size() == 1
                    ? withTransitivity(range.prefixes().get(0).toString())
                    : text();
        }

        /** A range omits T = 0 from its text, but a pattern must print it, since it narrows the match. */
        private String withTransitivity(String text) {
            return transitivity.equals(Optional.of(Transitivity.TRANSITIVE))
                    ? text.replaceFirst("(/\\d+)?$", "@transitive$0")
                    : text;
        }
    }

    /** RFC 1997 communities by their first bits. */
    record Standard(Prefix bits) implements CommunityPattern {
        @Override
        public boolean matchesStandard(int community) {
            return bits.covers(Prefix.of((long) community << 32, 0, 0, 0, 32));
        }

        @Override
        public String text() {
            return bits.length() == 32
                    ? StandardCommunity.name((int) (bits.word(0) >>> 32))
                    : PatternParser.STANDARD.printRange(bits);
        }

        @Override
        public String toString() {
            return bits.length() == 32
                    ? StandardCommunity.text((int) (bits.word(0) >>> 32))
                    : PatternParser.STANDARD.print(bits);
        }
    }

    /** Large Communities by their first bits. */
    record Large(Prefix bits) implements CommunityPattern {
        @Override
        public boolean matchesLarge(LargeCommunity community) {
            long head = ((long) community.global() << 32) | Integer.toUnsignedLong(community.first());
            return bits.covers(Prefix.of(head, (long) community.second() << 32, 0, 0, 96));
        }

        @Override
        public String text() {
            return PatternParser.LARGE.printRange(bits);
        }

        @Override
        public String toString() {
            return PatternParser.LARGE.print(bits);
        }
    }

    /** The sets that span several types, and so are no prefix. */
    enum NamedSet implements CommunityPattern {
        /** Route Targets of 8 and 20 octets. */
        TARGETS("target:*"),
        /** Route Targets of 24 octets. */
        EXTRA_TARGETS("xtarget:*"),
        /** Route Origins. */
        ORIGINS("origin:*"),
        /** RT-derived communities. */
        DERIVED("derived"),
        /** Communities of any size that may not leave the AS. */
        NON_TRANSITIVE("non-transitive");

        private final String label;

        NamedSet(String label) {
            this.label = label;
        }

        @Override
        public boolean matches(Community community) {
            return hasKind(community.kind())
                    && switch (this) {
                        case TARGETS, EXTRA_TARGETS -> community.isRouteTarget();
                        case ORIGINS -> isRouteOrigin(community);
                        case DERIVED -> Derivation.isDerived(community);
                        case NON_TRANSITIVE -> isNonTransitive(community);
                    };
        }

        @Override
        public boolean hasKind(CommunityKind kind) {
            return this == NON_TRANSITIVE || (this == EXTRA_TARGETS) == (kind == CommunityKind.EXTRA);
        }

        @Override
        public String toString() {
            return label;
        }

        private static boolean isRouteOrigin(Community community) {
            return community instanceof ExtendedCommunity small
                    ? small.type() <= 2 && small.subType() == TypedExtended.ROUTE_ORIGIN
                    : ((Ipv6ExtendedCommunity) community).type() == TypedExtended.ROUTE_ORIGIN;
        }

        private static boolean isNonTransitive(Community community) {
            if (community instanceof Xxc xxc) {
                return xxc.transitivity() == Transitivity.NON_TRANSITIVE;
            }
            return community instanceof ExtendedCommunity small
                    ? !small.isTransitive()
                    : !((Ipv6ExtendedCommunity) community).isTransitive();
        }
    }

    /**
     * RFC 1997 or Large Communities that agree in their first fields, and whose next field is {@code LOW-HIGH}.
     *
     * @param leading the fields before that one
     */
    record NumberRange(PatternParser.NumericFormat format, List<Long> leading, long low, long high)
            implements CommunityPattern {
        @Override
        public boolean matchesStandard(int community) {
            return format.equals(PatternParser.STANDARD) && covers(community >>> 16, community & 0xFFFF);
        }

        @Override
        public boolean matchesLarge(LargeCommunity community) {
            return format.equals(PatternParser.LARGE)
                    && covers(community.global(), community.first(), community.second());
        }

        @Override
        public String toString() {
            StringJoiner text = new StringJoiner(":", format.name(), "");
            leading.forEach(field -> text.add(field.toString()));
            text.add(low + "-" + high);
            return (leading.size() + 1 < format.fields() ? text.add("*") : text).toString();
        }

        private boolean covers(int... fields) {
            for (int i = 0; i < leading.size(); i++) {
                if (Integer.toUnsignedLong(fields[i]) != leading.get(i)) {
                    return false;
                }
            }
            long value = Integer.toUnsignedLong(fields[leading.size()]);
            return value >= low && value <= high;
        }
    }
}

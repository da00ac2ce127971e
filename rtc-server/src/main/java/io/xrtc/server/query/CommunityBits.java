package io.xrtc.server.query;

import io.xrtc.core.Membership;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.CommunityRange;
import io.xrtc.core.community.Xxc;
import io.xrtc.server.text.MembershipText;
import io.xrtc.trie.Prefix;
import java.util.Locale;

/** Communities and entries as strings of bits, for comparing one with another rather than with a route. */
final class CommunityBits {
    private CommunityBits() {}

    /**
     * Reads a community or a range that a membership can name, or takes that of a whole membership.
     *
     * @throws IllegalArgumentException if it is none
     */
    static CommunityRange parse(String text) {
        CommunityRange key = TypoHints.parse(
                text,
                each -> MembershipText.communityOrMembership(each, 0, CommunityBits::range, MembershipText::range));
        CommunityPrefix first = key.prefixes().get(0);
        if (key.kind() == CommunityKind.IPV6) {
            throw new IllegalArgumentException(
                    "no membership can name " + key + ", which has 20 octets; Extra RTC has xtarget:ipv6");
        }
        if (key.kind() == CommunityKind.EXTENDED
                && key.prefixes().stream().allMatch(CommunityPrefix::isWhole)
                && !first.first().isRouteTarget()) {
            throw new IllegalArgumentException(key + " is no Route Target, so no membership matches a route by it");
        }
        return key;
    }

    /** Route Targets have several types, so "all targets" is taken as all communities of that size. */
    private static CommunityRange range(String text) {
        return CommunityRange.parse(
                switch (text.strip().toLowerCase(Locale.ROOT)) {
                    case "target:*" -> "ext:*";
                    case "xtarget:*" -> "xxc:*";
                    default -> text;
                });
    }

    /** Tells whether a membership matches a route by this community. */
    static boolean canBeAskedFor(Community community) {
        return community instanceof Xxc || community.isRouteTarget();
    }

    /** Returns the longest prefix that covers a range. */
    static CommunityPrefix covering(CommunityRange range) {
        Prefix first = range.prefixes().get(0).bits();
        Prefix last = range.prefixes().get(range.prefixes().size() - 1).bits();
        return new CommunityPrefix(range.kind(), first.truncate(shared(first, last)));
    }

    /** Returns the bits, of which those that matching ignores are cleared. */
    static Prefix bits(CommunityPrefix prefix) {
        return prefix.first() instanceof Xxc xxc
                ? CommunityPrefix.of(xxc.matchKey())
                        .bits()
                        .truncate(prefix.bits().length())
                : prefix.bits();
    }

    /** Returns how many first bits the two have in common. */
    static int shared(Prefix one, Prefix other) {
        int most = Math.min(one.length(), other.length());
        for (int word = 0; 64 * word < most; word++) {
            long difference = one.word(word) ^ other.word(word);
            if (difference != 0) {
                return Math.min(most, 64 * word + Long.numberOfLeadingZeros(difference));
            }
        }
        return most;
    }

    /** Tells whether the entry matches some community within the key. */
    static boolean overlap(Membership entry, CommunityPrefix key) {
        if (entry.isDefault()) {
            return true;
        }
        CommunityPrefix asked = entry.community();
        return asked.kind() == key.kind()
                && shared(bits(asked), bits(key))
                        == Math.min(asked.bits().length(), key.bits().length());
    }
}

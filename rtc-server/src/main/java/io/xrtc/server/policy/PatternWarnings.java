package io.xrtc.server.policy;

import io.xrtc.server.text.LengthWarning;
import io.xrtc.server.text.MembershipText;
import io.xrtc.trie.Prefix;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds what is likely a mistake in a valid pattern. */
public final class PatternWarnings {
    private static final String TARGET = "target:";

    /** It starts with a number that is too short to be a community in hex. */
    private static final Pattern BARE =
            Pattern.compile("(?is)\\(?\\s*\\d[\\dxa-f]{0,9}\\b(?![\\s:,]+\\p{XDigit}{2}:\\p{XDigit}{2}:).*");

    private static final Pattern ORIGIN_AND_STAR = Pattern.compile("(?i)origin\\s+[\\d.]+\\s+\\*");

    private PatternWarnings() {}

    /**
     * Returns a sentence for each warning.
     *
     * @throws IllegalArgumentException if the text is no pattern
     */
    public static List<String> of(String given) {
        String text = given.strip();
        CommunityPattern pattern = CommunityPattern.parse(text);
        return Stream.concat(bare(text, pattern).stream(), ofTargets(text).stream())
                .toList();
    }

    /** Returns the same where no standard community can be meant, so that a bare {@code 65000:1} is not ambiguous. */
    public static List<String> ofTargets(String given) {
        String text = given.strip();
        CommunityPattern pattern = CommunityPattern.parse(text);
        return Stream.of(length(text, pattern), routeOrigins(text, pattern))
                .flatMap(Optional::stream)
                .toList();
    }

    /**
     * Other routers read {@code A:B} in a policy as an RFC 1997 community. Numbers too large for one are not ambiguous.
     */
    private static Optional<String> bare(String text, CommunityPattern pattern) {
        String taken = pattern.text();
        if (!BARE.matcher(text).matches() || !taken.startsWith(TARGET)) {
            return Optional.empty();
        }
        String standard = PatternParser.STANDARD.name() + taken.substring(TARGET.length());
        try {
            String name = CommunityPattern.parse(standard).text();
            return Optional.of('"' + text + "\" is taken as the Route Target " + taken + "; write \"" + taken
                    + "\" for that, or \"" + standard + "\" for the standard community"
                    + (name.contains(":") ? "" : " " + name));
        } catch (IllegalArgumentException fitsNone) {
            return Optional.empty();
        }
    }

    private static Optional<String> length(String text, CommunityPattern pattern) {
        if (pattern instanceof CommunityPattern.Standard standard) {
            return lengthInsideAs(text, pattern, standard.bits(), PatternParser.STANDARD);
        }
        if (pattern instanceof CommunityPattern.Large large) {
            return lengthInsideAs(text, pattern, large.bits(), PatternParser.LARGE);
        }
        return text.contains("/")
                ? MembershipText.communityOrMembership(
                        text, 0, LengthWarning::inCommunity, pasted -> LengthWarning.inMembership(text))
                : Optional.empty();
    }

    private static Optional<String> lengthInsideAs(
            String text, CommunityPattern pattern, Prefix bits, PatternParser.NumericFormat format) {
        if (!text.contains("/") || bits.length() >= format.width()) {
            return Optional.empty();
        }
        return Optional.of('"' + text + "\" covers " + pattern.text() + ": the length cuts into the AS; did you mean \""
                + format.name() + format.fieldsOf(bits).get(0) + ":*\"? If not, write \"" + pattern.text() + '"');
    }

    private static Optional<String> routeOrigins(String text, CommunityPattern pattern) {
        return ORIGIN_AND_STAR.matcher(text).matches()
                ? Optional.of('"' + text + "\" is taken as the Route Origins " + pattern.text() + "; write \""
                        + pattern.text() + "\" for those, or \"target:*\" for the targets that the membership matches")
                : Optional.empty();
    }
}

package io.xrtc.server.text;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.CommunityRange;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds a {@code /LENGTH} that is likely a mistake. In a membership it counts the bits of the NLRI, and elsewhere those
 * of the community, so one that was counted the other way is still valid. Each method takes text that has been read.
 */
public final class LengthWarning {
    private static final Pattern WITH_LENGTH = Pattern.compile("(?s)(.*?)\\s*/\\s*(\\d{1,9})");
    private static final int TYPE_BITS = 16;

    /** From here on, an XXC's own count leaves at most 32 bits open, and a membership's count at least 56. */
    private static final int NARROW_XXC = 160;

    private final String text;
    private final CommunityPrefix whole;
    private final int length;
    /** The bits that go before the community in a membership. */
    private final int offset;
    /** Gives the text for so many of the community's first bits. */
    private final IntFunction<String> spelling;

    private LengthWarning(String text, CommunityPrefix whole, int length, IntFunction<String> spelling) {
        this.text = text.strip();
        this.whole = whole;
        this.length = length;
        this.offset = (whole.kind() == CommunityKind.EXTRA ? Form.EXTRA_RTC : Form.RTC).minLength();
        this.spelling = spelling;
    }

    /** Judges the length of a membership. */
    public static Optional<String> inMembership(String text) {
        Matcher parts = WITH_LENGTH.matcher(text.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        Membership whole = Membership.parse(parts.group(1), 0);
        IntFunction<String> spelling = bits -> MembershipText.asWritten(
                Membership.of(whole.form(), whole.nlri().truncate(whole.form().minLength() + bits)));
        return new LengthWarning(text, whole.community(), Integer.parseInt(parts.group(2)), spelling).asMembership();
    }

    /** Judges the length of a range of communities of 8, 20 or 24 octets. */
    public static Optional<String> inCommunity(String text) {
        Matcher parts = WITH_LENGTH.matcher(text.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        CommunityPrefix whole = CommunityPrefix.parse(parts.group(1));
        IntFunction<String> spelling =
                bits -> CommunityRange.of(first(whole, bits)).toString();
        return new LengthWarning(text, whole, Integer.parseInt(parts.group(2)), spelling).asCommunity();
    }

    private Optional<String> asMembership() {
        int bits = length - offset;
        String counts = "the length counts the bits of the whole membership, " + offset + " more than the community's";
        if (bits < administratorEnd()) {
            boolean otherCountFits = length >= administratorEnd() && length <= size();
            return warning(
                    bits,
                    counts + ", so it " + cut(bits),
                    otherCountFits ? likelyMembership() : quoted(administratorEnd()));
        }
        if (length <= size() && !hasBitsPast(length) && (hasBitsPast(bits) || isNarrowXxc(bits))) {
            return warning(bits, counts, likelyMembership());
        }
        return hasBitsPast(bits)
                ? warning(
                        bits,
                        "the bits past the length are cleared",
                        quoted(size()) + ", or a range LOW-HIGH from there")
                : Optional.empty();
    }

    private Optional<String> asCommunity() {
        int bits = length > size() ? length - offset : length;
        if (bits < administratorEnd()) {
            return warning(bits, "the length " + cut(bits), quoted(administratorEnd()));
        }
        int other = length - offset;
        boolean otherCountFits = whole.kind() != CommunityKind.IPV6
                && other != bits
                && other >= administratorEnd()
                && !hasBitsPast(other)
                && !isNarrowXxc(other);
        return otherCountFits
                ? warning(bits, "here the length counts the community's bits, not a membership's", quoted(other))
                : Optional.empty();
    }

    private Optional<String> warning(int bits, String cause, String likely) {
        String taken =
                bits < 0 ? (offset == Form.RTC.minLength() ? "rtc" : "extra-rtc") + " default" : spelling.apply(bits);
        return Optional.of('"' + text + "\" covers " + taken + extent(bits) + ": " + cause + "; did you mean " + likely
                + "? If not, write \"" + taken + '"');
    }

    private String likelyMembership() {
        if (hasBitsPast(length)) {
            return quoted(length);
        }
        return quoted(length) + ", which is " + text.replaceFirst("\\d+$", Integer.toString(length + offset));
    }

    private String quoted(int bits) {
        return '"' + spelling.apply(bits) + '"';
    }

    private String extent(int bits) {
        if (bits < 0) {
            return " (every route)";
        }
        int open = administratorEnd() - bits;
        if (bits < TYPE_BITS || open <= 0 || open > Integer.SIZE) {
            return "";
        }
        return " (every " + (whole.first().isRouteTarget() ? "target" : "such community") + " of " + (1L << open)
                + (namesAnAs() ? " ASes)" : " addresses)");
    }

    private String cut(int bits) {
        if (bits < TYPE_BITS) {
            return administratorEnd() > TYPE_BITS ? "ends before the administrator" : "cuts into the type";
        }
        return namesAnAs() ? "cuts into the AS" : "cuts into the address";
    }

    private boolean namesAnAs() {
        return !whole.toString().matches(".*[.\\[].*");
    }

    /** Tells whether a membership's count would end inside a wide field, where the XXC's own gives a small range. */
    private boolean isNarrowXxc(int membershipBits) {
        return whole.kind() == CommunityKind.EXTRA
                && length >= NARROW_XXC
                && first(whole, membershipBits).toString().contains("/");
    }

    private boolean hasBitsPast(int bits) {
        return !CommunityPrefix.of(first(whole, bits).first()).equals(whole);
    }

    /** In a type that has no administrator, any length past the type is sound. */
    private int administratorEnd() {
        return whole.administratorEnd() == size() ? TYPE_BITS : whole.administratorEnd();
    }

    private int size() {
        return whole.bits().length();
    }

    private static CommunityPrefix first(CommunityPrefix whole, int bits) {
        return new CommunityPrefix(whole.kind(), whole.bits().truncate(bits));
    }
}

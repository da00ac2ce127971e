package io.xrtc.core;

import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.CommunityRange;
import io.xrtc.trie.Prefix;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code FORM default} and {@code [FORM] [FAMILY] [origin AS] COMMUNITY[/LENGTH]}. */
final class MembershipParser {
    // A first word is the family only if another word follows: "rt 65000:1" has none.
    private static final Pattern PARTS = Pattern.compile(
            "(?:(?<family>[a-z][a-z0-9-]*|\\d+/\\d+) (?=[a-z*]))?"
                    + "(?:origin (?<origin>[^ :]+) (?!:))?"
                    + "(?<community>.*?)(?: ?/ ?(?<length>\\d{1,9}))?",
            Pattern.DOTALL);
    private static final Pattern AS_NUMBER = Pattern.compile("(\\d{1,18})|(\\d{1,5})\\.(\\d{1,5})");

    // A decoder prints the form first. Before a "*" or an XXC, "rtc" is the family of an Extra RTC membership.
    private static final Pattern LEADING_FORM =
            Pattern.compile("^(?:extra-rtc (?=extra-rtc default|[^ :]+ (?:origin |[*x]))"
                    + "|rtc (?=rtc default|(?:origin [^ :]+ )?(?!x|origin |default$)[a-f]*[g-z]))");

    private MembershipParser() {}

    static Membership parse(String text, OptionalLong defaultOriginAs) {
        List<Membership> all = parseRange(text, defaultOriginAs);
        if (all.size() > 1) {
            throw invalid(text, "this range is " + all.size() + " memberships; one is needed here");
        }
        return all.get(0);
    }

    static List<Membership> parseRange(String text, OptionalLong defaultOriginAs) {
        String normalized = LEADING_FORM
                .matcher(text.strip().toLowerCase(Locale.ROOT).replaceAll("\\s+", " "))
                .replaceFirst("");
        for (Form form : Form.values()) {
            if (normalized.equals(form + " default")) {
                return List.of(Membership.defaultOf(form));
            }
        }
        Matcher parts = PARTS.matcher(normalized);
        if (!parts.matches() || parts.group("community").equals("default")) {
            throw invalid(text, "the default is written \"rtc default\" or \"extra-rtc default\"");
        }
        Form form = parts.group("family") == null ? Form.RTC : Form.EXTRA_RTC;
        List<Prefix> communities = communities(text, form, parts.group("community"));
        long originAs = parts.group("origin") == null
                ? impliedOrigin(text, form, defaultOriginAs)
                : asNumber(text, parts.group("origin"));
        List<Membership> all = communities.stream()
                .map(community -> form == Form.RTC
                        ? Membership.rtc(originAs, community)
                        : Membership.extraRtc(Family.parse(parts.group("family")), originAs, community))
                .toList();
        return parts.group("length") == null ? all : List.of(cut(text, all, parts.group("length")));
    }

    private static List<Prefix> communities(String text, Form form, String community) {
        // Only targets match in RTC, so "every target" is the same as the origin AS alone.
        if (community.equals("*") || (form == Form.RTC && community.equals("target:*"))) {
            return List.of(Prefix.EMPTY);
        }
        CommunityRange range = CommunityRange.parse(community);
        if (range.kind() == CommunityKind.IPV6) {
            throw invalid(text, "no membership can name a 20-octet community; Extra RTC has xtarget:ipv6");
        }
        if (form == Form.RTC && range.kind() == CommunityKind.EXTRA) {
            throw invalid(text, "an Extra RTC membership starts with its family, as in \"vpnv4 " + text.strip() + '"');
        }
        if (form == Form.EXTRA_RTC && range.kind() == CommunityKind.EXTENDED) {
            throw invalid(
                    text, "an RTC membership names no family; drop it, or name an XXC such as xtarget:as:65000:1");
        }
        return range.prefixes().stream().map(CommunityPrefix::bits).toList();
    }

    private static long impliedOrigin(String text, Form form, OptionalLong defaultOriginAs) {
        if (form == Form.EXTRA_RTC && defaultOriginAs.isEmpty()) {
            throw invalid(text, "the origin AS is missing; write \"origin AS\" after the family");
        }
        return defaultOriginAs.orElse(0);
    }

    private static long asNumber(String text, String origin) {
        Matcher number = AS_NUMBER.matcher(origin);
        if (number.matches() && number.group(1) != null) {
            return Long.parseLong(origin);
        }
        if (number.matches() && Long.parseLong(number.group(3)) <= 0xFFFF) {
            return (Long.parseLong(number.group(2)) << 16) | Long.parseLong(number.group(3));
        }
        throw invalid(text, "the origin AS is 0 to 4294967295, not \"" + origin + '"');
    }

    private static Membership cut(String text, List<Membership> given, String digits) {
        Membership whole = given.get(0);
        Form form = whole.form();
        int length = Integer.parseInt(digits);
        if (given.size() > 1 || whole.length() < form.maxLength()) {
            throw invalid(text, "give a length or else a * or a range, not both");
        }
        if (!form.allowsLength(length)) {
            throw invalid(
                    text,
                    "the length counts the bits of the whole " + form + " NLRI, and is 0 or " + form.minLength()
                            + " to " + form.maxLength() + ", not " + length);
        }
        return Membership.of(form, whole.nlri().truncate(length));
    }

    private static IllegalArgumentException invalid(String text, String reason) {
        return new IllegalArgumentException('"' + text.strip() + "\": " + reason);
    }
}

package io.xrtc.core;

import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.trie.Prefix;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code FORM default} and {@code [FAMILY] [origin AS] COMMUNITY[/LENGTH]}. */
final class MembershipParser {
    // A first word is the family only if another word follows: "rt 65000:1" has none.
    private static final Pattern PARTS = Pattern.compile(
            "(?:(?<family>[a-z][a-z0-9-]*|\\d+/\\d+) (?=[a-z*]))?"
                    + "(?:origin (?<origin>[^ :]+) (?!:))?"
                    + "(?<community>.*?)(?: ?/ ?(?<length>\\d{1,9}))?",
            Pattern.DOTALL);
    private static final Pattern AS_NUMBER = Pattern.compile("(\\d{1,18})|(\\d{1,5})\\.(\\d{1,5})");

    private MembershipParser() {}

    static Membership parse(String text, OptionalLong defaultOriginAs) {
        String tidy = text.strip().toLowerCase(Locale.ROOT).replaceAll("\\s+", " ");
        for (Form form : Form.values()) {
            if (tidy.equals(form + " default")) {
                return Membership.defaultOf(form);
            }
        }
        Matcher parts = PARTS.matcher(tidy);
        if (!parts.matches() || parts.group("community").equals("default")) {
            throw refusal(text, "the default is written \"rtc default\" or \"extra-rtc default\"");
        }
        Form form = parts.group("family") == null ? Form.RTC : Form.EXTRA_RTC;
        Prefix community = community(text, form, parts.group("community"));
        long originAs = parts.group("origin") == null
                ? impliedOrigin(text, form, defaultOriginAs)
                : asNumber(text, parts.group("origin"));
        Membership whole = form == Form.RTC
                ? Membership.rtc(originAs, community)
                : Membership.extraRtc(Family.parse(parts.group("family")), originAs, community);
        return cut(text, whole, parts.group("length"));
    }

    private static Prefix community(String text, Form form, String community) {
        // Only targets match in RTC, so "every target" is what the bare origin asks for.
        if (community.equals("*") || (form == Form.RTC && community.equals("target:*"))) {
            return Prefix.EMPTY;
        }
        CommunityPrefix prefix = CommunityPrefix.parse(community);
        if (prefix.kind() == CommunityKind.IPV6) {
            throw refusal(text, "no membership can name a 20-octet community; Extra RTC has xtarget:ipv6");
        }
        if (form == Form.RTC && prefix.kind() == CommunityKind.EXTRA) {
            throw refusal(text, "an Extra RTC membership starts with its family, as in \"vpnv4 " + text.strip() + '"');
        }
        if (form == Form.EXTRA_RTC && prefix.kind() == CommunityKind.EXTENDED) {
            throw refusal(
                    text, "an RTC membership names no family; drop it, or name an XXC such as xtarget:as:65000:1");
        }
        return prefix.bits();
    }

    private static long impliedOrigin(String text, Form form, OptionalLong defaultOriginAs) {
        if (form == Form.EXTRA_RTC && defaultOriginAs.isEmpty()) {
            throw refusal(text, "the origin AS is missing; write \"origin AS\" after the family");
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
        throw refusal(text, "the origin AS is 0 to 4294967295, not \"" + origin + '"');
    }

    private static Membership cut(String text, Membership whole, @Nullable String digits) {
        if (digits == null) {
            return whole;
        }
        Form form = whole.form();
        int length = Integer.parseInt(digits);
        if (whole.length() < form.maxLength()) {
            throw refusal(text, "give either a * or a length, not both");
        }
        if (!form.allowsLength(length)) {
            throw refusal(
                    text,
                    "the length counts the bits of the whole " + form + " NLRI, and is 0 or " + form.minLength()
                            + " to " + form.maxLength() + ", not " + length);
        }
        return Membership.of(form, whole.nlri().truncate(length));
    }

    private static IllegalArgumentException refusal(String text, String reason) {
        return new IllegalArgumentException('"' + text.strip() + "\": " + reason);
    }
}

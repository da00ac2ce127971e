package io.xrtc.core.community;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns what people type into a row of {@link CommunityLayouts} and its tokens: {@code NAME:FIELD...[@T][/LENGTH]}. */
final class CommunityParser {
    private static final Pattern PARTS = Pattern.compile("(?<body>[^@/]*)(?:@(?<t>[^@/]*))?(?:/(?<length>[^@/]*))?");
    private static final Pattern COLON_OUTSIDE_BRACKETS = Pattern.compile(":(?![^\\[]*])");
    private static final Pattern RAW = Pattern.compile(
            "0x\\p{XDigit}+(:\\p{XDigit}+){3,}|0x\\p{XDigit}+|\\p{XDigit}{16,}|\\p{XDigit}{2}(:\\p{XDigit}{2}){7,}");
    private static final int LONGEST_TEXT = 300;
    private static final Map<String, String> ALIASES = Map.of(
            "rt", "target",
            "route-target", "target",
            "soo", "origin",
            "ro", "origin",
            "route-origin", "origin",
            "site-of-origin", "origin",
            "rt-derived", "derived",
            "es-import", "target:es-import",
            "es-import-target", "target:es-import",
            "transport-target", "target:transport");

    private CommunityParser() {}

    static Community whole(String text) {
        return withTextInErrors(text, () -> {
            List<CommunityPrefix> prefixes = read(text, false);
            CommunityPrefix prefix = prefixes.get(0);
            if (prefixes.size() > 1 || !prefix.isWhole()) {
                throw new IllegalArgumentException("this is a range; one whole community is needed here");
            }
            return prefix.first();
        });
    }

    static CommunityPrefix prefix(String text) {
        return withTextInErrors(text, () -> {
            List<CommunityPrefix> prefixes = read(text, false);
            if (prefixes.size() > 1) {
                throw new IllegalArgumentException(
                        "this range is " + prefixes.size() + " prefixes; one is needed here");
            }
            return prefixes.get(0);
        });
    }

    static CommunityRange range(String text) {
        return withTextInErrors(text, () -> new CommunityRange(read(text, true)));
    }

    private static <T> T withTextInErrors(String text, Supplier<T> parser) {
        if (text.length() > LONGEST_TEXT) {
            throw new IllegalArgumentException(
                    "a community has at most " + LONGEST_TEXT + " characters, not " + text.length());
        }
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException('"' + text.strip() + "\": " + e.getMessage(), e);
        }
    }

    private static List<CommunityPrefix> read(String text, boolean membershipLengths) {
        String normalized = text.strip()
                .toLowerCase(Locale.ROOT)
                .replaceAll("^\\(\\s*(.*?)\\s*\\)$", "$1") // BIRD writes (rt, 65000, 1).
                .replace(',', ':')
                .replace('\u2013', '-') // A word processor sets a range with an en dash.
                .replaceAll("\\s+-\\s+", "-")
                .replaceAll("\\s*([:@/])\\s*", "$1")
                .replaceAll("\\s+", ":");
        Matcher parts = PARTS.matcher(normalized);
        if (!parts.matches() || parts.group("body").isEmpty()) {
            throw new IllegalArgumentException("a community looks like target:65000:1 or xtarget:as:65000:1");
        }
        String body = parts.group("body");
        List<CommunityPrefix> prefixes = RAW.matcher(body).matches() ? List.of(raw(body)) : named(body);
        if (parts.group("t") != null) {
            Transitivity transitivity = Transitivity.parse(parts.group("t"));
            prefixes = prefixes.stream()
                    .map(each -> each.withTransitivity(transitivity))
                    .toList();
        }
        return parts.group("length") == null
                ? prefixes
                : List.of(cut(prefixes, parts.group("length"), membershipLengths));
    }

    private static CommunityPrefix raw(String body) {
        String digits = body.replaceAll("^0x|:", "");
        for (CommunityKind kind : CommunityKind.values()) {
            if (digits.length() == 2 * kind.octets()) {
                return CommunityPrefix.of(kind.read(HexFormat.of().parseHex(digits)));
            }
        }
        throw new IllegalArgumentException("a community in hex has 16, 40 or 48 digits, not " + digits.length());
    }

    private static List<CommunityPrefix> named(String body) {
        List<String> tokens = tokens(body);
        String name = tokens.get(0);
        List<String> rest = tokens.subList(1, tokens.size());
        String next = rest.isEmpty() ? "" : rest.get(0);
        Optional<CommunityLayout> qualified = CommunityLayouts.find(name + ":" + next);
        if (qualified.isPresent()) {
            return qualified.get().parse(rest.subList(1, rest.size()));
        }
        return CommunityLayouts.find(name)
                .or(() -> impliedBy(next.replaceFirst("(?<=.)-.*", "")).stream()
                        .flatMap(format -> CommunityLayouts.find(name + ":" + format).stream())
                        .findFirst())
                .orElseThrow(() -> unknown(name, next))
                .parse(rest);
    }

    private static List<String> tokens(String body) {
        List<String> tokens = new ArrayList<>(List.of(COLON_OUTSIDE_BRACKETS.split(body, -1)));
        if (body.contains("::") && !body.contains("[")) {
            throw new IllegalArgumentException(
                    "\"::\" is ambiguous; an IPv6 address goes in brackets, as in target:[2001:db8::1]:7");
        }
        String first = tokens.get(0);
        if (first.matches("[\\d\\[].*")) {
            tokens.add(0, "target");
        } else if (ALIASES.containsKey(first)) {
            tokens.remove(0);
            tokens.addAll(0, List.of(ALIASES.get(first).split(":", -1)));
        }
        return tokens;
    }

    /** Returns the formats that the text of a Global Administrator can be in, the likeliest first. */
    private static List<String> impliedBy(String administrator) {
        if (administrator.startsWith("[")) {
            return List.of("ipv6");
        }
        if (!administrator.matches("-?\\d.*")) {
            return List.of();
        }
        if (administrator.indexOf('.') != administrator.lastIndexOf('.')) {
            return List.of("ipv4");
        }
        boolean twoOctets = administrator.matches("0x\\p{XDigit}{1,4}")
                || (administrator.matches("\\d+") && new BigInteger(administrator).bitLength() <= 16);
        return List.of(twoOctets ? "as2" : "as4", "as");
    }

    private static IllegalArgumentException unknown(String name, String next) {
        List<String> formats = CommunityLayouts.ALL.stream()
                .map(CommunityLayout::name)
                .filter(each -> each.startsWith(name + ":"))
                .map(each -> each.substring(name.length() + 1))
                .toList();
        if (!formats.isEmpty()) {
            String fault = next.equals("*") ? "\"*\" is ambiguous here; " : "";
            return new IllegalArgumentException(
                    fault + "after \"" + name + ":\" comes an administrator, or one of " + formats);
        }
        List<String> names = CommunityLayouts.ALL.stream()
                .map(row -> row.name().replaceFirst(":.*", ""))
                .distinct()
                .toList();
        return new IllegalArgumentException("unknown community type \"" + name + "\"; use one of " + names);
    }

    private static CommunityPrefix cut(List<CommunityPrefix> given, String digits, boolean membershipLengths) {
        CommunityPrefix whole = given.get(0);
        if (given.size() > 1 || !whole.isWhole()) {
            throw new IllegalArgumentException("give a length or else a * or a range, not both");
        }
        int length = length(whole.kind(), digits, membershipLengths);
        CommunityPrefix prefix = new CommunityPrefix(whole.kind(), whole.bits().truncate(length));
        if (!CommunityPrefix.of(prefix.first()).equals(whole)) {
            throw new IllegalArgumentException("bits are set past the length; did you mean "
                    + (membershipLengths ? CommunityRange.of(prefix) : prefix) + "?");
        }
        return prefix;
    }

    /** Returns a length in bits of the community. One that is too great for that can only count a membership's. */
    private static int length(CommunityKind kind, String digits, boolean membershipLengths) {
        int limit = kind.bits();
        int offset = membershipLengths ? kind.offsetInMembership() : 0;
        if (!digits.matches("\\d{1,3}") || Integer.parseInt(digits) > limit + offset) {
            throw new IllegalArgumentException("the length counts the community's bits, 0 to " + limit
                    + (offset == 0 ? "" : ", or a membership's, up to " + (limit + offset)) + ", not " + digits);
        }
        int length = Integer.parseInt(digits);
        return length > limit ? length - offset : length;
    }
}

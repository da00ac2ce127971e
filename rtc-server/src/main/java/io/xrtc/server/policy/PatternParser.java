package io.xrtc.server.policy;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.CommunityRange;
import io.xrtc.core.community.Xxc;
import io.xrtc.server.policy.CommunityPattern.NamedSet;
import io.xrtc.server.policy.CommunityPattern.NumberRange;
import io.xrtc.server.text.MembershipText;
import io.xrtc.trie.Prefix;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads patterns. It knows the RFC 1997 and Large Communities itself, and leaves the rest to the core's parser. */
final class PatternParser {
    static final NumericFormat STANDARD = new NumericFormat("community:", 2, 16, "community:65000:1");
    static final NumericFormat LARGE = new NumericFormat("large:", 3, 32, "large:65000:1:2");

    private static final Pattern RANGE =
            Pattern.compile("(?<leading>(?:\\d+:){0,3})(?<low>\\d+)-(?<high>\\d+)(?<star>:\\*)?");

    /** A community that is a name and then some numbers of one width. */
    record NumericFormat(String name, int fields, int width, String example) {
        int bits() {
            return fields * width;
        }

        String print(Prefix prefix) {
            boolean endsWithAField = prefix.length() % width == 0;
            StringJoiner text = new StringJoiner(":", name, endsWithAField ? "" : "/" + prefix.length());
            fieldsOf(prefix).stream()
                    .limit(endsWithAField ? prefix.length() / width : fields)
                    .forEach(field -> text.add(field.toString()));
            return (endsWithAField && prefix.length() < bits() ? text.add("*") : text).toString();
        }

        /** Prints {@code LOW-HIGH} in place of a length. */
        String printRange(Prefix prefix) {
            if (prefix.length() % width == 0) {
                return print(prefix);
            }
            int index = prefix.length() / width;
            List<Long> values = fieldsOf(prefix);
            long count = 1L << (width - prefix.length() % width);
            return new NumberRange(this, values.subList(0, index), values.get(index), values.get(index) + count - 1)
                    .toString();
        }

        List<Long> fieldsOf(Prefix prefix) {
            return IntStream.range(0, fields)
                    .mapToObj(i -> (prefix.word(i * width / 64) << (i * width % 64)) >>> (64 - width))
                    .toList();
        }

        long field(String text, String digits) {
            return number(text, "each field", digits, (1L << width) - 1);
        }
    }

    private PatternParser() {}

    static CommunityPattern pattern(String text) {
        String normalized = text.strip()
                .toLowerCase(Locale.ROOT)
                .replace('\u2013', '-')
                .replaceAll("\\s*([:/-])\\s*", "$1")
                .replaceAll("\\s+", ":");
        for (NamedSet set : NamedSet.values()) {
            if (normalized.equals(set.toString()) || normalized.equals(set + ":*")) {
                return set;
            }
        }
        String spelled = StandardCommunity.named(normalized.replace('_', '-'))
                .map(code -> STANDARD.name + (code >>> 16) + ":" + (code & 0xFFFF))
                .orElse(normalized);
        if (spelled.startsWith(STANDARD.name)) {
            return spelled.contains("-")
                    ? range(spelled, STANDARD)
                    : new CommunityPattern.Standard(bits(spelled, STANDARD));
        }
        if (spelled.startsWith(LARGE.name)) {
            return spelled.contains("-") ? range(spelled, LARGE) : new CommunityPattern.Large(bits(spelled, LARGE));
        }
        if (normalized.matches("\\d+:\\d+:\\d+")) {
            throw invalid(text, "a Large Community starts with its name; write \"" + LARGE.name + normalized + '"');
        }
        return MembershipText.communityOrMembership(
                text, 0, PatternParser::extended, memberships -> targetsOf(text, memberships));
    }

    /** The origin of an RTC membership takes no part in matching. Extra RTC's family and origin do. */
    private static CommunityPattern targetsOf(String text, List<Membership> memberships) {
        Membership first = memberships.get(0);
        if (first.isDefault()) {
            throw invalid(text, "this membership names no community; a rule without match applies to every route");
        }
        if (first.form() == Form.EXTRA_RTC) {
            throw invalid(
                    text,
                    "a rule cannot match a family or an origin AS; for the XXCs alone, write \""
                            + MembershipText.range(memberships).toString().replaceFirst(".*/0$", "xxc:*") + '"');
        }
        return first.length() == Form.RTC.minLength()
                ? NamedSet.TARGETS
                : new CommunityPattern.Extended(MembershipText.range(memberships), Optional.empty());
    }

    private static CommunityPattern extended(String text) {
        CommunityRange range = CommunityRange.parse(text);
        return new CommunityPattern.Extended(
                range,
                text.contains("@") && range.prefixes().get(0).first() instanceof Xxc xxc
                        ? Optional.of(xxc.transitivity())
                        : Optional.empty());
    }

    static RouteCommunities whole(String text) {
        CommunityPattern pattern = pattern(text);
        if (pattern instanceof CommunityPattern.Extended extended
                && extended.range().prefixes().size() == 1
                && extended.range().prefixes().get(0).isWhole()) {
            return new RouteCommunities(
                    Communities.of(extended.range().prefixes().get(0).first()), List.of(), List.of());
        }
        if (pattern instanceof CommunityPattern.Standard standard
                && standard.bits().length() == STANDARD.bits()) {
            return new RouteCommunities(
                    Communities.NONE,
                    List.of(ByteBuffer.wrap(standard.bits().toBytes()).getInt()),
                    List.of());
        }
        if (pattern instanceof CommunityPattern.Large large && large.bits().length() == LARGE.bits()) {
            ByteBuffer octets = ByteBuffer.wrap(large.bits().toBytes());
            return new RouteCommunities(
                    Communities.NONE,
                    List.of(),
                    List.of(new LargeCommunity(octets.getInt(), octets.getInt(), octets.getInt())));
        }
        throw invalid(text, "this is a range; one whole community is needed here");
    }

    private static NumberRange range(String text, NumericFormat format) {
        Matcher parts = RANGE.matcher(text.substring(format.name.length()));
        List<Long> leading = !parts.matches() || parts.group("leading").isEmpty()
                ? List.of()
                : Stream.of(parts.group("leading").split(":"))
                        .map(field -> format.field(text, field))
                        .toList();
        int after = format.fields - leading.size() - 1;
        if (!parts.matches() || after < 0 || (after > 0) != (parts.group("star") != null)) {
            throw invalid(text, "a range is in the last field, as in " + format.example + "-9, or has a * after it");
        }
        long low = format.field(text, parts.group("low"));
        long high = format.field(text, parts.group("high"));
        if (low > high) {
            throw invalid(text, "a range is LOW-HIGH with both ends in full, but " + low + " is above " + high);
        }
        return new NumberRange(format, leading, low, high);
    }

    private static Prefix bits(String text, NumericFormat format) {
        String[] parts = text.substring(format.name.length()).split("/", 2);
        List<String> fields = List.of(parts[0].split(":", -1));
        boolean range = fields.get(fields.size() - 1).equals("*");
        if (range ? fields.size() > format.fields || parts.length > 1 : fields.size() != format.fields) {
            throw invalid(text, "write it like " + format.example + ", with a * for the last fields or with a /LENGTH");
        }
        ByteBuffer octets = ByteBuffer.allocate(format.bits() / 8);
        for (String field : range ? fields.subList(0, fields.size() - 1) : fields) {
            long value = format.field(text, field);
            for (int shift = format.width - 8; shift >= 0; shift -= 8) {
                octets.put((byte) (value >>> shift));
            }
        }
        int length =
                parts.length > 1 ? (int) number(text, "the length", parts[1], format.bits()) : octets.position() * 8;
        Prefix bits = Prefix.of(octets.array(), length);
        if (!Prefix.of(bits.word(0), bits.word(1), 0, 0, format.bits())
                .equals(Prefix.of(octets.array(), format.bits()))) {
            throw invalid(text, "bits are set past the length; did you mean " + format.printRange(bits) + "?");
        }
        return bits;
    }

    private static long number(String text, String what, String digits, long limit) {
        if (!digits.matches("\\d{1,18}") || Long.parseLong(digits) > limit) {
            throw invalid(text, what + " is 0 to " + limit + ", not \"" + digits + '"');
        }
        return Long.parseLong(digits);
    }

    private static IllegalArgumentException invalid(String text, String reason) {
        return new IllegalArgumentException('"' + text.strip() + "\": " + reason);
    }
}

package io.xrtc.server.policy;

import io.xrtc.core.community.Communities;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.Xxc;
import io.xrtc.server.policy.CommunityPattern.Group;
import io.xrtc.trie.Prefix;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;

/** Reads patterns. It knows the RFC 1997 and Large Communities itself, and leaves the rest to the core's parser. */
final class PatternParser {
    static final Shape STANDARD = new Shape("community:", 2, 16, "community:65000:1");
    static final Shape LARGE = new Shape("large:", 3, 32, "large:65000:1:2");

    /** A community that is a name and then some numbers of one width. */
    record Shape(String name, int fields, int width, String example) {
        int bits() {
            return fields * width;
        }

        String print(Prefix prefix) {
            boolean endsWithAField = prefix.length() % width == 0;
            StringJoiner text = new StringJoiner(":", name, endsWithAField ? "" : "/" + prefix.length());
            for (int start = 0; start < (endsWithAField ? prefix.length() : bits()); start += width) {
                text.add(Long.toString((prefix.word(start / 64) << (start % 64)) >>> (64 - width)));
            }
            return (endsWithAField && prefix.length() < bits() ? text.add("*") : text).toString();
        }
    }

    private PatternParser() {}

    static CommunityPattern pattern(String text) {
        String tidy = text.strip()
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\s*([:/])\\s*", "$1")
                .replaceAll("\\s+", ":");
        for (Group group : Group.values()) {
            if (tidy.equals(group.toString()) || tidy.equals(group + ":*")) {
                return group;
            }
        }
        String spelled = StandardCommunity.named(tidy.replace('_', '-'))
                .map(code -> STANDARD.name + (code >>> 16) + ":" + (code & 0xFFFF))
                .orElse(tidy);
        if (spelled.startsWith(STANDARD.name)) {
            return new CommunityPattern.Standard(bits(spelled, STANDARD));
        }
        if (spelled.startsWith(LARGE.name)) {
            return new CommunityPattern.Large(bits(spelled, LARGE));
        }
        CommunityPrefix prefix = CommunityPrefix.parse(text);
        return new CommunityPattern.Extended(
                prefix,
                text.contains("@") && prefix.first() instanceof Xxc xxc
                        ? Optional.of(xxc.transitivity())
                        : Optional.empty());
    }

    static Tags whole(String text) {
        CommunityPattern pattern = pattern(text);
        if (pattern instanceof CommunityPattern.Extended extended
                && extended.prefix().isWhole()) {
            return new Tags(Communities.of(extended.prefix().first()), List.of(), List.of());
        }
        if (pattern instanceof CommunityPattern.Standard standard
                && standard.bits().length() == STANDARD.bits()) {
            return new Tags(
                    Communities.NONE,
                    List.of(ByteBuffer.wrap(standard.bits().toBytes()).getInt()),
                    List.of());
        }
        if (pattern instanceof CommunityPattern.Large large && large.bits().length() == LARGE.bits()) {
            ByteBuffer octets = ByteBuffer.wrap(large.bits().toBytes());
            return new Tags(
                    Communities.NONE,
                    List.of(),
                    List.of(new LargeCommunity(octets.getInt(), octets.getInt(), octets.getInt())));
        }
        throw refusal(text, "this is a range; one whole community is needed here");
    }

    private static Prefix bits(String text, Shape shape) {
        String[] parts = text.substring(shape.name.length()).split("/", 2);
        List<String> fields = List.of(parts[0].split(":", -1));
        boolean range = fields.get(fields.size() - 1).equals("*");
        if (range ? fields.size() > shape.fields || parts.length > 1 : fields.size() != shape.fields) {
            throw refusal(text, "write it like " + shape.example + ", with a * for the last fields or with a /LENGTH");
        }
        ByteBuffer octets = ByteBuffer.allocate(shape.bits() / 8);
        for (String field : range ? fields.subList(0, fields.size() - 1) : fields) {
            long value = number(text, "each field", field, (1L << shape.width) - 1);
            for (int shift = shape.width - 8; shift >= 0; shift -= 8) {
                octets.put((byte) (value >>> shift));
            }
        }
        int length =
                parts.length > 1 ? (int) number(text, "the length", parts[1], shape.bits()) : octets.position() * 8;
        Prefix bits = Prefix.of(octets.array(), length);
        if (!Prefix.of(bits.word(0), bits.word(1), 0, 0, shape.bits())
                .equals(Prefix.of(octets.array(), shape.bits()))) {
            throw refusal(text, "bits are set past the length");
        }
        return bits;
    }

    private static long number(String text, String what, String digits, long limit) {
        if (!digits.matches("\\d{1,18}") || Long.parseLong(digits) > limit) {
            throw refusal(text, what + " is 0 to " + limit + ", not \"" + digits + '"');
        }
        return Long.parseLong(digits);
    }

    private static IllegalArgumentException refusal(String text, String reason) {
        return new IllegalArgumentException('"' + text.strip() + "\": " + reason);
    }
}

package io.xrtc.server.config;

import io.xrtc.core.Membership;
import io.xrtc.server.text.MembershipWarnings;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tomlj.TomlArray;

/** The value of a key, and its line. Each reader accepts every spelling that is unambiguous. */
record ConfigValue(ConfigDocument document, String key, Object raw, int line) {
    private static final Pattern AS_NUMBER = Pattern.compile("(?:as ?)?(?:(\\d{1,5})\\.)?(\\d{1,10})");
    private static final long MAX_ASN = 0xFFFF_FFFFL;
    private static final long AS_TRANS = 23_456;

    ConfigException error(String problem) {
        return document.error(line, problem);
    }

    void warn(String warning) {
        document.warn(line, key + ": " + warning);
    }

    /** Returns the text exactly as given. */
    String text() {
        if (raw instanceof String text) {
            return text;
        }
        throw error(key + " takes text in quotes");
    }

    /** Reads text with a parser that throws {@link IllegalArgumentException}. */
    <T> T parsed(Function<String, T> parser) {
        try {
            return parser.apply(text());
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    /** Reads text, and adds the warnings that it causes. */
    <T> T parsed(Function<String, T> parser, Function<String, List<String>> warnings) {
        T value = parsed(parser);
        parsed(warnings).forEach(this::warn);
        return value;
    }

    /** Reads memberships, of which a range stands for several, and warns of each doubtful one. */
    List<Membership> memberships(long originAs) {
        return items().stream()
                .flatMap(item -> {
                    List<Membership> range =
                            item.parsed(text -> Membership.parseRange(text, originAs), MembershipWarnings::of);
                    document.chargeItems(range.size() - 1);
                    return range.stream();
                })
                .toList();
    }

    boolean is(String word) {
        return word().equals(word);
    }

    boolean flag() {
        if (is("true") || is("false")) {
            return is("true");
        }
        throw error(key + " is true or false, not " + quoted());
    }

    long number(long min, long max) {
        if (word().matches("\\d{1,30}")) {
            var number = new BigInteger(word());
            if (number.bitLength() < Long.SIZE && number.longValue() >= min && number.longValue() <= max) {
                return number.longValue();
            }
        }
        throw error(key + " is a whole number from " + min + " to " + max + ", not " + quoted());
    }

    Duration seconds(long min, long max) {
        return Duration.ofSeconds(number(min, max));
    }

    /** Reads an AS number, plain or dotted (RFC 5396). */
    long asn() {
        var parts = AS_NUMBER.matcher(word());
        long asn = 0;
        if (parts.matches()) {
            long low = Long.parseLong(parts.group(2));
            boolean dotted = parts.group(1) != null;
            asn = !dotted ? low : low > 0xFFFF ? 0 : (Long.parseLong(parts.group(1)) << 16) + low;
        }
        if (asn < 1 || asn > MAX_ASN) {
            throw error("an AS number is 1 to " + MAX_ASN + ", or 0.1 to 65535.65535, not " + quoted());
        }
        if (asn == AS_TRANS) {
            throw error("AS " + AS_TRANS + " only stands in for a 4-octet AS (RFC 6793); give that AS itself");
        }
        return asn;
    }

    /** Reads a constant by its name, in which a hyphen stands for an underscore. */
    <E extends Enum<E>> E choice(Class<E> choices) {
        E[] constants = choices.getEnumConstants();
        List<String> names = Arrays.stream(constants).map(ConfigSummary::word).toList();
        if (!names.contains(word())) {
            throw error("unknown " + key + " " + quoted() + "; " + Spelling.hint(word(), names));
        }
        return constants[names.indexOf(word())];
    }

    /** Returns the items of a list. Any other value is a list of one. */
    List<ConfigValue> items() {
        if (raw instanceof TomlArray list) {
            document.chargeItems(list.size());
            return IntStream.range(0, list.size())
                    .mapToObj(
                            i -> new ConfigValue(document, key, list.get(i), document.lineOf(list.inputPositionOf(i))))
                    .toList();
        }
        return List.of(this);
    }

    <T> List<T> list(Function<String, T> parser) {
        return items().stream().map(item -> item.parsed(parser)).toList();
    }

    private boolean isPlain() {
        return raw instanceof String || raw instanceof Number || raw instanceof Boolean;
    }

    /** Returns the value as names are compared: in lower case, with no space around it. */
    String word() {
        return isPlain() ? raw.toString().strip().toLowerCase(Locale.ROOT) : "";
    }

    private String quoted() {
        return isPlain() ? "\"" + raw + "\"" : "a list, a table or a date";
    }
}

package io.xrtc.core.community;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One field of a community's value, and how it is written.
 *
 * @param name what an error message calls it
 * @param bits its width
 * @param notation how it is written
 * @param words names for some of its values
 */
record Field(String name, int bits, Notation notation, Map<Integer, String> words) {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,60}|0x\\p{XDigit}{1,60}");
    private static final Pattern AS_DOT = Pattern.compile("\\d+\\.\\d+");

    enum Notation {
        /** In decimal, or in hex beyond 64 bits. */
        NUMBER,
        HEX,
        AS,
        /** A four-octet AS, with an L where the number alone would be read as a two-octet one. */
        MARKED_AS,
        IPV4,
        IPV6,
        /** Pairs of hex digits with colons between, as for a MAC address. */
        OCTETS,
        /** Not written, since it is zero. */
        ZERO
    }

    Field(String name, int bits, Notation notation) {
        this(name, bits, notation, Map.of());
    }

    static Field number(String name, int bits) {
        return new Field(name, bits, Notation.NUMBER);
    }

    static Field hex(String name, int bits) {
        return new Field(name, bits, Notation.HEX);
    }

    static Field named(String name, int bits, Map<Integer, String> words) {
        return new Field(name, bits, Notation.NUMBER, words);
    }

    static Field zero(int bits) {
        return new Field("reserved field", bits, Notation.ZERO);
    }

    boolean isWritten() {
        return notation != Notation.ZERO;
    }

    /** Returns how a usage line shows this field. */
    String placeholder() {
        String placeholder = name.toUpperCase(Locale.ROOT).replace(' ', '-');
        return notation == Notation.IPV6 ? "[" + placeholder + "]" : placeholder;
    }

    String print(BigInteger value) {
        return switch (notation) {
            case NUMBER -> value.bitLength() > 64 ? "0x" + value.toString(16) : wordOrDecimal(value);
            case HEX -> "0x" + Addresses.hex(value, bits, "");
            case AS, ZERO -> value.toString();
            case MARKED_AS -> value + (value.bitLength() <= 16 ? "L" : "");
            case IPV4 -> Addresses.ipv4(value);
            case IPV6 -> "[" + Addresses.ipv6(value) + "]";
            case OCTETS -> Addresses.hex(value, bits, ":");
        };
    }

    /** Prints both ends without colons and without names, which may have hyphens of their own. */
    String printRange(BigInteger low, BigInteger high) {
        Field plain = new Field(name, bits, notation == Notation.OCTETS ? Notation.HEX : notation);
        return plain.print(low) + "-" + plain.print(high);
    }

    /** Tells whether a token is {@code LOW-HIGH}. Hyphens also occur in names, and between the octets of a MAC. */
    boolean isRange(String token) {
        return notation == Notation.OCTETS
                ? token.startsWith("0x") && token.contains("-0x")
                : token.indexOf('-') > 0 && !Character.isLetter(token.charAt(0));
    }

    /** Reads a value that is one token. */
    BigInteger value(String token) {
        return take(new ArrayList<>(List.of(token)));
    }

    /** Takes this field's tokens, which are in lower case, from the front of the list. */
    BigInteger take(List<String> tokens) {
        String token = tokens.remove(0);
        return switch (notation) {
            case NUMBER, HEX, ZERO -> wordOrNumber(token);
            case AS, MARKED_AS -> asNumber(token);
            case IPV4 -> Addresses.parseIpv4(token);
            case IPV6 -> Addresses.parseIpv6(token);
            case OCTETS -> octets(token, tokens);
        };
    }

    /** Returns the value if it fits. */
    BigInteger check(BigInteger value) {
        if (value.signum() < 0 || value.bitLength() > bits) {
            throw refusal(value.toString());
        }
        return value;
    }

    private String wordOrDecimal(BigInteger value) {
        return words.isEmpty() ? value.toString() : words.getOrDefault(value.intValue(), value.toString());
    }

    private BigInteger wordOrNumber(String token) {
        for (var word : words.entrySet()) {
            if (word.getValue().equals(token)) {
                return BigInteger.valueOf(word.getKey());
            }
        }
        if (!NUMBER.matcher(token).matches()) {
            throw refusal('"' + token + '"');
        }
        return check(token.startsWith("0x") ? new BigInteger(token.substring(2), 16) : new BigInteger(token));
    }

    private BigInteger asNumber(String token) {
        String digits = bits == 32 && token.endsWith("l") ? token.substring(0, token.length() - 1) : token;
        if (!AS_DOT.matcher(digits).matches()) {
            return wordOrNumber(digits);
        }
        Field half = number("half of a dotted AS number", 16);
        int dot = digits.indexOf('.');
        return check(half.wordOrNumber(digits.substring(0, dot))
                .shiftLeft(16)
                .or(half.wordOrNumber(digits.substring(dot + 1))));
    }

    private BigInteger octets(String first, List<String> rest) {
        StringBuilder digits = new StringBuilder(first.replaceAll("^0x|[.-]", ""));
        while (first.length() == 2
                && digits.length() < bits / 4
                && !rest.isEmpty()
                && rest.get(0).length() == 2) {
            digits.append(rest.remove(0));
        }
        if (!digits.toString().matches("\\p{XDigit}{" + bits / 4 + "}")) {
            throw new IllegalArgumentException("the " + name + " is " + bits / 8 + " octets of two hex digits each");
        }
        return new BigInteger(digits.toString(), 16);
    }

    private IllegalArgumentException refusal(String given) {
        String limit = bits > 64
                ? "2^" + bits + "-1"
                : BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE).toString();
        String names = words.values().stream().sorted().map(word -> word + ", ").collect(Collectors.joining());
        return new IllegalArgumentException(
                "the " + name + " is " + (names.isEmpty() ? "" : names + "or ") + "0 to " + limit + ", not " + given);
    }
}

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
 * @param valueNames names for some of its values
 */
record CommunityField(String name, int bits, Notation notation, Map<Integer, String> valueNames) {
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

    CommunityField(String name, int bits, Notation notation) {
        this(name, bits, notation, Map.of());
    }

    static CommunityField number(String name, int bits) {
        return new CommunityField(name, bits, Notation.NUMBER);
    }

    static CommunityField hex(String name, int bits) {
        return new CommunityField(name, bits, Notation.HEX);
    }

    static CommunityField named(String name, int bits, Map<Integer, String> valueNames) {
        return new CommunityField(name, bits, Notation.NUMBER, valueNames);
    }

    static CommunityField zero(int bits) {
        return new CommunityField("reserved field", bits, Notation.ZERO);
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
            case NUMBER -> value.bitLength() > 64 ? "0x" + value.toString(16) : nameOrDecimal(value);
            case HEX -> "0x" + AddressText.hex(value, bits, "");
            case AS, ZERO -> value.toString();
            case MARKED_AS -> value + (value.bitLength() <= 16 ? "L" : "");
            case IPV4 -> AddressText.ipv4(value);
            case IPV6 -> "[" + AddressText.ipv6(value) + "]";
            case OCTETS -> AddressText.hex(value, bits, ":");
        };
    }

    /** Prints both ends without colons and without names, which may have hyphens of their own. */
    String printRange(BigInteger low, BigInteger high) {
        CommunityField plain = new CommunityField(name, bits, notation == Notation.OCTETS ? Notation.HEX : notation);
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
            case NUMBER, HEX, ZERO -> nameOrNumber(token);
            case AS, MARKED_AS -> asNumber(token);
            case IPV4 -> AddressText.parseIpv4(token);
            case IPV6 -> AddressText.parseIpv6(token);
            case OCTETS -> octets(token, tokens);
        };
    }

    /** Returns the value if it fits. */
    BigInteger check(BigInteger value) {
        if (value.signum() < 0 || value.bitLength() > bits) {
            throw outOfRange(value.toString());
        }
        return value;
    }

    private String nameOrDecimal(BigInteger value) {
        return valueNames.isEmpty() ? value.toString() : valueNames.getOrDefault(value.intValue(), value.toString());
    }

    private BigInteger nameOrNumber(String token) {
        for (var valueName : valueNames.entrySet()) {
            if (valueName.getValue().equals(token)) {
                return BigInteger.valueOf(valueName.getKey());
            }
        }
        if (!NUMBER.matcher(token).matches()) {
            throw outOfRange('"' + token + '"');
        }
        return check(token.startsWith("0x") ? new BigInteger(token.substring(2), 16) : new BigInteger(token));
    }

    private BigInteger asNumber(String token) {
        String digits = bits == 32 && token.endsWith("l") ? token.substring(0, token.length() - 1) : token;
        if (!AS_DOT.matcher(digits).matches()) {
            return nameOrNumber(digits);
        }
        CommunityField half = number("half of a dotted AS number", 16);
        int dot = digits.indexOf('.');
        return check(half.nameOrNumber(digits.substring(0, dot))
                .shiftLeft(16)
                .or(half.nameOrNumber(digits.substring(dot + 1))));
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

    private IllegalArgumentException outOfRange(String given) {
        String limit = bits > 64
                ? "2^" + bits + "-1"
                : BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE).toString();
        String names = valueNames.values().stream()
                .sorted()
                .map(valueName -> valueName + ", ")
                .collect(Collectors.joining());
        return new IllegalArgumentException(
                "the " + name + " is " + (names.isEmpty() ? "" : names + "or ") + "0 to " + limit + ", not " + given);
    }
}

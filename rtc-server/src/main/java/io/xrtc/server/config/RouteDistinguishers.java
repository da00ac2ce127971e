package io.xrtc.server.config;

import io.xrtc.server.policy.RdRange;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Route Distinguishers as text (RFC 4364 4.2). Bad text is an {@link IllegalArgumentException}. */
public final class RouteDistinguishers {
    /** The expression for one RD, whose groups {@link #of} reads. */
    public static final String SYNTAX = "(?:(?:(?<asn>\\d{1,10})(?<wide>[lL])?|(?<address>\\d{1,3}(?:\\.\\d{1,3}){3}))"
            + ":(?<number>\\d{1,10})|0x(?<hex>\\p{XDigit}{16}))";

    private static final Pattern ONE = Pattern.compile(SYNTAX);
    private static final Pattern RANGE = Pattern.compile("([^:]+:)(?:\\*|(\\d+)-(\\d+))");

    private RouteDistinguishers() {}

    /** Returns the eight octets of the RD that {@link #SYNTAX} has matched. */
    public static long of(Matcher match) {
        if (match.group("hex") != null) {
            return HexFormat.fromHexDigitsToLong(match.group("hex"));
        }
        long number = Long.parseLong(match.group("number"));
        long administrator = match.group("asn") == null
                ? Integer.toUnsignedLong(
                        ByteBuffer.wrap(Addresses.parse(match.group("address")).getAddress())
                                .getInt())
                : Long.parseLong(match.group("asn"));
        boolean narrow = match.group("asn") != null && match.group("wide") == null && administrator <= 0xFFFF;
        if (administrator > 0xFFFF_FFFFL || number > (narrow ? 0xFFFF_FFFFL : 0xFFFF)) {
            throw new IllegalArgumentException("the two parts of an RD have 6 octets between them");
        }
        long type = match.group("asn") == null ? 1 : 2;
        return narrow ? (administrator << 32) | number : (type << 48) | (administrator << 16) | number;
    }

    /** Reads one RD, or several with {@code LOW-HIGH} or {@code *} for the number. */
    public static RdRange range(String text) {
        Matcher range = RANGE.matcher(text.strip());
        if (!range.matches()) {
            long only = parse(text.strip(), text);
            return new RdRange(only, only);
        }
        String administrator = range.group(1);
        if (range.group(2) == null) {
            long first = parse(administrator + 0, text);
            return new RdRange(first, first | RdRange.maxNumber(first));
        }
        long first = parse(administrator + range.group(2), text);
        long last = parse(administrator + range.group(3), text);
        if (first > last) {
            throw new IllegalArgumentException(
                    "a range starts with its lower number; write \"" + new RdRange(last, first) + "\"");
        }
        return new RdRange(first, last);
    }

    private static long parse(String one, String text) {
        Matcher match = ONE.matcher(one);
        if (!match.matches()) {
            throw new IllegalArgumentException(
                    "\"" + text + "\" is no RD; write one such as 65000:1, 65000:100-199 or 192.0.2.1:*");
        }
        return of(match);
    }
}

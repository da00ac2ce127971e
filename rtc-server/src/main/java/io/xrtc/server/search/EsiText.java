package io.xrtc.server.search;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an Ethernet Segment Identifier (RFC 7432 section 5), as {@link FieldText} reads the other fields. */
final class EsiText {
    private static final int LENGTH = 10;

    private static final Set<String> ZERO = Set.of("single-homed", "esi-0");
    private static final Pattern WHOLE = Pattern.compile("(?:0x)?(?:\\p{XDigit}{2}[:.-]?){9}\\p{XDigit}{2}");
    private static final Pattern DIGITS = Pattern.compile("\\p{XDigit}{1,20}");

    /** GoBGP names the type, by these words in the order of their numbers, and then each field of the value. */
    private static final List<String> TYPES = List.of("arbitrary", "lacp", "mstp", "mac", "routerid", "as");

    private static final Pattern IN_WORDS =
            Pattern.compile("esi_([a-z]+) \\| (?:[a-z ]+ )?([0-9a-f:.]+)(?:, [a-z ]+ (\\d+))?");

    private EsiText() {}

    static List<byte[]> whole(String text) {
        if (ZERO.contains(text)) {
            return List.of(new byte[LENGTH]);
        }
        Matcher words = IN_WORDS.matcher(text);
        if (words.matches()) {
            return inWords(TYPES.indexOf(words.group(1)), words.group(2), String.valueOf(words.group(3)));
        }
        return WHOLE.matcher(text).matches() ? FieldText.octets(text.replaceAll("\\W", "")) : List.of();
    }

    /** Also takes hex that lacks its leading zeros. */
    static List<byte[]> abbreviated(String text) {
        return whole(DIGITS.matcher(text).matches() ? "0".repeat(2 * LENGTH - text.length()) + text : text);
    }

    private static List<byte[]> inWords(int type, String first, String second) {
        return switch (type) {
            case 0 -> WHOLE.matcher("00:" + first).matches() ? whole("00:" + first) : List.of();
            case 1, 2 -> join(type, FieldText.mac(first), FieldText.number(second, 2));
            case 3 -> join(type, FieldText.mac(first), FieldText.number(second, 3));
            case 4 -> join(type, FieldText.address(first), FieldText.number(second, 4));
            case 5 -> join(type, FieldText.number(first, 4), FieldText.number(second, 4));
            default -> List.of();
        };
    }

    private static List<byte[]> join(int type, List<byte[]> first, List<byte[]> second) {
        if (first.isEmpty() || second.isEmpty() || first.get(0).length + second.get(0).length >= LENGTH) {
            return List.of();
        }
        return List.of(ByteBuffer.allocate(LENGTH)
                .put((byte) type)
                .put(first.get(0))
                .put(second.get(0))
                .array());
    }
}

package io.xrtc.server.decode.hex;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Hex and nothing else: in one piece, or in groups with spaces, colons, dashes or commas between, each with or without
 * 0x.
 */
final class PlainHex {
    private static final Pattern GROUP = Pattern.compile("[^\\s:,-]+");
    private static final Pattern DIGITS = Pattern.compile("(0[xX])?(\\p{XDigit}*+)");
    private static final int LONGEST_QUOTE = 40;

    /** What {@code od -An} prints for a run of equal lines: the first, and a star. */
    private static final Pattern REPEATED_LINE = Pattern.compile("(?m)^(.++)\\R\\h*+\\*\\h*+$");

    /** Enough lines of 16 octets to fill a message of the usual size. */
    private static final int MAX_REPEATS = 256;

    private PlainHex() {}

    static boolean hasOnlyHex(String text) {
        return GROUP.matcher(text)
                .results()
                .allMatch(group -> DIGITS.matcher(group.group()).matches());
    }

    static boolean hasRepeats(String text) {
        Matcher repeated = REPEATED_LINE.matcher(text);
        return repeated.find() && hasOnlyHex(repeated.replaceAll("$1"));
    }

    /** Without offsets, only the length of its message tells for how many lines a star stands. */
    static byte[] readRepeating(String text) {
        Matcher repeated = REPEATED_LINE.matcher(text);
        if (repeated.results().count() == 1) {
            for (int lines = 2; lines <= MAX_REPEATS; lines++) {
                byte[] octets = readWords(repeated.replaceFirst("$1\n".repeat(lines)));
                if (Messages.areWhole(octets)) {
                    return octets;
                }
            }
        }
        throw new IllegalArgumentException("a * stands for lines that no offset counts, so dump them all with -v");
    }

    /** Reads the octets, and sets right the little-endian words that {@code od -An -x} prints for messages. */
    static byte[] readWords(String text) {
        byte[] octets = parse(text);
        Matcher first = GROUP.matcher(text);
        int size = first.find() ? first.group().length() / 2 : 0;
        if ((size != 2 && size != 4) || octets.length % size != 0 || !Messages.startsWithMarker(octets, 0)) {
            return octets;
        }
        byte[] swapped = Words.swapped(octets, size);
        boolean uniform =
                first.reset().results().allMatch(group -> group.group().length() == 2 * size);
        return uniform && Messages.areWhole(swapped) && Messages.evidence(swapped) > Messages.evidence(octets)
                ? Messages.withoutPadding(swapped)
                : octets;
    }

    /**
     * Returns the octets.
     *
     * @throws IllegalArgumentException if a group is not hex, or has an odd number of digits
     */
    static byte[] parse(String text) {
        var octets = new ByteArrayOutputStream();
        for (Matcher groups = GROUP.matcher(text); groups.find(); ) {
            Matcher group = DIGITS.matcher(groups.group());
            if (!group.matches()) {
                throw refusal(groups, "is not hex");
            }
            String digits = group.group(2);
            if (digits.length() == 1 && group.group(1) != null) {
                digits = "0" + digits;
            }
            if (digits.length() % 2 != 0) {
                throw refusal(groups, "has an odd number of hex digits");
            }
            octets.writeBytes(HexFormat.of().parseHex(digits));
        }
        return octets.toByteArray();
    }

    static String quote(String text) {
        return '"' + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + '"';
    }

    private static IllegalArgumentException refusal(Matcher groups, String fault) {
        return new IllegalArgumentException(
                quote(groups.group()) + " at character " + (groups.start() + 1) + " " + fault);
    }
}

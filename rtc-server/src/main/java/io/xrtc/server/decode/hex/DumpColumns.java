package io.xrtc.server.decode.hex;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One line of a dump, after its offset: groups of digits, and then perhaps the same octets as text.
 *
 * @param octets in the order of their digits
 * @param wordSize the octets in the first group
 * @param rest what follows the groups
 * @param restIsText whether that is a column of text, by what it spells or by how it is set off
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record DumpColumns(byte[] octets, int wordSize, String rest, boolean restIsText) {
    /** Old tcpdump and Windows tools put a dash in the middle of a line. */
    private static final Pattern GROUP = Pattern.compile("\\G(\\s*+(?:- )?+)(\\p{XDigit}++)(?:-|(?=\\s|$))");

    private static final Pattern OCTAL_WORDS = Pattern.compile("(?:\\s++[01][0-7]{5})++\\s*");

    /** A cell of {@code od -b} or {@code od -c}. */
    private static final Pattern CELL = Pattern.compile("\\G(?: ([0-3][0-7]{2})|  \\\\([0abtnvfr])|   ([ -~]))");

    private static final String ESCAPES = "0......abtnvfr";

    /** No tool prints more in a line, and the search for the text is quadratic in it. */
    private static final int MAX_TEXT = 256;

    /**
     * Reads groups in hex.
     *
     * @param textExpected whether other lines have a column of text, so that one space is enough to set it off
     */
    static DumpColumns inHex(String line, boolean textExpected) {
        var octets = new ByteArrayOutputStream();
        int width = 0;
        int usualGap = 0;
        int end = 0;
        for (Matcher group = GROUP.matcher(line); group.find(); end = group.end()) {
            int digits = group.group(2).length();
            int gap = group.group(1).length();
            boolean setOff = textExpected || gap > Math.max(1, usualGap);
            boolean afterLastWord = width > 0 && (digits > width || 2 * octets.size() % width != 0);
            if (digits % 2 != 0 || afterLastWord || (width > 0 && setOff && spells(line, end, octets))) {
                break;
            }
            usualGap = usualGap == 0 && width > 0 ? gap : usualGap;
            width = width == 0 ? digits : width;
            octets.writeBytes(HexFormat.of().parseHex(group.group(2)));
        }
        String rest = line.substring(end).stripTrailing();
        boolean text = !rest.isEmpty() && (spells(line, end, octets) || rest.matches("(\\s\\s|\\s*[|>]).*"));
        return new DumpColumns(octets.toByteArray(), width / 2, rest.strip(), text);
    }

    /** Reads what od prints by default, or with -b or -c. There are no octets if the line is none of these. */
    static DumpColumns inOctal(String line) {
        var octets = new ByteArrayOutputStream();
        if (OCTAL_WORDS.matcher(line).matches()) {
            for (String digits : line.strip().split("\\s+", -1)) {
                int word = Integer.parseInt(digits, 8);
                octets.write(word >>> 8);
                octets.write(word);
            }
            return new DumpColumns(octets.toByteArray(), 2, "", false);
        }
        int end = 0;
        for (Matcher cell = CELL.matcher(line); cell.find(); end = cell.end()) {
            if (cell.group(1) != null) {
                octets.write(Integer.parseInt(cell.group(1), 8));
            } else {
                octets.write(
                        cell.group(2) != null
                                ? ESCAPES.indexOf(cell.group(2))
                                : cell.group(3).charAt(0));
            }
        }
        return new DumpColumns(line.substring(end).isBlank() ? octets.toByteArray() : new byte[0], 1, "", false);
    }

    boolean isReadable() {
        return octets.length > 0 && (rest.isEmpty() || restIsText);
    }

    /** Tools differ in how they show the other octets, and in the order within a word, but not in letters and digits. */
    private static boolean spells(String line, int from, ByteArrayOutputStream data) {
        if (data.size() > MAX_TEXT || line.length() - from > 2 * MAX_TEXT) {
            return false;
        }
        String text = line.substring(from).strip();
        byte[] octets = data.toByteArray();
        int[] visible = IntStream.range(0, octets.length)
                .map(i -> octets[i])
                .filter(octet -> octet != ' ')
                .toArray();
        return text.length() >= visible.length
                && Arrays.equals(lettersAndDigits(text.chars()), lettersAndDigits(IntStream.of(visible)));
    }

    private static int[] lettersAndDigits(IntStream characters) {
        return characters
                .filter(each -> each > 0 && each < 0x80 && Character.isLetterOrDigit(each))
                .sorted()
                .toArray();
    }
}

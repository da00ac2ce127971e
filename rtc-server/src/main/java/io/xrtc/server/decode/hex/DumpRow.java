package io.xrtc.server.decode.hex;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A line that starts with what may be an offset.
 *
 * @param number that of the line, from 1
 * @param indent the blanks before the offset, by which Wireshark tells the two directions of a stream
 * @param offset its digits, whose radix only the next rows can show
 * @param marked whether it has a colon after it
 * @param body all after the offset
 */
record DumpRow(int number, int indent, String offset, boolean marked, String body) {
    private static final Pattern AT_START = Pattern.compile("(\\s*+)(?:0x)?(\\p{XDigit}{4,16}+)(:?)(?=\\s|$)");

    /** After the time and the names that a log puts first. */
    private static final Pattern IN_LOG =
            Pattern.compile("\\s(?:0x)?(\\p{XDigit}{4,16}+):(?=\\s++(?:\\p{XDigit}{2})++(?:\\s|$))");

    static Optional<DumpRow> of(int number, String line) {
        Matcher start = AT_START.matcher(line);
        if (start.lookingAt()) {
            boolean marked = !start.group(3).isEmpty();
            var row = new DumpRow(number, start.end(1), start.group(2), marked, line.substring(start.end()));
            if (row.body.isBlank() || row.columns(false).octets().length > 0) {
                return Optional.of(row);
            }
        }
        Matcher later = IN_LOG.matcher(line);
        if (later.find()) {
            return Optional.of(new DumpRow(number, 0, later.group(1), true, line.substring(later.end())));
        }
        // Seven digits are the offset of od or hexdump, whatever follows.
        return start.lookingAt()
                        && start.group(2).length() == 7
                        && start.group(3).isEmpty()
                ? Optional.of(new DumpRow(number, start.end(1), start.group(2), false, line.substring(start.end())))
                : Optional.empty();
    }

    DumpColumns columns(boolean textExpected) {
        if (isOfOd()) {
            DumpColumns octal = DumpColumns.inOctal(body);
            if (octal.octets().length > 0 && !body.isBlank()) {
                return octal;
            }
        }
        return DumpColumns.inHex(body, textExpected);
    }

    /** od and hexdump have offsets of six or seven digits, with no colon. Their words are little-endian. */
    boolean isOfOd() {
        return !marked && (offset.length() == 6 || offset.length() == 7);
    }

    boolean isAtZero() {
        return offset.chars().allMatch(digit -> digit == '0');
    }

    boolean looksLike(DumpRow other) {
        return offset.length() == other.offset.length() && marked == other.marked;
    }

    /** Returns the offset, or -1 if it is no number in this radix. */
    long position(int radix) {
        try {
            return Long.parseLong(offset, radix);
        } catch (NumberFormatException e) {
            return -1;
        }
    }

    IllegalArgumentException refusal(String cause) {
        return new IllegalArgumentException("line " + number + " of the hex dump " + cause);
    }
}

package io.xrtc.server.decode;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hex as people paste it: plain, or in groups with spaces, colons or commas between, each with or without 0x. */
public final class Hex {
    private static final Pattern GROUP = Pattern.compile("[^\\s:,]+");
    private static final Pattern DIGITS = Pattern.compile("(0[xX])?(\\p{XDigit}*+)");
    private static final int LONGEST_QUOTE = 40;

    private Hex() {}

    /**
     * Returns the octets.
     *
     * @throws IllegalArgumentException if a group is not hex, or has an odd number of digits
     */
    public static byte[] parse(String text) {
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

    private static IllegalArgumentException refusal(Matcher groups, String fault) {
        String group = groups.group();
        String quote = group.length() > LONGEST_QUOTE ? group.substring(0, LONGEST_QUOTE) + "..." : group;
        return new IllegalArgumentException('"' + quote + "\" at character " + (groups.start() + 1) + " " + fault);
    }
}

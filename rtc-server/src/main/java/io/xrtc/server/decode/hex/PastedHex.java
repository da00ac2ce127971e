package io.xrtc.server.decode.hex;

import java.util.List;
import java.util.regex.Pattern;

/** Finds out in which form a text holds octets, and reads them. */
public final class PastedHex {
    static final String FORMS = "give plain hex such as \"ffff ffff 0013 04\", a dump by xxd, hexdump, od, tshark -x or"
            + " tcpdump -x, or a log that has a whole BGP message in hex";

    /** What mail, chat and Markdown put around a paste. */
    private static final Pattern QUOTING = Pattern.compile("(?m)\\A\uFEFF|^[> ]*>|^```.*$");

    private static final Pattern NO_BREAK_SPACE = Pattern.compile("[\u00A0\u202F]");

    private PastedHex() {}

    /**
     * Returns at least one block.
     *
     * @throws IllegalArgumentException with the place and the cause, and the forms that can be read
     */
    public static List<HexBlock> read(String pasted) {
        String text =
                QUOTING.matcher(NO_BREAK_SPACE.matcher(pasted).replaceAll(" ")).replaceAll("");
        try {
            return blocks(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage() + "; " + FORMS, e);
        }
    }

    private static List<HexBlock> blocks(String text) {
        boolean plain = PlainHex.hasOnlyHex(text);
        List<HexBlock> blocks = OffsetDump.read(text, plain);
        if (blocks.isEmpty() && PlainHex.hasRepeats(text)) {
            return List.of(new HexBlock(PlainHex.readRepeating(text)));
        }
        if (blocks.isEmpty() && !plain) {
            blocks = SourceLiteral.read(text);
        }
        if (blocks.isEmpty() && !plain) {
            blocks = RouterLog.read(text);
        }
        return blocks.isEmpty() ? List.of(new HexBlock(PlainHex.readWords(text))) : blocks;
    }
}

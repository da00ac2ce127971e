package io.xrtc.server.log;

import java.util.HexFormat;

/** Makes text from a peer or a file safe to show. */
public final class Printable {
    private Printable() {}

    /** Escapes, as JSON would, each character that could start a line, control a terminal or reorder what it shows. */
    public static String of(String text) {
        var safe = new StringBuilder(text.length());
        text.codePoints().forEach(each -> {
            if (each == '\n') {
                safe.append("\\n");
            } else if (isInvisible(each)) {
                for (char unit : Character.toChars(each)) {
                    safe.append("\\u").append(HexFormat.of().toHexDigits(unit));
                }
            } else {
                safe.appendCodePoint(each);
            }
        });
        return safe.toString();
    }

    private static boolean isInvisible(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> true;
            default -> false;
        };
    }
}

package io.xrtc.server.decode.hex;

import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Octets as Wireshark and {@code xxd -i} copy them for a program: arrays, a string with escapes, or Base64. */
final class SourceLiteral {
    private static final Pattern COMMENT = Pattern.compile("/\\*.{0,200}?\\*/|//.*");

    /** Following a stream, Wireshark gives an array for each segment, named after its sender. */
    private static final Pattern ARRAY = Pattern.compile("(?:(peer\\d)_\\d+\\[] = )?\\{(\\s*+0[xX][^{}]*+)}");

    private static final Pattern STRING_START = Pattern.compile("\\s*+(?:b?([\"'])|(?=\\\\x))");
    private static final Pattern CHARACTER = Pattern.compile(
            "\\\\x(\\p{XDigit}{2})|\\\\([0-3]?[0-7]{1,2})|\\\\([abtnvfr])|\\\\([\\\\\"'?])|([ -\\[\\]-~])");

    private static final String CONTROLS = ".......abtnvfr";
    private static final String MARKER_IN_BASE64 = "/".repeat(21);

    private SourceLiteral() {}

    /** Returns no blocks if the text is none of these. */
    static List<HexBlock> read(String text) {
        if (text.strip().startsWith(MARKER_IN_BASE64)) {
            return List.of(new HexBlock(base64(text)));
        }
        Matcher start = STRING_START.matcher(text);
        if (start.lookingAt() && text.contains("\\x")) {
            return List.of(new HexBlock(string(text.strip(), start.group(1) == null ? "" : start.group(1))));
        }
        Map<Object, ByteArrayOutputStream> arrays = new LinkedHashMap<>();
        for (Matcher array = ARRAY.matcher(COMMENT.matcher(text).replaceAll("")); array.find(); ) {
            Object name = array.group(1) == null ? arrays.size() : array.group(1);
            arrays.computeIfAbsent(name, absent -> new ByteArrayOutputStream())
                    .writeBytes(PlainHex.parse(array.group(2)));
        }
        return arrays.values().stream()
                .map(octets -> new HexBlock(octets.toByteArray()))
                .toList();
    }

    private static byte[] base64(String text) {
        try {
            return Base64.getDecoder().decode(text.replaceAll("\\s", ""));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the input starts as Base64, and is none (" + e.getMessage() + ")", e);
        }
    }

    private static byte[] string(String text, String quote) {
        // The quotes at both ends, and those that join one line's literal to the next.
        String body = text.replaceAll("\\Ab?" + quote + "|" + quote + ";?\\z", "")
                .replaceAll(quote + " ?\\\\?\\R\\s*+" + quote, "");
        var octets = new ByteArrayOutputStream();
        Matcher next = CHARACTER.matcher(body);
        for (int at = 0; at < body.length(); at = next.end()) {
            if (!next.region(at, body.length()).lookingAt() || (quote.isEmpty() && next.group(1) == null)) {
                throw new IllegalArgumentException(PlainHex.quote(body.substring(at)) + " is no escape of a string");
            }
            octets.write(octet(next));
        }
        return octets.toByteArray();
    }

    private static int octet(Matcher character) {
        if (character.group(1) != null) {
            return Integer.parseInt(character.group(1), 16);
        }
        if (character.group(2) != null) {
            return Integer.parseInt(character.group(2), 8);
        }
        char last = character.group().charAt(character.group().length() - 1);
        return character.group(3) != null ? CONTROLS.indexOf(last) : last;
    }
}

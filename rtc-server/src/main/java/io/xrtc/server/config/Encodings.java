package io.xrtc.server.config;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;

/** Turns a file into text, however its editor saved it. A legacy code page would be a guess, and is refused. */
final class Encodings {
    private Encodings() {}

    static String decode(String file, byte[] octets) {
        Charset charset = charsetOf(octets);
        CharBuffer text = CharBuffer.allocate(octets.length);
        boolean failed =
                charset.newDecoder().decode(ByteBuffer.wrap(octets), text, true).isError();
        text.flip();
        if (failed) {
            int line = 1 + (int) text.chars().filter(each -> each == '\n').count();
            throw new ConfigException(file, line, "this line is not valid " + charset + "; save the file as UTF-8");
        }
        return text.toString();
    }

    /** TOML starts with an ASCII character, so the place of its zero octets tells as much as a byte-order mark. */
    private static Charset charsetOf(byte[] octets) {
        int start = octets.length < Integer.BYTES ? -1 : ByteBuffer.wrap(octets).getInt();
        if (start == 0xFEFF || start >>> 8 == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (start == 0xFFFE_0000 || start << 8 == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (start >>> 16 == 0xFEFF || start >>> 24 == 0) {
            return UTF_16BE;
        }
        return start >>> 16 == 0xFFFE || (start & 0x00FF_0000) == 0 ? UTF_16LE : UTF_8;
    }
}

package io.xrtc.server.config;

import static io.xrtc.server.config.ParseAllowance.BYTES_PER_CHARACTER;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a config from TOML. */
public final class ConfigFile {
    private static final int MAX_MEBIBYTES = 16;

    private ConfigFile() {}

    /**
     * Reads a file in UTF-8 or UTF-16, with any kind of line end.
     *
     * @throws ConfigException if it cannot be read, or is no valid config
     */
    public static Config read(Path file) {
        return read(file, Long.MAX_VALUE);
    }

    /** The same, and it refuses a file whose reading would take more than so many bytes of memory. */
    public static Config read(Path file, long spareBytes) {
        return parse(file.toString(), text(file, spareBytes), spareBytes);
    }

    /**
     * Returns the text that {@link #read} would parse.
     *
     * @throws ConfigException if the file cannot be read
     */
    public static String text(Path file) {
        return text(file, Long.MAX_VALUE);
    }

    private static String text(Path file, long spareBytes) {
        String name = file.toString();
        try (InputStream in = Files.newInputStream(file)) {
            byte[] octets = in.readNBytes((int) Math.min(MAX_MEBIBYTES << 20, spareBytes / BYTES_PER_CHARACTER + 1));
            new ParseAllowance(name, spareBytes).charge((long) octets.length * BYTES_PER_CHARACTER);
            if (in.read() >= 0) {
                throw new ConfigException(
                        name, "a config has at most " + MAX_MEBIBYTES + " MiB; is this the right file?");
            }
            return decode(name, octets);
        } catch (NoSuchFileException e) {
            throw new ConfigException(name, "no such file");
        } catch (AccessDeniedException e) {
            throw new ConfigException(name, "cannot be read: permission denied");
        } catch (IOException e) {
            throw new ConfigException(name, "cannot be read: " + e.getMessage());
        }
    }

    /**
     * Reads text. That takes much memory, so calls are serialized.
     *
     * @param name what errors call the text
     * @throws ConfigException if it is no valid config
     */
    public static Config parse(String name, String text) {
        return parse(name, text, Long.MAX_VALUE);
    }

    /** The same, and it refuses text whose reading would take more than so many bytes of memory. */
    public static synchronized Config parse(String name, String text, long spareBytes) {
        var document = new ConfigDocument(name, text, new ParseAllowance(name, spareBytes));
        Config config = ConfigParser.read(document.root());
        document.rejectUnknownKeys();
        return config;
    }

    /** Decodes UTF-8, UTF-16 or UTF-32. A legacy code page would be a guess, and is an error. */
    private static String decode(String file, byte[] octets) {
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

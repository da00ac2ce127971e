package io.xrtc.server.config;

import java.io.IOException;
import java.io.InputStream;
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
        return parse(file.toString(), text(file));
    }

    /**
     * Returns the text that {@link #read} would parse.
     *
     * @throws ConfigException if the file cannot be read
     */
    public static String text(Path file) {
        String name = file.toString();
        try (InputStream in = Files.newInputStream(file)) {
            byte[] octets = in.readNBytes(MAX_MEBIBYTES << 20);
            if (in.read() >= 0) {
                throw new ConfigException(
                        name, "a config has at most " + MAX_MEBIBYTES + " MiB; is this the right file?");
            }
            return Encodings.decode(name, octets);
        } catch (NoSuchFileException e) {
            throw new ConfigException(name, "no such file");
        } catch (AccessDeniedException e) {
            throw new ConfigException(name, "cannot be read: permission denied");
        } catch (IOException e) {
            throw new ConfigException(name, "cannot be read: " + e.getMessage());
        }
    }

    /**
     * Reads text. That takes much memory, so callers take turns.
     *
     * @param name what errors call the text
     * @throws ConfigException if it is no valid config
     */
    public static synchronized Config parse(String name, String text) {
        var document = new Document(name, text);
        Config config = TopLevelKeys.read(document.root());
        document.refuseUnknownKeys();
        return config;
    }
}

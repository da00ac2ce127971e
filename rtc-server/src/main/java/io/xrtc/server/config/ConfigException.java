package io.xrtc.server.config;

/** A config that cannot be used. The message is one line: the file, the line in it, the cause and the fix. */
public final class ConfigException extends RuntimeException {
    private static final long serialVersionUID = 1;

    ConfigException(String file, String problem) {
        super(file + ": " + problem);
    }

    ConfigException(String file, int line, String problem) {
        this(file + ":" + line, problem);
    }
}

package io.xrtc.server.log;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.slf4j.event.Level;

/** How an event becomes a line. */
public enum LogFormat {
    TEXT,
    JSON;

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    String line(Instant time, Level level, String source, String message) {
        String name = level.name();
        return switch (this) {
            case TEXT -> TIME.format(time) + " " + name + " ".repeat(6 - name.length()) + Printable.of(message);
            case JSON ->
                "{\"time\":" + quoted(TIME.format(time)) + ",\"level\":" + quoted(name.toLowerCase(Locale.ROOT))
                        + ",\"source\":" + quoted(source) + ",\"message\":" + quoted(message) + "}";
        };
    }

    private static String quoted(String text) {
        return '"' + Printable.of(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }
}

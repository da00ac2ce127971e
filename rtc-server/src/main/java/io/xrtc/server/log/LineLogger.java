package io.xrtc.server.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/** Writes the events of one class. Those of a library are logged only from warnings up. */
final class LineLogger extends LegacyAbstractLogger {
    private static final long serialVersionUID = 1;
    private static final int FRAMES = 4;
    private static final int CAUSES = 4;

    private final boolean ours;

    LineLogger(String name) {
        this.name = name;
        this.ours = name.startsWith("io.xrtc.");
    }

    @Override
    protected void handleNormalizedLoggingCall(
            Level level,
            @Nullable Marker marker,
            String pattern,
            Object @Nullable [] arguments,
            @Nullable Throwable fault) {
        String message = MessageFormatter.basicArrayFormat(pattern, arguments) + (fault == null ? "" : describe(fault));
        String source = name.substring(name.lastIndexOf('.') + 1);
        String line = LogProvider.format().line(Instant.now(), level, source, message) + "\n";
        // One write, so that lines from several threads never mix.
        System.err.writeBytes(line.getBytes(UTF_8));
    }

    /** Gives enough for a bug report, and still one line. */
    private static String describe(Throwable fault) {
        var text = new StringBuilder(": ").append(fault);
        Throwable root = fault;
        for (int i = 0; i < CAUSES && root.getCause() != null; i++) {
            root = root.getCause();
            text.append(", from ").append(root);
        }
        return text
                + Arrays.stream(root.getStackTrace())
                        .limit(FRAMES)
                        .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                        .collect(Collectors.joining(" < ", " (", ")"));
    }

    private boolean isEnabled(Level level) {
        return level.toInt() >= LogProvider.threshold().toInt() && (ours || level.toInt() >= Level.WARN.toInt());
    }

    @Override
    public boolean isTraceEnabled() {
        return isEnabled(Level.TRACE);
    }

    @Override
    public boolean isDebugEnabled() {
        return isEnabled(Level.DEBUG);
    }

    @Override
    public boolean isInfoEnabled() {
        return isEnabled(Level.INFO);
    }

    @Override
    public boolean isWarnEnabled() {
        return isEnabled(Level.WARN);
    }

    @Override
    public boolean isErrorEnabled() {
        return isEnabled(Level.ERROR);
    }

    @Override
    protected @Nullable String getFullyQualifiedCallerName() {
        return null;
    }
}

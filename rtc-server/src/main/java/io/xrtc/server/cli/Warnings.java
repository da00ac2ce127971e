package io.xrtc.server.cli;

import io.xrtc.server.log.Printable;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.Function;

/** Warnings go to standard error, after the answer, so that a long answer does not push them off the screen. */
final class Warnings {
    private Warnings() {}

    /** Prints those of a config, which start with their file and line. */
    static void ofConfig(PrintWriter out, PrintWriter err, List<String> warnings) {
        out.flush();
        warnings.forEach(warning -> err.println(Printable.of(warning)));
    }

    /** Prints those of an argument that the server has taken. */
    static void ofArgument(ApiOptions options, String argument, Function<String, List<String>> doubts) {
        options.out().flush();
        try {
            doubts.apply(argument).forEach(doubt -> options.err().println("rtc: warning: " + Printable.of(doubt)));
        } catch (IllegalArgumentException otherForm) {
            // The server takes more forms than the one that has doubts, such as a whole membership for a community.
        }
    }
}

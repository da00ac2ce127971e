package io.xrtc.server.cli;

import io.xrtc.server.api.RecordWriter;
import io.xrtc.server.log.Printable;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The {@code --json} option, and a command's output. Warnings go to standard error after the answer, so that a long
 * answer does not push them off the screen.
 */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
class OutputOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    boolean json() {
        return json;
    }

    CommandSpec command() {
        return spec;
    }

    PrintWriter out() {
        return spec.commandLine().getOut();
    }

    PrintWriter err() {
        return spec.commandLine().getErr();
    }

    /** Prints an answer as JSON, or else as text. */
    <T> void print(T answer, BiConsumer<PrintWriter, T> asText) {
        if (json) {
            out().println(RecordWriter.json(answer));
        } else {
            asText.accept(out(), answer);
        }
    }

    /** Prints a list in the same way, with a sentence in place of an empty table. */
    <T> void print(List<T> list, String ifEmpty, BiConsumer<PrintWriter, List<T>> asTable) {
        print(list, list.isEmpty() ? (out, none) -> out.println(Printable.of(ifEmpty)) : asTable);
    }

    /** Prints the warnings of a config, which start with their file and line. The JSON has them in a field instead. */
    void warn(List<String> warnings) {
        if (!json) {
            out().flush();
            warnings.forEach(warning -> err().println(Printable.of(warning)));
        }
    }

    /** Prints the warnings that a check finds in an argument which the server has accepted. */
    void warn(String argument, Function<String, List<String>> check) {
        out().flush();
        try {
            check.apply(argument).forEach(warning -> err().println("rtc: warning: " + Printable.of(warning)));
        } catch (IllegalArgumentException otherForm) {
            // The server accepts more forms than the check can parse, such as a whole membership for a community.
        }
    }
}

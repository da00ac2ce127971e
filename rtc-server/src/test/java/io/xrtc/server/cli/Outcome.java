package io.xrtc.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** A command that was run in this process. */
public record Outcome(int status, String out, String err) {
    public static Outcome of(String... arguments) {
        var out = new StringWriter();
        var err = new StringWriter();
        int status = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
        return new Outcome(status, out.toString(), err.toString());
    }

    /** Returns the lines of its output, with one space between their columns, if it succeeded. */
    public List<String> lines() {
        assertThat(status).as(err).isZero();
        return out.lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
    }
}

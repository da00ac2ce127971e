package io.xrtc.server.cli.print;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintWriter;

/** Output that a person is looking at. Only this gets colour. */
public final class Terminal extends PrintWriter {
    public Terminal(OutputStream out) {
        super(out, false, UTF_8);
    }
}

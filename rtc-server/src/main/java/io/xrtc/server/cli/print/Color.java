package io.xrtc.server.cli.print;

import java.io.PrintWriter;

/** The colours. None says anything that the words do not. */
enum Color {
    PLAIN(""),
    HEADING("1"),
    GOOD("32"),
    DOUBTFUL("33"),
    BAD("31");

    /** Text, and how to colour it. */
    record Mark(Color ink, String text) {}

    private final String code;

    Color(String code) {
        this.code = code;
    }

    Mark on(String text) {
        return new Mark(this, text);
    }

    /** Returns text that is safe to print as it is to be written to that output. */
    String paint(PrintWriter out, String printable) {
        return out instanceof Terminal && this != PLAIN ? "\033[" + code + "m" + printable + "\033[0m" : printable;
    }
}

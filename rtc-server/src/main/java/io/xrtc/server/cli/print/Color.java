package io.xrtc.server.cli.print;

import java.io.PrintWriter;

/** The colours of the output. Each only repeats what the words say. */
public enum Color {
    PLAIN(""),
    HEADING("1"),
    GOOD("32"),
    WARNING("33"),
    BAD("31");

    /** Text with its colour, for a table cell. */
    record ColoredText(Color color, String text) {}

    private final String code;

    Color(String code) {
        this.code = code;
    }

    ColoredText on(String text) {
        return new ColoredText(this, text);
    }

    /** Returns the text, which must be safe to print, with colour codes if the output is a terminal. */
    public String paint(PrintWriter out, String printable) {
        return out instanceof Terminal && this != PLAIN ? "\033[" + code + "m" + printable + "\033[0m" : printable;
    }
}

package io.xrtc.server.text;

/** Writes commands that can be pasted into a shell. */
public final class Shell {
    private Shell() {}

    /** Returns a word that a shell passes on as it is. */
    public static String word(Object argument) {
        String text = argument.toString();
        return text.matches("[\\w.:/-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}

package io.xrtc.server.cli.print;

import io.xrtc.server.text.Shell;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Makes a suggested command ask the server that was just asked.
 *
 * @param options the words with which the user named that server, such as {@code --api} and its value
 */
public record Hints(List<String> options) {
    public static final Hints NONE = new Hints(List.of());

    private static final Pattern QUOTED_COMMAND =
            Pattern.compile("(?<=\")rtc (?:show|audit|enable|undrain)\\b[^\"]*(?=\")");

    public String command(String command) {
        return command + options.stream().map(word -> " " + Shell.word(word)).collect(Collectors.joining());
    }

    /** Completes each command that a sentence has in quotes. */
    public String in(String sentence) {
        return QUOTED_COMMAND.matcher(sentence).replaceAll(found -> Matcher.quoteReplacement(command(found.group())));
    }
}

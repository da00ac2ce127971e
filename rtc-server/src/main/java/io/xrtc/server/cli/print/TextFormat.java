package io.xrtc.server.cli.print;

import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Lists and times as they are printed. */
public final class TextFormat {
    private TextFormat() {}

    public static String list(List<String> items) {
        return items.isEmpty() ? TextTable.NOTHING : String.join(" ", items);
    }

    /** Gives the two largest units, as in {@code 3h07m}. */
    static String age(long seconds) {
        Duration age = Duration.ofSeconds(Math.max(0, seconds));
        if (age.toDays() > 0) {
            return String.format(Locale.ROOT, "%dd%02dh", age.toDays(), age.toHoursPart());
        }
        if (age.toHours() > 0) {
            return String.format(Locale.ROOT, "%dh%02dm", age.toHours(), age.toMinutesPart());
        }
        return age.toMinutes() > 0
                ? String.format(Locale.ROOT, "%dm%02ds", age.toMinutes(), age.toSecondsPart())
                : age.toSeconds() + "s";
    }
}

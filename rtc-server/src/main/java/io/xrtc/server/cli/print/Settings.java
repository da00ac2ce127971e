package io.xrtc.server.cli.print;

import static java.util.stream.Collectors.joining;

import io.xrtc.server.config.ConfigSummary;
import io.xrtc.server.log.Printable;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What {@code check} prints. */
public final class Settings {
    private Settings() {}

    public static void summary(PrintWriter out, ConfigSummary summary) {
        section(out, "reflector", summary.reflector());
        summary.neighbors().forEach(neighbor -> section(out, "neighbor", neighbor));
        out.println("The config is valid, with "
                + TextFormat.count(summary.neighbors().size(), "neighbor", "neighbors") + ".");
    }

    private static void section(PrintWriter out, String heading, Map<String, Object> given) {
        Map<Object, Object> settings = new LinkedHashMap<>(given);
        if (settings.remove(ConfigSummary.RANGES) instanceof Map<?, ?> ranges) {
            settings.putAll(ranges);
        }
        Map<?, ?> rules = settings.remove(ConfigSummary.RULES) instanceof Map<?, ?> some ? some : Map.of();
        out.println(heading);
        settings.forEach((key, value) -> {
            out.printf("  %-28s%s%n", key, Printable.of(text(value)));
            if (rules.get(key) instanceof List<?> list) {
                list.forEach(rule -> out.println("    " + Printable.of(toml(rule))));
            }
        });
        out.println();
    }

    private static String text(Object value) {
        return value instanceof Collection<?> list
                ? list.stream().map(Object::toString).collect(joining(", ", "[", "]"))
                : value.toString();
    }

    private static String toml(Object value) {
        if (value instanceof Map<?, ?> table) {
            return table.entrySet().stream()
                    .map(entry -> entry.getKey() + " = " + toml(entry.getValue()))
                    .collect(joining(", ", "{", "}"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(Settings::toml).collect(joining(", ", "[", "]"));
        }
        return value instanceof String text
                ? text.chars().mapToObj(Settings::escaped).collect(joining("", "\"", "\""))
                : value.toString();
    }

    private static String escaped(int character) {
        if (Character.isISOControl(character)) {
            return String.format(Locale.ROOT, "\\u%04x", character);
        }
        return (character == '"' || character == '\\' ? "\\" : "") + (char) character;
    }
}

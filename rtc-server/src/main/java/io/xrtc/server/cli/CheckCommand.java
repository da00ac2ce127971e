package io.xrtc.server.cli;

import static java.util.stream.Collectors.joining;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.config.ConfigSummary;
import io.xrtc.server.log.Printable;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Check a config, and print what it means, defaults included, and warn of likely mistakes.",
        footer = "%nExample:%n  rtc check rtc.toml")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CheckCommand implements Callable<Integer> {

    @Parameters(paramLabel = "CONFIG", description = "A TOML file; see docs/configuration.md.")
    private Path file;

    @Mixin
    private OutputOptions output;

    @Override
    public Integer call() {
        ConfigSummary summary = ConfigSummary.of(ConfigFile.read(file));
        output.print(summary, CheckCommand::print);
        output.warn(summary.warnings());
        return ExitCode.OK;
    }

    private static void print(PrintWriter out, ConfigSummary summary) {
        section(out, "reflector", summary.reflector());
        summary.neighbors().forEach(neighbor -> section(out, "neighbor", neighbor));
        summary.bmp().forEach(station -> section(out, "bmp", station));
        out.println("The config is valid, with " + Plural.of(summary.neighbors().size(), "neighbor") + ".");
    }

    private static void section(PrintWriter out, String heading, Map<String, Object> given) {
        Map<Object, Object> settings = new LinkedHashMap<>(given);
        if (settings.remove(ConfigSummary.RANGES) instanceof Map<?, ?> ranges) {
            settings.putAll(ranges);
        }
        Map<?, ?> rules = settings.remove(ConfigSummary.RULES) instanceof Map<?, ?> some ? some : Map.of();
        Map<?, ?> sources = settings.remove(ConfigSummary.SOURCES) instanceof Map<?, ?> some ? some : Map.of();
        out.println(heading);
        settings.forEach((key, value) -> {
            String source = sources.get(key) instanceof List<?> places
                    ? places.stream().map(Object::toString).collect(joining("; ", "  # ", ""))
                    : "";
            out.printf("  %-28s%s%n", key, Printable.of(text(value) + source));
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
            return list.stream().map(CheckCommand::toml).collect(joining(", ", "[", "]"));
        }
        return value instanceof String text
                ? text.chars().mapToObj(CheckCommand::escaped).collect(joining("", "\"", "\""))
                : value.toString();
    }

    private static String escaped(int character) {
        if (Character.isISOControl(character)) {
            return String.format(Locale.ROOT, "\\u%04x", character);
        }
        return (character == '"' || character == '\\' ? "\\" : "") + (char) character;
    }
}

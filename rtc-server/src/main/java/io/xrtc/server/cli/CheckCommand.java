package io.xrtc.server.cli;

import io.xrtc.server.api.Json;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.config.ConfigSummary;
import io.xrtc.server.log.Printable;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description = "Check a config, and print what it means, defaults included.",
        footer = "%nExample:%n  rtc check rtc.toml")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CheckCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "CONFIG", description = "A TOML file; see docs/configuration.md.")
    private Path file;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() {
        ConfigSummary summary = ConfigSummary.of(ConfigFile.read(file));
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.of(summary));
        } else {
            print(out, "reflector", summary.reflector());
            summary.neighbors().forEach(neighbor -> print(out, "neighbor", neighbor));
            int count = summary.neighbors().size();
            out.println("The config is valid, with " + count + (count == 1 ? " neighbor." : " neighbors."));
        }
        return ExitCode.OK;
    }

    private static void print(PrintWriter out, String heading, Map<String, Object> settings) {
        out.println(heading);
        settings.forEach((key, value) -> out.printf("  %-28s%s%n", key, Printable.of(text(value))));
        out.println();
    }

    private static String text(Object value) {
        return value instanceof Collection<?> list
                ? list.stream().map(Object::toString).collect(Collectors.joining(", ", "[", "]"))
                : value.toString();
    }
}

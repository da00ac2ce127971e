package io.xrtc.server.cli;

import io.xrtc.server.api.Json;
import io.xrtc.server.cli.print.Settings;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.config.ConfigSummary;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description = "Check a config, and print what it means, defaults included, and warn of likely mistakes.",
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
            Settings.summary(out, summary);
            Warnings.ofConfig(out, spec.commandLine().getErr(), summary.warnings());
        }
        return ExitCode.OK;
    }
}

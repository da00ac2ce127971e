package io.xrtc.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.server.cli.print.Terminal;
import io.xrtc.server.config.ConfigException;
import io.xrtc.server.log.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. */
@Command(
        name = "rtc",
        description = "A BGP route reflector that sends each PE only the VPN routes that it imports.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.VersionProvider.class,
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            DemoCommand.class,
            ServeCommand.class,
            CheckCommand.class,
            ShowCommand.class,
            ExplainCommand.class,
            PreviewCommand.class,
            AuditCommand.class,
            WatchCommand.class,
            ControlCommands.ReloadCommand.class,
            ControlCommands.ResetCommand.class,
            ControlCommands.RefreshCommand.class,
            MaintenanceCommands.ShutdownCommand.class,
            MaintenanceCommands.EnableCommand.class,
            MaintenanceCommands.DrainCommand.class,
            MaintenanceCommands.UndrainCommand.class,
            DumpCommand.class,
            DecodeCommand.class,
            DeriveCommand.class,
            CompletionCommand.class,
        })
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // Colour is for a terminal, unless NO_COLOR is set.
        PrintWriter out = Ansi.AUTO.enabled() ? new Terminal(System.out) : new PrintWriter(System.out, false, UTF_8);
        System.exit(run(out, new PrintWriter(System.err, true, UTF_8), arguments));
    }

    /** Runs a command, and returns its exit status: 0 done, 1 failed, 2 wrong usage or config. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        try {
            return new CommandLine(new Main())
                    .setOut(out)
                    .setErr(err)
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setParameterExceptionHandler(Main::wrongUsage)
                    .setExecutionExceptionHandler(Main::failed)
                    .execute(arguments);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int wrongUsage(ParameterException problem, String[] arguments) {
        CommandLine command = problem.getCommandLine();
        PrintWriter err = command.getErr();
        if (String.valueOf(problem.getMessage()).equals("Missing required subcommand")) {
            command.usage(err);
        } else {
            err.println("rtc: " + Printable.of(String.valueOf(problem.getMessage())));
            if (!UnmatchedArgumentException.printSuggestions(problem, err)) {
                err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
            }
        }
        return ExitCode.USAGE;
    }

    private static int failed(Exception problem, CommandLine command, ParseResult parsed) {
        command.getOut().flush();
        String message = Printable.of(String.valueOf(problem.getMessage()));
        if (problem instanceof ConfigException) {
            command.getErr().println(message);
            return ExitCode.USAGE;
        }
        boolean badInput = problem instanceof IllegalArgumentException;
        boolean foreseen = badInput || problem instanceof IOException || problem instanceof UncheckedIOException;
        command.getErr()
                .println("rtc: " + (foreseen ? message : "internal error: " + Printable.of(problem.toString())));
        return badInput ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    static final class VersionProvider implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"xrtc " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}

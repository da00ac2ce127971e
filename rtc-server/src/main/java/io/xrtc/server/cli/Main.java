package io.xrtc.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.server.cli.print.Terminal;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.RunLast;
import picocli.CommandLine.ScopeType;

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
        skipSearches();
        // Colour is for a terminal, unless NO_COLOR is set.
        PrintWriter out = Ansi.AUTO.enabled() ? new Terminal(System.out) : new PrintWriter(System.out, false, UTF_8);
        System.exit(run(out, new PrintWriter(System.err, true, UTF_8), arguments));
    }

    /** Runs a command, and returns its exit status: 0 done, 1 failed, 2 wrong usage or config. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        try {
            Optional<NamedCommand> named = NamedCommand.find(List.of(arguments));
            if (named.isPresent()) {
                String[] own = named.get().arguments().toArray(new String[0]);
                try {
                    return execute(configured(named.get().command(), out, err).parseArgs(own));
                } catch (ParameterException wrongUsage) {
                    // It is left to the whole tree of commands, which has the better hints.
                }
            }
            return configured(new CommandLine(new Main()), out, err).execute(arguments);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static CommandLine configured(CommandLine command, PrintWriter out, PrintWriter err) {
        var failures = new Failures();
        return command.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler(failures)
                .setExecutionExceptionHandler(failures);
    }

    /** Does what {@link CommandLine#execute} does after it has parsed. */
    private static int execute(ParseResult parsed) {
        try {
            return new RunLast().execute(parsed);
        } catch (ParameterException problem) {
            return new Failures().handleParseException(problem, new String[0]);
        } catch (ExecutionException problem) {
            Exception cause = problem.getCause() instanceof Exception thrown ? thrown : problem;
            return new Failures().handleExecutionException(cause, problem.getCommandLine(), parsed);
        }
    }

    /** Settles by a property what would otherwise be searched for at each start. */
    private static void skipSearches() {
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        System.setProperty("picocli.disable.closures", "true");
        if ("Linux".equals(System.getProperty("os.name"))) {
            // Java's own choice, which it makes only after it has opened every jar.
            System.getProperties()
                    .putIfAbsent("java.nio.channels.spi.SelectorProvider", "sun.nio.ch.EPollSelectorProvider");
        }
    }

    static final class VersionProvider implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"xrtc " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}

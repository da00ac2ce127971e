package io.xrtc.server.cli;

import io.xrtc.server.config.ConfigException;
import io.xrtc.server.log.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reports why a command failed, and picks its exit status. */
final class Failures implements IParameterExceptionHandler, IExecutionExceptionHandler {
    @Override
    public int handleParseException(ParameterException problem, String[] arguments) {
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

    @Override
    public int handleExecutionException(Exception problem, CommandLine command, ParseResult parsed) {
        command.getOut().flush();
        String message =
                Printable.of(ApiOptions.hintsOf(command.getCommandSpec()).in(String.valueOf(problem.getMessage())));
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
}

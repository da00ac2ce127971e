package io.xrtc.server.cli;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/**
 * The one command that a command line names. To have picocli build all of them takes longer than most take to run.
 *
 * @param arguments those after its name
 */
record NamedCommand(CommandLine command, List<String> arguments) {
    /** Returns nothing unless the arguments start with the whole name of a command, and ask for no help or version. */
    static Optional<NamedCommand> find(List<String> arguments) {
        for (String argument : arguments) {
            for (String standard : List.of("-h", "-V", "--help", "--version")) {
                if (argument.startsWith(standard)) {
                    return Optional.empty();
                }
            }
        }
        return findUnder(Main.class, arguments, 0);
    }

    private static Optional<NamedCommand> findUnder(Class<?> group, List<String> arguments, int at) {
        if (at == arguments.size()) {
            return Optional.empty();
        }
        String name = arguments.get(at);
        for (Method method : group.getDeclaredMethods()) {
            if (method.getName().equals(name) && method.isAnnotationPresent(Command.class)) {
                return of(method, arguments, at + 1);
            }
        }
        for (Class<?> member : group.getAnnotation(Command.class).subcommands()) {
            Command command = member.getAnnotation(Command.class);
            if (command.name().equals(name)) {
                return command.subcommands().length == 0
                        ? of(member, arguments, at + 1)
                        : findUnder(member, arguments, at + 1);
            }
        }
        return Optional.empty();
    }

    private static Optional<NamedCommand> of(Object definition, List<String> arguments, int words) {
        CommandLine command =
                new CommandLine(definition).setCommandName("rtc " + String.join(" ", arguments.subList(0, words)));
        return Optional.of(new NamedCommand(command, arguments.subList(words, arguments.size())));
    }
}

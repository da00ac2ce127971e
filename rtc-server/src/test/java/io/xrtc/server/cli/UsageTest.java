package io.xrtc.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.query.Reason;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** The help, the completion and the guide keep up with the commands. */
class UsageTest {
    /** The commands that have no subcommand, as they are typed. */
    static Stream<String> commands() {
        return leaves(new CommandLine(Main.class))
                .map(command -> command.getCommandSpec().qualifiedName());
    }

    private static Stream<CommandLine> leaves(CommandLine command) {
        return command.getSubcommands().isEmpty()
                ? Stream.of(command)
                : command.getSubcommands().values().stream().flatMap(UsageTest::leaves);
    }

    private static String help(String command) {
        return Outcome.of((command.substring("rtc ".length()) + " --help").split(" ", -1))
                .out();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandThatAsksAServerHasAnExampleAndIsInTheGuide(String command) throws IOException {
        assertThat(help(command)).startsWith("Usage: " + command);
        if (help(command).contains("--token-file")) {
            assertThat(help(command)).containsPattern("(?s)Examples?:.*" + command);
            assertThat(Files.readString(Path.of("../docs/operating.md"))).contains("`" + command);
        }
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandIsBuiltWithoutTheOthers(String command) {
        NamedCommand named = NamedCommand.find(List.of((command.substring("rtc ".length()) + " x").split(" ", -1)))
                .orElseThrow();

        assertThat(named.command().getCommandName()).isEqualTo(command);
        assertThat(named.command().getSubcommands()).isEmpty();
        assertThat(named.arguments()).containsExactly("x");
    }

    @Test
    void theGuideHasEveryReasonThatExplainGives() throws IOException {
        assertThat(Files.readString(Path.of("../docs/operating.md")))
                .contains(Stream.of(Reason.values())
                        .map(reason -> "| `" + reason + "` |")
                        .toList());
    }

    @Test
    void bashCompletesCommandsAndOptions() throws Exception {
        String script = Outcome.of("completion").out() + """
                try() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"; _complete_rtc; echo "${COMPREPLY[*]}"; }
                try rtc expl
                try rtc show routes --comm
                """;
        Process bash = new ProcessBuilder("bash")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (OutputStream in = bash.getOutputStream()) {
            in.write(script.getBytes(UTF_8));
        }

        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo("explain\n--community\n");
    }

    @Test
    void withNoServerOneLineNamesTheAddressThatWasTried() throws IOException {
        // Bound and not listening, the port is ours and refuses every connection.
        try (var reserved = new Socket()) {
            reserved.bind(new InetSocketAddress("127.0.0.1", 0));
            String address = "127.0.0.1:" + reserved.getLocalPort();
            for (String command : List.of("audit", "watch", "reload")) {
                Outcome outcome = Outcome.of(command, "--api", address);
                assertThat(outcome.err()).hasLineCount(1).startsWith("rtc: no server answers at " + address + ";");
                assertThat(outcome.status()).isEqualTo(1);
            }
        }
    }
}

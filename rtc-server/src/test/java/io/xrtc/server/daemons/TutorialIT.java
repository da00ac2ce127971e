package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.InteropLab.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Follows docs/tutorial.md in one shell: saves each TOML block under the name in its first line, types each command of a
 * console block, and compares what it prints. Only the ports differ from the page.
 */
class TutorialIT {
    private static final Pattern BLOCK = Pattern.compile("(?s)```(toml|console)\n(.*?)```");
    private static final Pattern COMMAND_AND_OUTPUT = Pattern.compile("(?m)^\\$ (.*)\n((?:(?!\\$ ).*\n)*)");

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    private Process shell;
    private int typed;

    @Test
    void everyCommandPrintsWhatThePageShows() throws Exception {
        String page = Files.readString(Path.of("../docs/tutorial.md"));
        openShell();

        for (MatchResult block : BLOCK.matcher(page).results().toList()) {
            if (block.group(1).equals("toml")) {
                save(block.group(2));
            } else {
                for (MatchResult step :
                        COMMAND_AND_OUTPUT.matcher(block.group(2)).results().toList()) {
                    check(step.group(1), step.group(2));
                }
            }
        }

        // The page's last command has stopped all that it started, or this would never return.
        type("wait");
        assertThat(typed).isGreaterThan((int)
                page.lines().filter(line -> line.startsWith("$ ")).count());
    }

    /** Opens a shell at the top of the repository, whose temporary files are the lab's. */
    private void openShell() throws IOException {
        InteropLab.program("gobgpd");
        shell = lab.start("shell", InteropLab.program("bash"));
        type("shopt -s expand_aliases; export RTC_NO_BUILD=true TMPDIR=\"$PWD\"");
        type("cd '" + Path.of(Servers.launcher()).getParent().toRealPath() + "'");
    }

    private void save(String toml) throws IOException {
        String name = toml.lines().findFirst().orElseThrow().substring("# ".length());
        type("cp '" + lab.config(name, toml) + "' .");
    }

    /** A command with output only reads, so it is repeated until BGP has converged. */
    private void check(String command, String output) throws IOException {
        String api = " --api 127.0.0.1:" + lab.apiPort;
        String withPorts = command.replace("50061", "" + lab.apiPort)
                + (command.matches("rtc (check|serve) .*") || !command.startsWith("rtc ") ? "" : api);
        List<String> expected = withoutAges(output.replaceAll("next: rtc .*", "$0" + api));
        if (output.isEmpty()) {
            assertThat(type(withPorts)).as(command).isEmpty();
        } else {
            eventually(
                    () -> assertThat(withoutAges(type(withPorts))).as(command).isEqualTo(expected));
        }
    }

    /** Returns what a command prints, which must succeed. */
    private String type(String command) throws IOException {
        String end = "[" + ++typed + " ended with ";
        int start = lab.log("shell").length();
        shell.getOutputStream().write((command + "\necho \"" + end + "$?]\"\n").getBytes(UTF_8));
        shell.getOutputStream().flush();
        await(command)
                .atMost(InteropLab.PATIENCE)
                .pollInterval(Duration.ofMillis(10))
                .until(() -> lab.log("shell").contains(end));
        String printed = lab.log("shell").substring(start);
        assertThat(printed).as(command).endsWith(end + "0]\n");
        return printed.substring(0, printed.indexOf(end));
    }

    /** Ages vary, and the widths of columns with them. */
    private static List<String> withoutAges(String output) {
        return output.lines()
                .map(line -> line.replaceAll("\\b((\\d+m)?\\d+s|\\d\\d:\\d\\d:\\d\\d)\\b", "AGE"))
                .map(line -> line.strip().replaceAll(" +", " "))
                .toList();
    }
}

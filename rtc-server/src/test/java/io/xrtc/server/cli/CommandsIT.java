package io.xrtc.server.cli;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.open;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.xrtc.bgp.testpeer.BgpSocket;
import io.xrtc.server.launch.LaunchedServer;
import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The commands as a user meets them. What runs long goes through ./rtc; the rest runs here, which is quicker. */
@Timeout(120)
class CommandsIT {
    private static final String CONFIG = Servers.BASE_CONFIG + """
            [[neighbor]]
            address = "127.0.0.1"
            description = "pe\\u001b[2J"
            asn = 65000
            passive = true
            static-membership = ["65000:1", "target:65001:*"]
            """;

    @TempDir
    Path directory;

    private Process process;

    private String config(String text) throws IOException {
        return Files.writeString(directory.resolve("rtc.toml"), text).toString();
    }

    @AfterEach
    void stop() {
        if (process != null) {
            process.destroyForcibly();
        }
    }

    @Test
    void aServerShowsItsPeersAndTakesLeaveOfThemOnSigterm() throws Exception {
        LaunchedServer server =
                Servers.launch(Servers.rtc("serve", config(CONFIG), "--log-format", "json"), directory.resolve("log"));
        process = server.process();
        String api = server.apiOption();
        assertThat(Outcome.of("show", "filters", api).out()).isEqualTo("127.0.0.1 (pe\\u001b[2J): no session\n");

        try (var pe = BgpSocket.connect("127.0.0.1", server.bgpAddress())) {
            pe.write(open(65_000, 0, 1, "0104 00010080") + KEEPALIVE);
            await().untilAsserted(
                            () -> assertThat(Outcome.of("show", "peers", api).out())
                                    .containsPattern("127.0.0.1 +65000 +Established +\\d+s +vpnv4 +2 +0 +0"));
            assertThat(Outcome.of("show", "filters", "127.0.0.1", api).out())
                    .containsPattern("rtc +- +65000 +target:65000:1 +96 +static");
            assertThat(new ObjectMapper()
                            .readTree(
                                    Outcome.of("show", "filters", "--json", api).out())
                            .findValuesAsText("membership"))
                    .containsExactly("origin 65000 target:65000:1", "origin 65000 target:65001:*");

            process.destroy();
            assertThat(pe.readToEnd()).endsWith(message(3, "0602"));
        }
        assertThat(process.waitFor()).isZero();
        assertThat(Files.readAllLines(directory.resolve("log"))).allMatch(line -> line.startsWith("{\"time\":"));
        assertThat(Outcome.of("show", "peers", api).err())
                .hasLineCount(1)
                .startsWith("rtc: no server answers at 127.0.0.1:");
        assertThat(Outcome.of("show", "peers", api).status()).isEqualTo(1);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theDemoMovesOnlyTheRoutesThatEachChangeConcerns() throws Exception {
        process = Servers.rtc("demo").redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);

        assertThat(process.waitFor()).as(output).isZero();
        assertThat(output.lines().map(line -> line.strip().replaceAll(" +", " ")))
                .filteredOn(line -> line.startsWith("reflector pe"))
                .containsExactlyInAnyOrder(
                        "reflector pe2 announce 65000:2:10.2.1.0/24 target:65000:2",
                        "reflector pe2 announce 65000:2:10.2.4.0/24 target:65000:2",
                        "reflector pe2 withdraw 65000:1:10.1.1.0/24",
                        "reflector pe3 announce 65000:4:10.4.1.0/24 xtarget:as:65000:4");
        assertThat(withoutAges(output)).containsSubsequence(excerptsInReadme());
    }

    /** Returns the parts of the README's demo output, between its lines of three dots. */
    private static String[] excerptsInReadme() throws IOException {
        String fromBlock = Files.readString(Path.of("../README.md")).split("```text\n")[1];
        return withoutAges(fromBlock.substring(0, fromBlock.indexOf("```"))).split("(?m)^\\.{3}\n");
    }

    private static String withoutAges(String output) {
        return output.replaceAll(" \\d+s ", " AGE ").replaceAll(" +", " ");
    }

    @Test
    void aGuardThatCannotBeHadKeepsTheServerFromStarting() throws Exception {
        var builder =
                Servers.rtcWith("-Dio.netty.transport.noNative=true", "serve", config(CONFIG + "password = 'sesame'"));
        process = builder.redirectErrorStream(true).start();

        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .hasLineCount(1)
                .startsWith("rtc: cannot apply the password of neighbor 127.0.0.1");
        assertThat(process.waitFor()).isEqualTo(1);
    }

    @Test
    void checkPrintsWhatItUnderstood() throws IOException {
        Outcome result = Outcome.of("check", config(CONFIG));

        assertThat(result.status()).isZero();
        assertThat(result.out()).containsPattern("static-membership +\\[origin 65000 target:65000:1, ");
    }

    @Test
    void aWrongConfigOrUsageIsStatusTwo() throws IOException {
        String file = config(CONFIG + "families = ['vpn4']");

        assertThat(Outcome.of("check", file))
                .isEqualTo(new Outcome(2, "", file + ":11: unknown family \"vpn4\"; did you mean \"vpnv4\"?\n"));
        assertThat(Outcome.of("check", "missing.toml")).isEqualTo(new Outcome(2, "", "missing.toml: no such file\n"));
        assertThat(Outcome.of("show", "peers", "--api", "nowhere").status()).isEqualTo(2);
        assertThat(Outcome.of("show").status()).isEqualTo(2);
    }
}

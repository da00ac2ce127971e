package io.xrtc.server.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.server.wire.Hex;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One server, started by ./rtc, that is changed while its session stays up. */
@Timeout(120)
class ControlIT {
    private static final String TOKEN = "correct-horse-battery";
    private static final String CONFIG = """
            asn = 65000
            router-id = "192.0.2.254"
            listen = "127.0.0.1:0"
            api.listen = "127.0.0.1:0"
            api.token = "%s"
            [[neighbor]]
            address = "127.0.0.1"
            asn = 65000
            passive = true
            static-membership = ["%s"]
            """;

    @TempDir
    Path directory;

    private Process server;
    private String api;

    @AfterEach
    void stop() {
        server.destroyForcibly();
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }

    private String logged(String regex) {
        return await().atMost(Duration.ofSeconds(60))
                .until(() -> Pattern.compile(regex).matcher(Files.readString(directory.resolve("log"))), Matcher::find)
                .group(1);
    }

    private void awaitEntry(String target) {
        await().untilAsserted(() ->
                assertThat(Outcome.of("show", "filters", api).out()).contains("1 entry", target));
    }

    private void hangUp() throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -HUP " + server.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    @Test
    void aSessionOutlivesReloadsGoodAndBadUntilItIsReset() throws Exception {
        Path config = write("rtc.toml", CONFIG.formatted(TOKEN, "65000:1"));
        server = new ProcessBuilder("../rtc", "serve", config.toString())
                .redirectError(directory.resolve("log").toFile())
                .start();
        api = "--api=" + logged("API on ([0-9.:]+\\d)");
        try (var pe = new Socket("127.0.0.1", Integer.parseInt(logged("BGP on [0-9.]+:(\\d+)")))) {
            pe.setSoTimeout(30_000);
            pe.getOutputStream().write(Hex.octets(Hex.open(65_000, 0, 1, "0104 00010080 0200") + Hex.KEEPALIVE));
            awaitEntry("target:65000:1");

            reloadBySignal(config);
            String token = reloadByCommand(config);

            assertThat(Outcome.of("refresh", "127.0.0.1", "--in", api, token).lines())
                    .containsExactly("Asked 127.0.0.1 to send again: vpnv4");
            assertThat(Outcome.of("reset", "127.0.0.1", "--message", "a & b", api, token)
                            .lines())
                    .containsExactly("Reset 127.0.0.1.");
            // RFC 2918 section 3, and RFC 9003 section 2.
            assertThat(HexFormat.of().formatHex(pe.getInputStream().readAllBytes()))
                    .endsWith(Hex.message(5, "0001 00 80") + Hex.message(3, "0604 05 6120262062"));
        }
        assertThat(Files.readString(directory.resolve("log"))).doesNotContain(TOKEN);
    }

    private void reloadBySignal(Path config) throws Exception {
        write("rtc.toml", CONFIG.formatted(TOKEN, "65000:2") + "pasive = true");
        hangUp();
        assertThat(logged("running config stays: (.*)\n")).contains("rtc.toml:11: ", "\"passive\"");
        awaitEntry("target:65000:1");

        Files.writeString(config, CONFIG.formatted(TOKEN, "TARGET:65000:2").replace("\n", "\r\n"), UTF_16);
        hangUp();
        awaitEntry("target:65000:2");
    }

    /** Returns the option for the token that holds afterwards. */
    private String reloadByCommand(Path config) throws Exception {
        String old = "--token-file=" + write("old", TOKEN + "\n");
        String fresh = "--token-file=" + write("fresh", TOKEN + "-staple\r\n");
        write("rtc.toml", "asn = ");
        assertThat(Outcome.of("reload", api, old).status()).isEqualTo(2);

        write("rtc.toml", CONFIG.formatted(TOKEN + "-staple", "65000:3"));
        assertThat(Outcome.of("reload", api, fresh).err()).contains("another token");
        assertThat(Outcome.of("preview", api).lines())
                .contains("sessions updated 127.0.0.1", "No route would move.")
                .isEqualTo(Outcome.of("preview", "--config", config.toString(), api, old)
                        .lines());
        awaitEntry("target:65000:2");

        var reload = new ProcessBuilder("../rtc", "reload", api).redirectErrorStream(true);
        reload.environment().put("RTC_TOKEN", TOKEN);
        assertThat(new String(reload.start().getInputStream().readAllBytes(), UTF_8))
                .startsWith("The config is loaded.");
        awaitEntry("target:65000:3");
        assertThat(Outcome.of("reload", api, old).err()).contains("another token");
        return fresh;
    }
}

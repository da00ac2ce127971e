package io.xrtc.server.cli;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.open;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.BgpSocket;
import io.xrtc.server.launch.LaunchedServer;
import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One server, started by ./rtc, that is changed while its session stays up. */
@Timeout(120)
class ControlIT {
    private static final String TOKEN = "correct-horse-battery";
    private static final String CONFIG = Servers.BASE_CONFIG + """
            api.token = "%s"
            [[neighbor]]
            address = "127.0.0.1"
            asn = 65000
            passive = true
            static-membership = ["%s"]
            """;

    @TempDir
    Path directory;

    @AutoClose
    private LaunchedServer server;

    private String api;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }

    private void awaitEntry(String target) {
        await().untilAsserted(() ->
                assertThat(Outcome.of("show", "filters", api).out()).contains("1 entry", target));
    }

    @Test
    void aSessionOutlivesReloadsGoodAndBadUntilItIsReset() throws Exception {
        Path config = write("rtc.toml", CONFIG.formatted(TOKEN, "65000:1"));
        server = Servers.launch(Servers.rtc("serve", config.toString()), directory.resolve("log"));
        api = server.apiOption();

        try (var pe = BgpSocket.connect("127.0.0.1", server.bgpAddress())) {
            pe.write(open(65_000, 0, 1, "0104 00010080 0200") + KEEPALIVE);
            awaitEntry("target:65000:1");

            reloadBySignal(config);
            String token = reloadByCommand(config);

            assertThat(Outcome.of("refresh", "127.0.0.1", "--in", api, token).lines())
                    .containsExactly("Asked 127.0.0.1 to send again: vpnv4");
            assertThat(Outcome.of("reset", "127.0.0.1", "--message", "a & b", api, token)
                            .lines())
                    .containsExactly("Reset 127.0.0.1.");
            // RFC 2918 section 3, and RFC 9003 section 2.
            assertThat(pe.readToEnd()).endsWith(message(5, "0001 00 80") + message(3, "0604 05 6120262062"));
        }
        assertThat(server.log()).doesNotContain(TOKEN);
    }

    private void reloadBySignal(Path config) throws Exception {
        write("rtc.toml", CONFIG.formatted(TOKEN, "65000:2") + "pasive = true");
        server.hangUp();
        assertThat(server.awaitLog("running config stays: (.*)\n")).contains("rtc.toml:11: ", "\"passive\"");
        awaitEntry("target:65000:1");

        Files.writeString(config, CONFIG.formatted(TOKEN, "TARGET:65000:2").replace("\n", "\r\n"), UTF_16);
        server.hangUp();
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

        var reload = Servers.rtc("reload", api).redirectErrorStream(true);
        reload.environment().put("RTC_TOKEN", TOKEN);
        assertThat(new String(reload.start().getInputStream().readAllBytes(), UTF_8))
                .startsWith("The config is loaded.");
        awaitEntry("target:65000:3");
        assertThat(Outcome.of("reload", api, old).err()).contains("another token");
        return fresh;
    }
}

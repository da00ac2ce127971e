package io.xrtc.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

class ApiOptionsTest {
    /** Makes a client, and no request. */
    @Command
    static final class ClientOnly implements Runnable {
        @Mixin
        ApiOptions options;

        @Override
        public void run() {
            options.client();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.1:8179, true",
        "http://[2001:db8::1]:8179/, true",
        "https://192.0.2.1:8179, false",
        "HTTPS://[2001:db8::1], false",
        "localhost:8179, false",
        "[::1]:8179, false"
    })
    void aTokenForAnotherHostWithoutTlsGetsAWarning(String api, boolean warned, @TempDir Path directory)
            throws IOException {
        Path token = Files.writeString(directory.resolve("token"), "0123456789abcdef");
        var err = new StringWriter();

        assertThat(new CommandLine(new ClientOnly())
                        .setErr(new PrintWriter(err))
                        .execute("--api", api, "--token-file", token.toString()))
                .isZero();
        assertThat(err.toString().contains("warning: the token crosses the network in the clear"))
                .isEqualTo(warned);
    }

    @ParameterizedTest
    @ValueSource(strings = {"https://", "https://127.0.0.1:65536", "https://me@127.0.0.1:1", "https://127.0.0.1:1/v1"})
    void aUrlThatIsNotAHostAndAPortIsWrongUsage(String api) {
        Outcome outcome = Outcome.of("audit", "--api", api);

        assertThat(outcome.err()).contains("is not a host and a port");
        assertThat(outcome.status()).isEqualTo(2);
    }
}

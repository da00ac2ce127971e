package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.server.Server;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.config.ConfigException;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The API under TLS, as the commands and openssl see it. One server takes each certificate by a reload. */
class TlsTest {
    private static final String TOKEN = "0123456789abcdef-secret";
    private static final String PLAIN = Servers.BASE_CONFIG + "api.token = '" + TOKEN + "'\n";

    @TempDir
    static Path directory;

    private static Server server;

    @BeforeAll
    static void start() throws Exception {
        Certificates.writeTo(directory);
        Files.writeString(directory.resolve("token"), TOKEN);
        server = Servers.start(directory.resolve("rtc.toml"), PLAIN);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static String config(String certificate, String key) {
        return PLAIN + "api.tls-certificate = '" + certificate + "'\napi.tls-key = '" + key + "'\n";
    }

    private static void reload(String config) throws IOException {
        Files.writeString(directory.resolve("rtc.toml"), config);
        server.reloader().reload();
    }

    private static void serve(String name) throws IOException {
        reload(config(name + ".pem", name + ".key"));
    }

    private static String file(String name) {
        return directory.resolve(name).toString();
    }

    private static String address() {
        return "127.0.0.1:" + server.apiAddress().getPort();
    }

    private static Outcome drain(String api, String... more) {
        return Outcome.of(
                Stream.concat(Stream.of("drain", "--api", api, "--token-file", file("token")), Stream.of(more))
                        .toArray(String[]::new));
    }

    private static Outcome drainTrusting(String authority) {
        return drain("https://" + address(), "--ca-file", file(authority));
    }

    private static Outcome check(String config) throws IOException {
        return Outcome.of(
                "check",
                Files.writeString(directory.resolve("check.toml"), config).toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"ec", "rsa", "pkcs1", "sec1", "ed25519", "chain", "both"})
    void everyUsualFormOfKeyServes(String name) throws IOException {
        serve(name);
        Outcome outcome = drainTrusting("ca.pem");

        assertThat(outcome.err()).isEmpty();
        assertThat(outcome.lines()).isNotEmpty();
    }

    @Test
    void aNameServesAsWellAsAnAddressAndADumpArrivesWhole() throws IOException {
        serve("own");
        String api = "https://localhost:" + server.apiAddress().getPort() + "/";

        assertThat(Outcome.of("dump", file("table.mrt"), "--api", api, "--ca-file", file("own.pem"))
                        .lines())
                .isNotEmpty();
        assertThat(directory.resolve("table.mrt")).isNotEmptyFile();
    }

    /** openssl fails if the connection ends without a close_notify. */
    @ParameterizedTest
    @CsvSource({"-tls1_2, '', 401", "-tls1_3, " + TOKEN + ", 200"})
    void opensslGetsAWholeAnswerAndAnyNameNeedsTheToken(String version, String token, int status) throws Exception {
        serve("chain");
        String request =
                "GET /v1/peers HTTP/1.1\r\nHost: rr1.example.net\r\nAuthorization: Bearer " + token + "\r\n\r\n";
        String command = "openssl s_client -quiet -verify_return_error -CAfile ca.pem " + version + " " + address();
        Process openssl = new ProcessBuilder(command.split(" "))
                .directory(directory.toFile())
                .redirectInput(
                        Files.writeString(directory.resolve("request"), request).toFile())
                .redirectErrorStream(true)
                .start();
        String said = new String(openssl.getInputStream().readAllBytes(), ISO_8859_1);

        assertThat(said).contains("HTTP/1.1 " + status).endsWith("}\n");
        assertThat(openssl.waitFor()).as(said).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "own, ca.pem, is not trusted",
        "ec, , is not trusted",
        "expired, ca.pem, has expired",
        "own-expired, own-expired.pem, has expired",
        "elsewhere, ca.pem, is not for 127.0.0.1"
    })
    void aServerThatFailsTheCheckIsSentNothing(String name, String authority, String error) throws Exception {
        SSLContext tls = ConfigFile.parse(file("rtc.toml"), config(name + ".pem", name + ".key"))
                .api()
                .tls()
                .orElseThrow()
                .context();
        try (ServerSocket impostor =
                tls.getServerSocketFactory().createServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            var firstOctet = new FutureTask<>(() -> firstOctet(impostor));
            new Thread(firstOctet).start();
            String api = "https://127.0.0.1:" + impostor.getLocalPort();
            Outcome outcome = authority == null ? drain(api) : drain(api, "--ca-file", file(authority));

            assertThat(outcome.err()).hasLineCount(1).startsWith("rtc: the certificate of " + api + " " + error);
            assertThat(outcome.status()).isEqualTo(1);
            assertThat(firstOctet.get()).isEqualTo(-1);
        }
    }

    private static int firstOctet(ServerSocket listener) {
        try (Socket client = listener.accept()) {
            return client.getInputStream().read();
        } catch (IOException handshakeFailed) {
            return -1;
        }
    }

    @Test
    void plainHttpToATlsPortIsToldSoAndTheUnixSocketStillServes() throws IOException {
        serve("ec");

        assertThat(drain(address()).err())
                .isEqualTo("rtc: this API speaks TLS only; put https:// before its address\n");
        assertThat(Outcome.of("drain", "--api", address()).lines()).isNotEmpty();
    }

    @Test
    void tlsToAPlainPortFallsBackNeitherToItNorToTheUnixSocket() throws IOException {
        reload(PLAIN);
        Outcome outcome = Outcome.of("show", "peers", "--api", "https://" + address());

        assertThat(outcome.err()).hasLineCount(1).contains(address() + " does not speak TLS");
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(drain("http://" + address()).lines()).isNotEmpty();
        assertThat(drain(address(), "--ca-file", file("ca.pem")).err()).contains("--ca-file is for TLS");
    }

    @Test
    void aReloadTakesRenewedFilesAndKeepsTheOldOnesWhileOnlyOneIsReplaced() throws IOException {
        Files.copy(directory.resolve("own.pem"), directory.resolve("live.pem"));
        Files.copy(directory.resolve("own.key"), directory.resolve("live.key"));
        serve("live");
        Files.copy(directory.resolve("ec.pem"), directory.resolve("live.pem"), REPLACE_EXISTING);

        assertThatThrownBy(() -> server.reloader().reload()).isInstanceOf(ConfigException.class);
        assertThat(drainTrusting("own.pem").status()).isZero();

        Files.copy(directory.resolve("ec.key"), directory.resolve("live.key"), REPLACE_EXISTING);
        server.reloader().reload();
        assertThat(drainTrusting("ca.pem").status()).isZero();
        assertThat(drainTrusting("own.pem").status()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "none.pem, ec.key, 6, none.pem (No such file",
        "ec.pem, none.key, 7, none.key (No such file",
        "., ec.key, 6, is not a regular file",
        "ec.key, ec.key, 6, ec.key holds no certificate",
        "ec.pem, ec.pem, 7, ec.pem holds no private key",
        "ec.pem, own.key, 7, own.key does not match",
        "ec.pem, rsa.key, 7, rsa.key does not match",
        "ec.pem, pkcs1.key, 7, pkcs1.key does not match",
        "ec.pem, sec1.key, 7, sec1.key does not match",
        "rsa.pem, sec1.key, 7, sec1.key does not match",
        "chain.pem, middle.key, 7, own certificate comes first",
        "ec.pem, encrypted.key, 7, is encrypted",
        "rsa.pem, encrypted-pkcs1.key, 7, is encrypted",
        "ec.pem, cut.key, 7, is cut off"
    })
    void checkNamesTheLineAndTheFault(String certificate, String key, int line, String error) throws IOException {
        Outcome outcome = check(config(certificate, key));

        assertThat(outcome.err()).hasLineCount(1).contains("check.toml:" + line + ": ", error);
        assertThat(outcome.status()).isEqualTo(2);
    }

    @Test
    void checkWantsBothKeysAndWarnsOfAnExpiredCertificate() throws IOException {
        assertThat(check(PLAIN + "api.tls-key = 'ec.key'").err()).contains("needs both tls-certificate and tls-key");

        Outcome expired = check(config("expired.pem", "expired.key"));
        assertThat(expired.lines()).contains("api.tls-expires 2020-01-02T00:00:00Z");
        assertThat(expired.err()).contains("warning", "\"CN=expired\" expired at 2020-01-02T00:00:00Z");
    }

    @Test
    void checkWarnsOfATokenThatWouldCrossTheNetworkInTheClear() throws IOException {
        String loopback = "api.listen = \"127.0.0.1:0\"";
        String any = "api.listen = \"0.0.0.0:8179\"";

        assertThat(check(PLAIN.replace(loopback, any)).err()).contains("check.toml:4: warning", "in the clear");
        assertThat(check(config("ec.pem", "ec.key").replace(loopback, any)).err())
                .isEmpty();
        assertThat(check(PLAIN).err()).isEmpty();
    }
}

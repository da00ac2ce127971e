package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.xrtc.server.Server;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import java.io.IOException;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApiServerTest {
    private static Server server;

    private static Config config(String api) {
        String neighbors = IntStream.of(10, 2, 1)
                .mapToObj("[[neighbor]]\naddress = '127.0.1.%d'\nasn = 1\npassive = true\n"::formatted)
                .collect(Collectors.joining());
        return ConfigFile.parse(
                "test", "asn = 1\nrouter-id = 1\nlisten = '127.0.0.1:0'\napi.listen = '" + api + "'\n" + neighbors);
    }

    @BeforeAll
    static void start() {
        server = Server.start(config("127.0.0.1:0"));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static Socket connect() throws IOException {
        var socket =
                new Socket(server.apiAddress().getAddress(), server.apiAddress().getPort());
        socket.setSoTimeout(30_000);
        return socket;
    }

    private static String ask(String request, String host) throws IOException {
        try (Socket socket = connect()) {
            socket.getOutputStream().write((request + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private static JsonNode body(String response) throws IOException {
        return Json.MAPPER.readTree(response.substring(response.indexOf("\r\n\r\n")));
    }

    @Test
    void peersComeInPagesInTheOrderOfTheirAddresses() throws IOException {
        var first = body(ask("GET /v1/peers?limit=2", "localhost"));
        var second = body(ask("GET /v1/peers?cursor=" + first.get("next").asText(), "localhost"));

        assertThat(first.findValuesAsText("address")).containsExactly("127.0.1.1", "127.0.1.2");
        assertThat(second.findValuesAsText("address")).containsExactly("127.0.1.10");
        assertThat(second.get("next").isNull()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /v1/pears                  | 404 | did you mean "/v1/peers"?
            GET /v1/peers/127.0.1.11       | 404 | there is no peer 127.0.1.11; did you mean "127.0.1.1"?
            GET /v1/peers/pe1/filter       | 400 | "pe1" is no IP address
            GET /v1/peers?limit=0          | 400 | limit is 1 to 10000
            GET /v1/peers?limt=1           | 400 | did you mean "limit"?
            GET /v1/peers?limit=1&limit=2  | 400 | give limit once
            GET /v1/peers?limit=%zz        | 400 | zz
            GET /v1/peers?cursor=x         | 410 | start again
            GET /page/..%2Fopenapi.yaml     | 404 | nothing at
            GET /page/Json.class           | 404 | no such file
            DELETE /v1/peers               | 405 | use GET here
            hello                          | 400 | not an HTTP request
            """)
    void aRefusalIsJsonThatNamesTheMend(String request, int status, String mend) throws IOException {
        String response = ask(request, "127.0.0.1:8179");

        assertThat(response).startsWith("HTTP/1.1 " + status).contains("application/json");
        assertThat(body(response).get("error").asText()).contains(mend);
    }

    @Test
    void aRefusalIsReadByAClientThatIsStillSending() throws IOException {
        try (Socket socket = connect()) {
            String head = "GET /v1/peers HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99000000\r\n\r\n";
            socket.getOutputStream().write((head + "a".repeat(1 << 20)).getBytes(UTF_8));

            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 413");
        }
    }

    @Test
    void aClientThatClosesItsHalfIsStillAnswered() throws IOException {
        try (Socket socket = connect()) {
            socket.getOutputStream().write("GET /v1/peers HTTP/1.0\r\nHost: localhost\r\n\r\n".getBytes(UTF_8));
            socket.shutdownOutput();

            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .contains(" 200 ", "127.0.1.10");
        }
    }

    @Test
    void aRefusalQuotesInAsciiWhatItWasSent() throws IOException {
        String response = ask("GET /%22%5C%1B%C3%A9", "localhost");

        assertThat(response).isASCII().doesNotContain("\u001b");
        assertThat(body(response).get("error").asText()).contains("/\"\\\u001b\u00e9");
    }

    @Test
    void itIsHealthyButNotReadyWhileRoutingIsHeldUp() throws IOException {
        var release = new CompletableFuture<Void>();
        server.router().askAsync(reflector -> release.join());
        try {
            assertThat(ask("GET /ready", "localhost")).contains(" 503 ", "routing is more than 2 s behind");
            assertThat(ask("GET /health", "localhost")).contains(" 200 ").endsWith("ok\n");
            assertThat(ask("HEAD /health", "localhost")).contains(" 200 ").endsWith("\r\n\r\n");
        } finally {
            release.complete(null);
        }
        await().until(() -> ask("GET /ready", "localhost").endsWith("\r\nready\n"));
    }

    @Test
    void aPortInUseIsOneLineThatNamesItsKey() {
        assertThatThrownBy(() -> Server.start(config(Addresses.text(server.apiAddress()))))
                .hasMessageEndingWith("in use; stop the program that has the port, or change listen in [api]");
    }

    @Test
    void theClientKnowsTheBgpPortFromTheApi() {
        assertThatThrownBy(() -> new ApiClient(server.bgpAddress()).peers())
                .hasMessageContaining("does not answer as the API does");
    }
}

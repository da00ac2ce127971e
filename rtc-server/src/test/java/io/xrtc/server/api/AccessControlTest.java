package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpMethod.POST;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessControlTest {
    private static final String TOKEN = "0123456789abcdef-secret";
    private static final String BEARER = "Authorization: Bearer " + TOKEN;
    private static final String PASSWORD =
            "Authorization: Basic " + Base64.getEncoder().encodeToString(("me:" + TOKEN).getBytes(UTF_8));
    private static final List<Endpoint> ENDPOINTS = List.of(
            new Endpoint(GET, "/read", Set.of(), arguments -> "read", Endpoint.EndpointKind.PROBE),
            new Endpoint(POST, "/change", Set.of(), arguments -> "changed"));

    private final ApiAcceptor acceptor = new ApiAcceptor(
            Visitor.config("token = '" + TOKEN + "'\nhosts = 'RR1.example'"), ENDPOINTS, Long.MAX_VALUE);

    private String ask(String from, String request, String... headers) {
        return new Visitor(acceptor, from).ask(request, headers).heard();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.1   | localhost:8179    | Accept: */*                | 200
            ::1         | [::1]:8179        | Accept: */*                | 200
            127.0.0.9   | 127.0.0.1         | Accept: */*                | 200
            192.0.2.7   | 192.0.2.1:8179    | Accept: */*                | 401
            192.0.2.7   | localhost         | Accept: */*                | 401
            2001:db8::7 | [2001:db8::1]     | Accept: */*                | 401
            127.0.0.1   | rr1.example       | Accept: */*                | 401
            127.0.0.1   | localhost         | X-Forwarded-For: 192.0.2.7 | 401
            127.0.0.1   | localhost         | Forwarded: for=192.0.2.7   | 401
            """)
    void onlyThisHostReadsWithoutTheTokenAndAnyReadsWithIt(String from, String host, String header, int status) {
        assertThat(ask(from, "GET /read", "Host: " + host, header)).startsWith("HTTP/1.1 " + status);
        assertThat(ask(from, "GET /read", "Host: " + host, header, BEARER)).startsWith("HTTP/1.1 200");
        assertThat(ask(from, "GET /read", "Host: " + host, header, PASSWORD)).startsWith("HTTP/1.1 200");
    }

    @ParameterizedTest
    @CsvSource({
        "Bearer 0123456789abcdef-secre",
        "Bearer 0123456789abcdef-secrets",
        "Bearer 0123456789ABCDEF-SECRET",
        "Bearer",
        "0123456789abcdef-secret",
        "Basic 0123456789abcdef-secret",
        "Basic bWU6"
    })
    void nearlyTheTokenIsNotTheTokenAndIsNotRepeated(String shown) {
        assertThat(ask("192.0.2.7", "GET /read", "Host: 192.0.2.1", "Authorization: " + shown))
                .startsWith("HTTP/1.1 401")
                .contains("www-authenticate: Bearer", "www-authenticate: Basic")
                .doesNotContain("0123456789");
    }

    @Test
    void aStrangerIsNotToldWhichPathsThereAre() {
        assertThat(ask("192.0.2.7", "GET /reed", "Host: 192.0.2.1"))
                .startsWith("HTTP/1.1 401")
                .doesNotContain("/read");
    }

    @ParameterizedTest
    @CsvSource({
        "Host: pages.example",
        "Host: 127.0.0.1.example",
        "Host: localhost.example:80",
        "Host: rr1.example.org",
        "Host:",
        "Accept: */*"
    })
    void anUnknownHostNameIsRefusedEvenWithTheToken(String header) {
        assertThat(ask("127.0.0.1", "GET /read", header, BEARER))
                .startsWith("HTTP/1.1 403")
                .contains("the Host header must be");
    }

    @Test
    void aChangeNeedsTheTokenOnThisHostTooAndNotAsABrowsersPassword() {
        assertThat(ask("127.0.0.1", "POST /change", "Host: localhost"))
                .startsWith("HTTP/1.1 401")
                .contains("a change needs the token");
        assertThat(ask("127.0.0.1", "POST /change", "Host: localhost", PASSWORD))
                .startsWith("HTTP/1.1 401");
    }

    @Test
    void withNoTokenSetNothingChangesAndNoOtherHostReads() {
        acceptor.reconfigure(Visitor.config(""));

        assertThat(ask("127.0.0.1", "POST /change", "Host: localhost", BEARER))
                .startsWith("HTTP/1.1 403")
                .contains("set token in [api]");
        assertThat(ask("192.0.2.7", "GET /read", "Host: localhost", BEARER)).startsWith("HTTP/1.1 403");
    }

    @Test
    void aNewTokenTakesThePlaceOfTheOld() {
        acceptor.reconfigure(Visitor.config("token = 'another-token-of-some-length'"));
        var change = new DefaultHttpRequest(HttpVersion.HTTP_1_1, POST, "/change");

        change.headers().set("Authorization", "bearer another-token-of-some-length");
        acceptor.accessControl().allowChanging(change);
        change.headers().set("Authorization", "Bearer " + TOKEN);
        assertThatThrownBy(() -> acceptor.accessControl().allowChanging(change)).hasMessageContaining("not the token");
    }

    @Test
    void aPageOfAnotherSiteCannotPost() {
        assertThat(ask("127.0.0.1", "POST /change", "Host: localhost", "Origin: https://pages.example", BEARER))
                .startsWith("HTTP/1.1 403");
    }

    @Test
    void aMalformedHeaderIsNotRepeated() {
        assertThat(ask("127.0.0.1", "GET /read", "Host: localhost", "Authorization Bearer " + TOKEN))
                .startsWith("HTTP/1.1 400")
                .doesNotContain(TOKEN);
    }
}

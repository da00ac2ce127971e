package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpMethod.POST;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.HttpMethod;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What one client can take of the API, and what it is told past that. */
class LimitsTest {
    private static final String HERE = "127.0.0.1";
    private static final String HOST = "Host: localhost";
    private static final String LARGEST_BODY = "Content-Length: " + ApiAcceptor.MAX_BODY_OCTETS;
    private static final Duration MOMENT = Duration.ofMillis(1);

    private final ApiAcceptor acceptor = new ApiAcceptor(
            Visitor.config("token = '0123456789abcdef'"),
            List.of(
                    endpoint(GET, "/small", arguments -> "small"),
                    endpoint(GET, "/large", arguments -> new ApiResponse("text/plain", new byte[20 << 20])),
                    endpoint(GET, "/never", arguments -> new CompletableFuture<ApiResponse>()),
                    endpoint(GET, "/fault", arguments -> List.of().get(0)),
                    endpoint(POST, "/echo", arguments -> arguments.parameters().get(Endpoint.BODY))),
            Long.MAX_VALUE);

    private static Endpoint endpoint(HttpMethod method, String path, Function<ApiRequest, Object> answer) {
        return new Endpoint(method, path, Set.of(), answer, Endpoint.EndpointKind.PROBE);
    }

    private Visitor visitor() {
        return new Visitor(acceptor, HERE);
    }

    private List<Visitor> visitors(String address, int count) {
        return Stream.generate(() -> new Visitor(acceptor, address))
                .limit(count)
                .toList();
    }

    @Test
    void aLongRequestLineOrLongHeadersAreRefusedWithTheLimit() {
        String filler = "a".repeat(ApiAcceptor.MAX_HEAD_OCTETS);

        assertThat(visitor().send("GET /" + filler).heard()).contains(" 414 ", "line has at most 16 KiB");
        assertThat(visitor().ask("GET /small", HOST, "Cookie: " + filler).heard())
                .contains(" 431 ", "headers have at most 16 KiB");
    }

    @Test
    void aBodyThatWouldBeTooLargeIsRefusedBeforeItIsSent() {
        assertThat(visitor()
                        .ask("POST /echo", HOST, "Content-Length: 9000000000", "Expect: 100-continue")
                        .heard())
                .startsWith("HTTP/1.1 413")
                .contains("at most 16 MiB");
    }

    @Test
    void aSmallHeapTakesSmallerBodies() {
        var small = new ApiAcceptor(Visitor.config(""), acceptor.endpoints, 128 << 20);

        assertThat(new Visitor(small, HERE)
                        .ask("POST /echo", HOST, "Content-Length: 131073")
                        .heard())
                .contains(" 413 ", "at most 128 KiB on this heap");
    }

    @Test
    void aBodyInChunksIsRefusedAtItsFirstOctetTooMany() {
        Visitor visitor = visitor().ask("POST /echo", HOST, "Transfer-Encoding: chunked");
        for (int mebibytes = 0; mebibytes < 16; mebibytes++) {
            visitor.send("100000\r\n" + "a".repeat(1 << 20) + "\r\n");
        }
        assertThat(visitor.heard()).isEmpty();

        assertThat(visitor.send("1\r\na\r\n").heard()).startsWith("HTTP/1.1 413");
        assertThat(acceptor.octets.availablePermits()).isEqualTo(ApiAcceptor.MAX_HELD_OCTETS);
    }

    @Test
    void aBodyWithinTheLimitArrivesWhole() {
        Visitor visitor = visitor().ask("POST /echo", HOST, "Content-Length: 5", "Expect: 100-continue");

        assertThat(visitor.heard()).startsWith("HTTP/1.1 100");
        assertThat(visitor.send("ca").send("f\u00e9").heard()).contains(" 200 ", "\"caf\\u00E9\"");
    }

    @Test
    void largeBodiesShareOneBudgetWhichSmallRequestsDoNotNeed() {
        List<Visitor> senders = visitors(HERE, 2);
        senders.forEach(sender -> sender.ask("POST /echo", HOST, LARGEST_BODY));

        assertThat(visitor().ask("POST /echo", HOST, LARGEST_BODY).heard()).contains(" 503 ", "large bodies");
        assertThat(visitor().ask("GET /small", HOST).heard()).contains(" 200 ");
        senders.get(0).close();
        assertThat(visitor().ask("POST /echo", HOST, LARGEST_BODY).heard()).isEmpty();
    }

    @Test
    void aClientThatTricklesItsRequestGainsNoTimeByIt() {
        Visitor slow = visitor().send("GET /small HTTP/1.1\r\n").after(RequestHandler.REQUEST_DEADLINE.minus(MOMENT));
        assertThat(slow.send("H").heard()).isEmpty();

        assertThat(slow.after(MOMENT).heard()).contains(" 408 ", "within 10 s");
        assertThat(slow.isOpen()).isFalse();
    }

    @Test
    void aClientThatDoesNotReadIsDroppedAndItsMemoryComesBack() {
        Visitor deaf =
                visitor().stopReading().ask("GET /large", HOST).after(RequestHandler.RESPONSE_DEADLINE.minus(MOMENT));
        assertThat(visitor().ask("GET /large", HOST).heard()).contains(" 503 ", "large answers unread");
        assertThat(visitor().ask("GET /small", HOST).heard()).contains(" 200 ");

        assertThat(deaf.after(MOMENT).isOpen()).isFalse();
        assertThat(acceptor.octets.availablePermits()).isEqualTo(ApiAcceptor.MAX_HELD_OCTETS);
    }

    @Test
    void anAnswerThatDoesNotComeIsGivenUp() {
        assertThat(visitor()
                        .ask("GET /never", HOST)
                        .after(RequestHandler.ANSWER_DEADLINE)
                        .heard())
                .contains(" 503 ", "no answer within 60 s");
    }

    @Test
    void aFaultShowsNothingOfTheCode() {
        assertThat(visitor().ask("GET /fault", HOST).heard())
                .contains(" 500 ", "see the server's log")
                .doesNotContain("Exception");
    }

    @Test
    void oneClientTooManyIsToldAtOnceUntilAnotherLeaves() {
        List<Visitor> idle = visitors(HERE, ApiAcceptor.MAX_CLIENTS);

        assertThat(visitor().heard()).contains(" 503 ", "retry-after: 1", "the API has 64 clients");
        idle.get(0).close();
        assertThat(visitor().ask("GET /small", HOST).heard()).contains(" 200 ");
    }

    @Test
    void otherHostsCannotTakeThePlacesOfThisOne() {
        visitors("192.0.2.7", ApiAcceptor.MAX_CLIENTS);

        assertThat(new Visitor(acceptor, "192.0.2.8").heard()).contains(" 503 ");
        assertThat(visitor().ask("GET /small", HOST).heard()).contains(" 200 ");
    }
}

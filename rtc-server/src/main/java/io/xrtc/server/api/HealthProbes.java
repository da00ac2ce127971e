package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.server.routing.RoutingLoop;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** What a supervisor asks: whether the process lives, and whether routing keeps up. */
final class HealthProbes {
    private static final int READY_SECONDS = 2;

    private final RoutingLoop router;
    private CompletableFuture<Boolean> ping = CompletableFuture.completedFuture(true);

    HealthProbes(RoutingLoop router) {
        this.router = router;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The Exchange waits for it.
    List<Endpoint> all() {
        return List.of(
                new Endpoint(GET, "/health", Set.of(), arguments -> word("ok"), Endpoint.Kind.PROBE),
                new Endpoint(GET, "/ready", Set.of(), arguments -> ready(), Endpoint.Kind.PROBE));
    }

    /** A question waits behind all input that came before it. Only one is out at a time, however long that takes. */
    private synchronized CompletableFuture<ApiResponse> ready() {
        if (ping.isDone()) {
            ping = router.askAsync(reflector -> true);
        }
        return ping.copy()
                .completeOnTimeout(false, READY_SECONDS, TimeUnit.SECONDS)
                .thenApply(answered -> {
                    if (!answered) {
                        throw new ApiException(
                                SERVICE_UNAVAILABLE, "routing is more than " + READY_SECONDS + " s behind");
                    }
                    return word("ready");
                });
    }

    private static ApiResponse word(String word) {
        return new ApiResponse("text/plain; charset=utf-8", (word + "\n").getBytes(UTF_8));
    }
}

package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.server.routing.RoutingLoop;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The liveness and readiness probes: whether the process runs, and whether the routing thread keeps up. */
final class HealthProbes {
    private static final int READY_SECONDS = 2;

    private final RoutingLoop router;
    private CompletableFuture<Boolean> ping = CompletableFuture.completedFuture(true);

    HealthProbes(RoutingLoop router) {
        this.router = router;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The RequestHandler waits for it.
    List<Endpoint> all() {
        return List.of(
                new Endpoint(GET, "/health", Set.of(), request -> plainText("ok"), Endpoint.EndpointKind.PROBE),
                new Endpoint(GET, "/ready", Set.of(), request -> ready(), Endpoint.EndpointKind.PROBE));
    }

    /** The ping queues behind all earlier input. Only one is outstanding at a time, however long it takes. */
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
                    return plainText("ready");
                });
    }

    private static ApiResponse plainText(String word) {
        return new ApiResponse("text/plain; charset=utf-8", (word + "\n").getBytes(UTF_8));
    }
}

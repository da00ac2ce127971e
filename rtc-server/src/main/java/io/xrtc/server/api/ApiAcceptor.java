package io.xrtc.server.api;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.xrtc.server.config.ApiConfig;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Takes clients in, and holds what they share: the guard, a few threads, and so much memory. */
final class ApiAcceptor implements AutoCloseable {
    /** From this host; and as many from others, who so cannot lock an operator out. */
    static final int MAX_CLIENTS = 64;

    /** For the request line, and again for the headers. */
    static final int MAX_HEAD_OCTETS = 16 << 10;

    /** As much as a config may have. */
    static final int MAX_BODY_OCTETS = 16 << 20;

    /** For all large bodies on their way in or out. */
    static final int MAX_HELD_OCTETS = 32 << 20;

    private static final int DATA_THREADS = 3;

    /** A body is a config, which can take hundreds of times its size to parse. To run out of heap ends all sessions. */
    private static final int HEAP_PER_BODY_OCTET = 1024;

    final List<Endpoint> endpoints;
    final int maxBodyOctets;
    final Semaphore octets = new Semaphore(MAX_HELD_OCTETS);

    private final ThreadPoolExecutor data = threads(DATA_THREADS, "rtc-api");
    private final ThreadPoolExecutor rest = threads(1, "rtc-http");
    private final Places near = new Places();
    private final Places far = new Places();
    private volatile AccessControl guard;

    private record Places(Semaphore served, Semaphore turnedAway) {
        Places() {
            this(new Semaphore(MAX_CLIENTS), new Semaphore(MAX_CLIENTS));
        }
    }

    ApiAcceptor(ApiConfig config, List<Endpoint> endpoints, long heapOctets) {
        this.guard = new AccessControl(config);
        this.endpoints = endpoints;
        this.maxBodyOctets = (int) Math.min(MAX_BODY_OCTETS, heapOctets / HEAP_PER_BODY_OCTET);
    }

    AccessControl guard() {
        return guard;
    }

    void reconfigure(ApiConfig config) {
        guard = new AccessControl(config);
    }

    /** Serves a client, or tells it that there are too many; and if too many are being told that, just closes. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a client's end.
    void admit(Channel client) {
        boolean loopback = client.remoteAddress() instanceof InetSocketAddress remote
                && remote.getAddress().isLoopbackAddress();
        Places places = loopback ? near : far;
        boolean served = places.served.tryAcquire();
        if (!served && !places.turnedAway.tryAcquire()) {
            client.close();
            return;
        }
        client.closeFuture().addListener(closed -> (served ? places.served : places.turnedAway).release());
        var limits =
                new HttpDecoderConfig().setMaxInitialLineLength(MAX_HEAD_OCTETS).setMaxHeaderSize(MAX_HEAD_OCTETS);
        var exchange = new RequestHandler(this, client, loopback);
        client.pipeline().addLast(new HttpServerCodec(limits), exchange);
        exchange.begin(served);
    }

    /** A walk of a large table takes a while, and neither the metrics nor the page's files wait for it. */
    ThreadPoolExecutor workerFor(Endpoint endpoint) {
        return endpoint.path().startsWith("/v1/") ? data : rest;
    }

    @Override
    public void close() {
        data.shutdownNow();
        rest.shutdownNow();
    }

    /** None starts before it has work. */
    private static ThreadPoolExecutor threads(int count, String name) {
        return new ThreadPoolExecutor(
                count, count, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), new DefaultThreadFactory(name, true));
    }
}

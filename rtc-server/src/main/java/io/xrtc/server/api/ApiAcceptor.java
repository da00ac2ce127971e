package io.xrtc.server.api;

import io.netty.channel.Channel;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.unix.DomainSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.xrtc.server.config.ApiConfig;
import io.xrtc.server.config.TlsConfig;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLEngine;

/** Admits HTTP connections, and holds what they share: access control, a few threads, and a memory budget. */
final class ApiAcceptor implements AutoCloseable {
    /**
     * The limit for each kind of client: on the Unix socket, on loopback, and remote. No kind can lock out another.
     */
    static final int MAX_CLIENTS = 64;

    /** For the request line, and again for the headers. */
    static final int MAX_HEAD_OCTETS = 16 << 10;

    /** As much as a config may have. */
    static final int MAX_BODY_OCTETS = 16 << 20;

    /** For all large bodies on their way in or out. */
    static final int MAX_HELD_OCTETS = 32 << 20;

    private static final int QUERY_THREADS = 3;

    /** A body is a config, which can take hundreds of times its size to parse. To run out of heap ends all sessions. */
    private static final int HEAP_PER_BODY_OCTET = 1024;

    final List<Endpoint> endpoints;
    final int maxBodyOctets;
    final Semaphore octets = new Semaphore(MAX_HELD_OCTETS);

    private final ThreadPoolExecutor queryThreads = threads(QUERY_THREADS, "rtc-api");
    private final ThreadPoolExecutor otherThreads = threads(1, "rtc-http");
    private final ThreadPoolExecutor handshakeThread = threads(1, "rtc-tls");
    private final ConnectionSlots ownUserSlots = new ConnectionSlots();
    private final ConnectionSlots localSlots = new ConnectionSlots();
    private final ConnectionSlots remoteSlots = new ConnectionSlots();
    private volatile AccessControl accessControl;

    private record ConnectionSlots(Semaphore served, Semaphore refused) {
        ConnectionSlots() {
            this(new Semaphore(MAX_CLIENTS), new Semaphore(MAX_CLIENTS));
        }
    }

    ApiAcceptor(ApiConfig config, List<Endpoint> endpoints, long heapOctets) {
        this.accessControl = new AccessControl(config);
        this.endpoints = endpoints;
        this.maxBodyOctets = (int) Math.min(MAX_BODY_OCTETS, heapOctets / HEAP_PER_BODY_OCTET);
    }

    AccessControl accessControl() {
        return accessControl;
    }

    void reconfigure(ApiConfig config) {
        accessControl = new AccessControl(config);
    }

    /** Serves a client, or answers 503 if there are too many; if too many are being refused as well, it just closes. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a client's end.
    void admit(Channel client) {
        boolean loopback = client.remoteAddress() instanceof InetSocketAddress remote
                && remote.getAddress().isLoopbackAddress();
        boolean ownUser = client instanceof DomainSocketChannel || client instanceof NioDomainSocketChannel;
        ConnectionSlots slots = ownUser ? ownUserSlots : loopback ? localSlots : remoteSlots;
        boolean served = slots.served.tryAcquire();
        if (!served && !slots.refused.tryAcquire()) {
            client.close();
            return;
        }
        client.closeFuture().addListener(closed -> (served ? slots.served : slots.refused).release());
        var limits =
                new HttpDecoderConfig().setMaxInitialLineLength(MAX_HEAD_OCTETS).setMaxHeaderSize(MAX_HEAD_OCTETS);
        var handler = new RequestHandler(this, client, loopback, ownUser);
        if (!ownUser) {
            Optional<TlsConfig> tls = accessControl.config().tls();
            client.pipeline().addLast(new TlsDetector(tls.isPresent(), handler));
            tls.ifPresent(identity -> client.pipeline().addLast(tlsHandler(identity)));
        }
        client.pipeline().addLast(new HttpServerCodec(limits), handler);
        handler.begin(served);
    }

    /** The handshake's arithmetic stays off the event loop, which also answers the probes. */
    private SslHandler tlsHandler(TlsConfig tls) {
        SSLEngine engine = tls.context().createSSLEngine();
        engine.setUseClientMode(false);
        engine.setEnabledProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        return new SslHandler(engine, handshakeThread);
    }

    /** A walk of a large table takes a while, and neither the metrics nor the page's files wait for it. */
    ThreadPoolExecutor workerFor(Endpoint endpoint) {
        return endpoint.path().startsWith("/v1/") ? queryThreads : otherThreads;
    }

    @Override
    public void close() {
        queryThreads.shutdownNow();
        otherThreads.shutdownNow();
        handshakeThread.shutdownNow();
    }

    /** No thread starts before it has work. */
    private static ThreadPoolExecutor threads(int count, String name) {
        return new ThreadPoolExecutor(
                count, count, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), new DefaultThreadFactory(name, true));
    }
}

package io.xrtc.server.api;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Future;
import io.xrtc.server.config.ApiConfig;
import io.xrtc.server.session.Transport;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Listens for HTTP, and bounds what clients can take. A connection carries one request. */
public final class ApiServer implements AutoCloseable {
    static final int MAX_CLIENTS = 64;
    private static final int MAX_BODY_OCTETS = 64 * 1024;
    private static final int SECONDS_PER_CLIENT = 60;

    private final ExecutorService worker = Executors.newSingleThreadExecutor(new DefaultThreadFactory("rtc-api", true));
    private final Semaphore clients = new Semaphore(MAX_CLIENTS);
    private final List<Endpoint> endpoints;
    private final Channel server;

    ApiServer(ApiConfig config, Transport transport, List<Endpoint> endpoints) {
        this.endpoints = endpoints;
        var bootstrap = new ServerBootstrap()
                .group(transport.eventLoops())
                .channelFactory(transport::newServerChannel)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel client) {
                        admit(client);
                    }
                });
        this.server = Transport.bound(bootstrap.bind(config.listen()), config.listen(), "listen in [api]");
    }

    /**
     * Serves the endpoints on the event loops of the sessions.
     *
     * @throws UncheckedIOException with one line for the user, if the port cannot be had
     */
    public static ApiServer start(ApiConfig config, Transport transport, Endpoints endpoints) {
        return new ApiServer(config, transport, endpoints.all());
    }

    public InetSocketAddress localAddress() {
        return (InetSocketAddress) server.localAddress();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a client's end.
    private void admit(Channel client) {
        boolean admitted = clients.tryAcquire();
        Future<?> deadline =
                client.eventLoop().schedule(() -> client.close(), admitted ? SECONDS_PER_CLIENT : 1, TimeUnit.SECONDS);
        client.closeFuture().addListener(closed -> {
            deadline.cancel(false);
            clients.release(admitted ? 1 : 0);
        });
        client.pipeline()
                .addLast(
                        new HttpServerCodec(),
                        new HttpObjectAggregator(MAX_BODY_OCTETS),
                        new Exchange(endpoints, worker, admitted));
    }

    @Override
    public void close() {
        server.close().awaitUninterruptibly();
        worker.shutdownNow();
    }
}

package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.xrtc.server.config.ApiConfig;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.Sessions;
import io.xrtc.server.session.Transport;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Listens for HTTP, on TCP and on a Unix socket. Many reflectors get no request at all, so everything else is built when the first client connects.
 */
public final class ApiServer implements AutoCloseable {
    private final Supplier<List<Endpoint>> endpoints;

    /** Its own, so that no session waits for a large answer to be encrypted, or for the classes of a first request. */
    private final EventLoopGroup eventLoop;

    private final Channel server;
    private final Optional<Channel> unixServer;
    private ApiConfig config;
    private @Nullable ApiAcceptor acceptor;

    private ApiServer(
            ApiConfig config, Transport transport, EventLoopGroup eventLoop, Supplier<List<Endpoint>> endpoints) {
        this.eventLoop = eventLoop;
        this.config = config;
        this.endpoints = endpoints;
        var bootstrap = new ServerBootstrap()
                .group(eventLoop)
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel client) {
                        acceptor().admit(client);
                    }
                });
        this.server = Transport.bound(
                bootstrap.clone().channelFactory(transport::newServerChannel).bind(config.listen()),
                config.listen(),
                "listen in [api]");
        this.unixServer = UnixListener.open(bootstrap, (InetSocketAddress) server.localAddress());
    }

    /**
     * Serves the endpoints, the page, the metrics and the probes.
     *
     * @throws UncheckedIOException with one line for the user, if the port cannot be had
     */
    public static ApiServer start(ApiConfig config, Sessions sessions, RoutingLoop router, Endpoints endpoints) {
        EventLoopGroup eventLoop = Transport.newEventLoops(1, "rtc-api");
        try {
            return new ApiServer(config, sessions.transport(), eventLoop, () -> all(sessions, router, endpoints));
        } catch (RuntimeException e) {
            stop(eventLoop);
            throw e;
        }
    }

    static List<Endpoint> all(Sessions sessions, RoutingLoop router, Endpoints endpoints) {
        var all = new ArrayList<>(endpoints.all());
        all.addAll(new MaintenanceEndpoints(sessions, router).all());
        all.addAll(StaticFiles.all());
        all.addAll(new HealthProbes(router).all());
        all.add(new Endpoint(GET, "/metrics", Set.of("members"), request -> Metrics.read(sessions, router, request)));
        return all;
    }

    public InetSocketAddress localAddress() {
        return (InetSocketAddress) server.localAddress();
    }

    /** Applies a new token, host names and certificate to later connections. The listening address does not change. */
    public synchronized void reconfigure(ApiConfig next) {
        config = next;
        if (acceptor != null) {
            acceptor.reconfigure(next);
        }
    }

    private synchronized ApiAcceptor acceptor() {
        if (acceptor == null) {
            acceptor = new ApiAcceptor(
                    config, endpoints.get(), Runtime.getRuntime().maxMemory());
        }
        return acceptor;
    }

    @Override
    public void close() {
        // The next server may take the socket's name as soon as the port is free.
        unixServer.ifPresent(socket -> socket.close().awaitUninterruptibly());
        server.close().awaitUninterruptibly();
        synchronized (this) {
            if (acceptor != null) {
                acceptor.close();
            }
        }
        stop(eventLoop);
    }

    private static void stop(EventLoopGroup eventLoop) {
        eventLoop.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}

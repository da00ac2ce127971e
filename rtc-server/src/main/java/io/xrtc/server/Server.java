package io.xrtc.server;

import io.xrtc.server.api.ApiServer;
import io.xrtc.server.api.Endpoints;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.routing.Router;
import io.xrtc.server.session.Sessions;
import java.net.InetSocketAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running reflector. Any thread may call it. */
public final class Server implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);

    private final Router router;
    private final Sessions sessions;
    private final ApiServer api;

    private Server(Router router, Sessions sessions, ApiServer api) {
        this.router = router;
        this.sessions = sessions;
        this.api = api;
    }

    /** Returns once it listens. */
    public static Server start(Config config) {
        var router = new Router(config, System::nanoTime);
        Sessions sessions = Sessions.start(config, router);
        ApiServer api;
        try {
            var endpoints = new Endpoints(sessions, router, config.codePoints());
            api = ApiServer.start(config.api(), sessions, router, endpoints);
        } catch (RuntimeException e) {
            sessions.close();
            throw e;
        }
        router.start(Server::halt);
        LOG.info(
                "AS {} is serving: BGP on {}, API on {}",
                config.speaker().asn(),
                Addresses.text(sessions.localAddress()),
                Addresses.text(api.localAddress()));
        return new Server(router, sessions, api);
    }

    /** Returns where it takes BGP connections. */
    public InetSocketAddress bgpAddress() {
        return sessions.localAddress();
    }

    /** Returns where it takes HTTP requests. */
    public InetSocketAddress apiAddress() {
        return api.localAddress();
    }

    public Router router() {
        return router;
    }

    public Sessions sessions() {
        return sessions;
    }

    /** Sends every neighbor a Cease, and stops. */
    @Override
    public void close() {
        api.close();
        sessions.close();
        router.close();
    }

    /** Sessions that stayed up would vouch for a table that no longer changes. If we are gone, the others take over. */
    private static void halt(Throwable failure) {
        try {
            LOG.error("routing has failed, so the process stops rather than serve a stale table", failure);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }
}

package io.xrtc.server;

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

    private Server(Router router, Sessions sessions) {
        this.router = router;
        this.sessions = sessions;
    }

    /** Returns once it listens. */
    public static Server start(Config config) {
        var router = new Router(config, System::nanoTime);
        Sessions sessions = Sessions.start(config, router);
        router.start(Server::halt);
        return new Server(router, sessions);
    }

    /** Returns where it takes BGP connections. */
    public InetSocketAddress bgpAddress() {
        return sessions.localAddress();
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

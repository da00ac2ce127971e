package io.xrtc.server;

import io.xrtc.server.api.ApiServer;
import io.xrtc.server.api.Endpoints;
import io.xrtc.server.bmp.BmpStations;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.control.Reloader;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.Sessions;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running reflector. Any thread may call it. */
public final class Server implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);

    private final RoutingLoop router;
    private final Sessions sessions;
    private final ApiServer api;
    private final Reloader reloader;
    private final BmpStations stations;

    private Server(RoutingLoop router, Sessions sessions, ApiServer api, Reloader reloader, BmpStations stations) {
        this.router = router;
        this.sessions = sessions;
        this.api = api;
        this.reloader = reloader;
        this.stations = stations;
    }

    /** Serves a config file, which can be reloaded. Returns once it listens. */
    public static Server start(Path file) {
        return start(ConfigFile.read(file), Optional.of(file));
    }

    /** Serves a config that has no file. Returns once it listens. */
    public static Server start(Config config) {
        return start(config, Optional.empty());
    }

    private static Server start(Config config, Optional<Path> file) {
        config.warnings().forEach(warning -> LOG.warn("{}", warning));
        var router = new RoutingLoop(config, System::nanoTime);
        Sessions sessions = Sessions.start(config, router);
        var reloader = new Reloader(file, sessions, router);
        ApiServer api;
        try {
            var endpoints = new Endpoints(sessions, router, reloader);
            api = ApiServer.start(config.api(), sessions, router, endpoints);
        } catch (RuntimeException e) {
            sessions.close();
            throw e;
        }
        var stations = new BmpStations(sessions.transport(), router::submitToBmp);
        stations.configure(config);
        reloader.onReload(next -> {
            api.reconfigure(next.api());
            stations.configure(next);
        });
        router.start(Server::halt);
        LOG.info(
                "AS {} is serving: BGP on {}, API on {}{}",
                config.speaker().asn(),
                Addresses.text(sessions.localAddress()),
                Addresses.text(api.localAddress()),
                config.api().tls().isPresent() ? " with TLS" : "");
        return new Server(router, sessions, api, reloader, stations);
    }

    /** Returns where it takes BGP connections. */
    public InetSocketAddress bgpAddress() {
        return sessions.localAddress();
    }

    /** Returns where it takes HTTP requests. */
    public InetSocketAddress apiAddress() {
        return api.localAddress();
    }

    public RoutingLoop router() {
        return router;
    }

    public Sessions sessions() {
        return sessions;
    }

    public Reloader reloader() {
        return reloader;
    }

    /** Ends every session, and stops. */
    @Override
    public void close() {
        api.close();
        stations.close();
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

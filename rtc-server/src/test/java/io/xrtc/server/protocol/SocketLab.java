package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Af.MCAST_VPNV6;
import static io.xrtc.server.protocol.Octets.KEEPALIVE;
import static io.xrtc.server.protocol.Octets.message;
import static io.xrtc.server.protocol.Octets.routeRefresh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.server.Server;
import io.xrtc.server.config.Config;
import io.xrtc.server.routing.NeighborState;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Router;
import io.xrtc.server.session.Sessions;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * A whole server, with a loopback socket for each PE.
 *
 * <p>The barrier is a route refresh (RFC 7313) in a spare family that has no routes. Its end comes back only after the
 * routing thread has taken all that the PE sent before, and behind all that earlier rounds wrote to it. So when every
 * PE has been through the barrier, and then goes through again and hears nothing else, nothing is on its way. A PE must
 * have sent its memberships' End-of-RIB by then; a test of the time before that uses a {@link ClockLab}.
 */
class SocketLab extends Lab {
    private static final Af SPARE = MCAST_VPNV6;
    private static final int MOST_PASSES = 100;

    private final Map<Pe, Line> lines = new LinkedHashMap<>();
    private final Set<Pe> begun = new HashSet<>();
    private Server server;
    private boolean atRest;

    /** The OPEN that the reflector sent last. */
    String open;

    @Override
    void run(Config config) {
        server = Server.start(config);
    }

    Server server() {
        return server;
    }

    /** Notes that the reflector may have something to say, though no PE has spoken. */
    void stir() {
        atRest = false;
    }

    Router router() {
        return server.router();
    }

    Sessions sessions() {
        return server.sessions();
    }

    @Override
    void connect(Pe pe) {
        Line line = Line.from(pe.inetAddress(), sessions().localAddress());
        try {
            line.write(openOf(pe));
            open = line.next();
            assertThat(open).as("an OPEN").matches(".{36}01.*");
            assertThat(line.next()).as("a KEEPALIVE").isEqualTo(KEEPALIVE);
            confirm(pe, line);
        } catch (UncheckedIOException | AssertionError e) {
            line.close();
            throw new AssertionError(pe.address + " got no session", e);
        }
    }

    String openOf(Pe pe) {
        return pe.offer.open(pe.asn, pe.routerId, SPARE);
    }

    /** Makes a connection that is in OpenConfirm the PE's session. */
    void confirm(Pe pe, Line line) {
        line.write(KEEPALIVE);
        lines.put(pe, line);
        begun.remove(pe);
        atRest = false;
    }

    @Override
    void disconnect(Pe pe) {
        lines.remove(pe).close();
        atRest = false;
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(Line.PATIENCE)
                .until(() -> ask(reflector -> reflector.state(pe.inetAddress()))
                        .map(NeighborState::restarting)
                        .orElse(true));
    }

    @Override
    void send(Pe pe, byte[] message) {
        atRest = false;
        lines.get(pe).write(message);
    }

    @Override
    void settle() {
        for (int pass = 0; !atRest; pass++) {
            assertThat(pass).as("passes before the exchange comes to rest").isLessThan(MOST_PASSES);
            boolean heard = false;
            for (Pe pe : List.copyOf(lines.keySet())) {
                heard |= barrier(pe, lines.get(pe));
            }
            atRest = pass > 0 && !heard;
        }
    }

    @Override
    <T> T ask(Function<Reflector, T> question) {
        return router().ask(question).join();
    }

    @Override
    void stop() {
        lines.values().forEach(Line::close);
        if (server != null) {
            server.close();
        }
    }

    /** Returns true if the PE heard anything but the barrier. */
    private boolean barrier(Pe pe, Line line) {
        int before = pe.inbox.news.size();
        // Before its End-of-RIB, a family's refresh has no markers.
        boolean up = begun.contains(pe) || readUntil(SPARE.endOfRib(), pe, line);
        if (up) {
            begun.add(pe);
            pe.send(routeRefresh(SPARE, 0));
        }
        if (!up || !readUntil(SPARE.refreshBegins(), pe, line) || !readUntil(SPARE.refreshEnds(), pe, line)) {
            disconnect(pe);
            return true;
        }
        return pe.inbox.news.size() > before;
    }

    /** Reads up to a marker, which is then forgotten. Returns false if a NOTIFICATION came instead. */
    private static boolean readUntil(String marker, Pe pe, Line line) {
        Inbox inbox = pe.inbox;
        while (inbox.notification == null) {
            int updates = inbox.updates.size();
            try {
                inbox.take(line.read());
            } catch (UncheckedIOException e) {
                throw new AssertionError(pe.address + " waited in vain for " + marker + ", after " + inbox.news, e);
            }
            if (inbox.news.remove(marker)) {
                inbox.updates.subList(updates, inbox.updates.size()).clear();
                return true;
            }
        }
        return false;
    }
}

package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.MCAST_VPNV6;
import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.bgp.testpeer.PeerCapabilities.multiprotocol;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.BgpSocket;
import io.xrtc.bgp.testpeer.PeerAdjRibIn;
import io.xrtc.server.Server;
import io.xrtc.server.config.Config;
import io.xrtc.server.routing.NeighborCounters;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.RoutingLoop;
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
    private static final AfiSafi SPARE = MCAST_VPNV6;
    private static final int MOST_PASSES = 100;

    private final Map<LabPeer, BgpSocket> sockets = new LinkedHashMap<>();
    private final Set<LabPeer> begun = new HashSet<>();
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

    /** Notes that the reflector may send something, though no peer has sent it anything. */
    void stir() {
        atRest = false;
    }

    RoutingLoop router() {
        return server.router();
    }

    Sessions sessions() {
        return server.sessions();
    }

    @Override
    void connect(LabPeer pe) {
        BgpSocket socket = BgpSocket.connect(pe.address, sessions().localAddress());
        try {
            socket.write(openOf(pe));
            open = socket.next();
            assertThat(open).as("an OPEN").matches(".{36}01.*");
            assertThat(socket.next()).as("a KEEPALIVE").isEqualTo(KEEPALIVE);
            confirm(pe, socket);
        } catch (UncheckedIOException | AssertionError e) {
            socket.close();
            throw new AssertionError(pe.address + " got no session", e);
        }
    }

    String openOf(LabPeer pe) {
        pe.capabilities.raw = multiprotocol(SPARE);
        return pe.openMessage();
    }

    /** Makes a connection that is in OpenConfirm the PE's session. */
    void confirm(LabPeer pe, BgpSocket socket) {
        socket.write(KEEPALIVE);
        sockets.put(pe, socket);
        begun.remove(pe);
        atRest = false;
    }

    @Override
    void disconnect(LabPeer pe) {
        sockets.remove(pe).close();
        atRest = false;
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(BgpSocket.TIMEOUT)
                .until(() -> ask(reflector -> reflector.counters(pe.inetAddress()))
                        .map(NeighborCounters::restarting)
                        .orElse(true));
    }

    @Override
    void send(LabPeer pe, byte[] message) {
        atRest = false;
        sockets.get(pe).write(message);
    }

    @Override
    void settle() {
        for (int pass = 0; !atRest; pass++) {
            assertThat(pass).as("passes before the exchange comes to rest").isLessThan(MOST_PASSES);
            boolean heard = false;
            for (LabPeer pe : List.copyOf(sockets.keySet())) {
                heard |= barrier(pe, sockets.get(pe));
            }
            atRest = pass > 0 && !heard;
        }
    }

    @Override
    <T> T ask(Function<Reflector, T> question) {
        return router().askAsync(question).join();
    }

    @Override
    void stop() {
        sockets.values().forEach(BgpSocket::close);
        if (server != null) {
            server.close();
        }
    }

    /** Returns true if the PE heard anything but the barrier. */
    private boolean barrier(LabPeer pe, BgpSocket socket) {
        int before = pe.adjRibIn.news.size();
        // Before its End-of-RIB, a family's refresh has no markers.
        boolean up = begun.contains(pe) || readUntil(SPARE.endOfRib(), pe, socket);
        if (up) {
            begun.add(pe);
            pe.send(routeRefresh(SPARE, 0));
        }
        if (!up || !readUntil(SPARE.refreshBegins(), pe, socket) || !readUntil(SPARE.refreshEnds(), pe, socket)) {
            disconnect(pe);
            return true;
        }
        return pe.adjRibIn.news.size() > before;
    }

    /** Reads up to a marker, which is then forgotten. Returns false if a NOTIFICATION came instead. */
    private static boolean readUntil(String marker, LabPeer pe, BgpSocket socket) {
        PeerAdjRibIn adjRibIn = pe.adjRibIn;
        while (adjRibIn.notification == null) {
            int updates = adjRibIn.updates.size();
            try {
                adjRibIn.take(socket.read());
            } catch (UncheckedIOException e) {
                throw new AssertionError(pe.address + " waited in vain for " + marker + ", after " + adjRibIn.news, e);
            }
            if (adjRibIn.news.remove(marker)) {
                adjRibIn.updates.subList(updates, adjRibIn.updates.size()).clear();
                return true;
            }
        }
        return false;
    }
}

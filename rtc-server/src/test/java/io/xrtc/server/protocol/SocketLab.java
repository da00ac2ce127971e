package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Af.MCAST_VPNV6;
import static io.xrtc.server.protocol.Octets.message;
import static io.xrtc.server.protocol.Octets.routeRefresh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.xrtc.server.Server;
import io.xrtc.server.config.Config;
import io.xrtc.server.routing.NeighborState;
import io.xrtc.server.routing.Reflector;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A whole server, with a loopback socket for each PE.
 *
 * <p>The barrier is a route refresh (RFC 7313) in a spare family that has no routes. Its end comes back only after the
 * routing thread has taken all that the PE sent before, and behind all that earlier rounds wrote to it. So when every
 * PE has been through the barrier, and then goes through again and hears nothing else, nothing is on its way. A PE must
 * have sent its memberships' End-of-RIB by then; a test of the time before that uses a {@link ClockLab}.
 */
final class SocketLab extends Lab {
    private static final Af SPARE = MCAST_VPNV6;
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int MOST_PASSES = 100;

    private final Map<Pe, Line> lines = new LinkedHashMap<>();
    private Server server;
    private boolean atRest;

    private static final class Line {
        final Socket socket = new Socket();
        DataInputStream in;
        boolean begun;

        byte[] read() throws IOException {
            byte[] header = new byte[19];
            in.readFully(header);
            assertThat(HexFormat.of().formatHex(header)).startsWith("ff".repeat(16));
            byte[] message = Arrays.copyOf(header, ByteBuffer.wrap(header).getShort(16) & 0xFFFF);
            in.readFully(message, 19, message.length - 19);
            return message;
        }
    }

    /** The OPEN that the reflector sent last. */
    String open;

    @Override
    void run(Config config) {
        server = Server.start(config);
    }

    @Override
    void connect(Pe pe) {
        var line = new Line();
        lines.put(pe, line);
        try {
            line.socket.setTcpNoDelay(true);
            line.socket.setSoTimeout((int) PATIENCE.toMillis());
            line.socket.bind(new InetSocketAddress(pe.inetAddress(), 0));
            line.socket.connect(server.bgpAddress());
            line.in = new DataInputStream(new BufferedInputStream(line.socket.getInputStream()));
            pe.send(pe.offer.open(pe.asn, pe.routerId, SPARE));
            open = HexFormat.of().formatHex(line.read());
            assertThat(open).as("an OPEN").startsWith("ff".repeat(16)).matches(".{36}01.*");
            assertThat(HexFormat.of().formatHex(line.read())).as("a KEEPALIVE").isEqualTo(message(4, ""));
            pe.send(message(4, ""));
        } catch (IOException | AssertionError e) {
            hangUp(lines.remove(pe));
            throw new AssertionError(pe.address + " got no session", e);
        }
    }

    @Override
    void disconnect(Pe pe) {
        hangUp(lines.remove(pe));
        atRest = false;
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(PATIENCE)
                .until(() -> ask(reflector -> reflector.state(pe.inetAddress()))
                        .map(NeighborState::restarting)
                        .orElse(true));
    }

    @Override
    void send(Pe pe, byte[] message) {
        atRest = false;
        try {
            lines.get(pe).socket.getOutputStream().write(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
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
        return server.router().ask(question).join();
    }

    @Override
    void stop() {
        lines.values().forEach(SocketLab::hangUp);
        if (server != null) {
            server.close();
        }
    }

    /** Returns true if the PE heard anything but the barrier. */
    private boolean barrier(Pe pe, Line line) {
        int before = pe.inbox.news.size();
        // Before its End-of-RIB, a family's refresh has no markers.
        line.begun = line.begun || readUntil(SPARE.endOfRib(), pe, line);
        if (line.begun) {
            pe.send(routeRefresh(SPARE, 0));
        }
        if (!line.begun || !readUntil(SPARE.refreshBegins(), pe, line) || !readUntil(SPARE.refreshEnds(), pe, line)) {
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
            } catch (IOException e) {
                throw new AssertionError(pe.address + " waited in vain for " + marker + ", after " + inbox.news, e);
            }
            if (inbox.news.remove(marker)) {
                inbox.updates.subList(updates, inbox.updates.size()).clear();
                return true;
            }
        }
        return false;
    }

    private static void hangUp(Line line) {
        try {
            line.socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

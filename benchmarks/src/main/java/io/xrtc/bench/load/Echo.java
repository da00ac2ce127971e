package io.xrtc.bench.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * A stand-in daemon for one connection, which sends back what it gets. That is enough to establish a session and to
 * give it routes, so the generator can warm its own code without warming the daemon.
 */
public final class Echo implements AutoCloseable {
    private static final Duration LIMIT = Duration.ofSeconds(30);

    private final ServerSocket listener;

    Echo() throws IOException {
        listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var thread = new Thread(this::serve, "echo");
        thread.setDaemon(true);
        thread.start();
    }

    /** Runs the generator's paths for tables, single VPNs and withdrawals until they are compiled. */
    public static void warmUp() {
        for (int routesPerSet : new int[] {3, 100, 3, 100}) {
            var table = new RouteTable(500_000, routesPerSet);
            try (var echo = new Echo();
                    var fleet = new Fleet(echo.port(), table, 90, () -> {})) {
                Session session = fleet.addUnfiltered();
                fleet.awaitSessions(LIMIT);
                session.send(Messages.table(table));
                fleet.awaitRoutes(LIMIT);
                for (int vpn = 0; vpn < 1500; vpn++) {
                    exchange(fleet, session, vpn, false, Messages.withdrawVpn(vpn));
                    exchange(fleet, session, vpn, true, Messages.announceVpn(table, vpn));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private static void exchange(Fleet fleet, Session session, int vpn, boolean wanted, ByteBuffer messages) {
        session.ledger().expect(vpn, wanted);
        session.send(messages);
        fleet.awaitRoutes(session, LIMIT);
    }

    int port() {
        return listener.getLocalPort();
    }

    private void serve() {
        try (Socket socket = listener.accept()) {
            socket.setTcpNoDelay(true);
            socket.getInputStream().transferTo(socket.getOutputStream());
        } catch (IOException closed) {
            // The fleet hung up; had it still needed the connection, it would report the loss itself.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}

package io.xrtc.bench.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;

/**
 * A stand-in daemon for one connection, which sends back what it gets. That is enough to establish a session and to
 * give it routes, so the generator can warm its own code without warming the daemon.
 */
public final class EchoDaemon implements AutoCloseable {
    private static final Duration LIMIT = Duration.ofSeconds(30);

    private final ServerSocket listener;

    EchoDaemon() throws IOException {
        listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var thread = new Thread(this::serve, "echo");
        thread.setDaemon(true);
        thread.start();
    }

    /** Runs the generator's paths for tables, single VPNs and withdrawals until they are compiled. */
    public static void warmUp() {
        var small = new VpnTable(500_000, 3);
        var large = new VpnTable(500_000, 100);
        for (VpnTable table : List.of(VpnTable.of(new Sites(500, 40), 5), large.sharing(64), small, large, small)) {
            try (var echo = new EchoDaemon();
                    var generator = new LoadGenerator(echo.port(), table, 90, () -> {})) {
                PeSession session = generator.addUnfiltered();
                generator.awaitSessions(LIMIT);
                session.stream(PeMessages.stream(table));
                generator.awaitRoutes(LIMIT);
                for (int vpn = 0; vpn < 1500; vpn++) {
                    exchange(generator, session, vpn, false, PeMessages.withdrawVpn(vpn));
                    exchange(generator, session, vpn, true, PeMessages.announceVpn(table, vpn));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private static void exchange(
            LoadGenerator generator, PeSession session, int vpn, boolean wanted, ByteBuffer messages) {
        session.expectation().expect(vpn, wanted);
        session.send(messages);
        generator.awaitRoutes(session, LIMIT);
    }

    int port() {
        return listener.getLocalPort();
    }

    private void serve() {
        try (Socket socket = listener.accept()) {
            socket.setTcpNoDelay(true);
            socket.getInputStream().transferTo(socket.getOutputStream());
        } catch (IOException closed) {
            // The generator hung up; had it still needed the connection, it would report the loss itself.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}

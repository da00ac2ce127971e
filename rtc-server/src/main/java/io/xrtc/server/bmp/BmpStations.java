package io.xrtc.server.bmp;

import io.netty.util.concurrent.Future;
import io.xrtc.server.config.BmpConfig;
import io.xrtc.server.config.Config;
import io.xrtc.server.session.Transport;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** The configured stations, each with its dialer. Any thread but an event loop may call it. */
public final class BmpStations implements AutoCloseable {
    private final Transport transport;
    private final Consumer<Consumer<BmpMonitor>> routing;
    private final Map<BmpConfig, StationDialer> dialers = new HashMap<>();
    private boolean closed;

    /** The consumer has a step run on the routing thread, and does not wait for it. */
    public BmpStations(Transport transport, Consumer<Consumer<BmpMonitor>> routing) {
        this.transport = transport;
        this.routing = routing;
    }

    /** Dials new stations and drops those that are gone. One whose settings changed starts afresh (RFC 9069 6.1.3). */
    public synchronized void configure(Config config) {
        if (closed) {
            return;
        }
        for (BmpConfig old : List.copyOf(dialers.keySet())) {
            if (!config.bmp().contains(old)) {
                boolean stays =
                        config.bmp().stream().anyMatch(next -> next.address().equals(old.address()));
                int reason = stays ? BmpMessages.ADMINISTRATIVELY_CLOSED : BmpMessages.PERMANENTLY_CLOSED;
                // Some stations refuse a second connection from a router, so the old one ends first.
                awaitClose(Objects.requireNonNull(dialers.remove(old)).stop(reason));
            }
        }
        for (BmpConfig station : config.bmp()) {
            if (!dialers.containsKey(station)) {
                var dialer = new StationDialer(station, config.speaker(), transport, routing);
                dialers.put(station, dialer);
                dialer.start();
            }
        }
    }

    /** Sends every connected station a Termination. */
    @Override
    public synchronized void close() {
        closed = true;
        dialers.values().stream()
                .map(dialer -> dialer.stop(BmpMessages.ADMINISTRATIVELY_CLOSED))
                .toList()
                .forEach(BmpStations::awaitClose);
        dialers.clear();
    }

    private static void awaitClose(Future<?> connection) {
        connection.awaitUninterruptibly(2 * StationDialer.LINGER_MILLIS);
    }
}

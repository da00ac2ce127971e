package io.xrtc.server.decode;

import io.xrtc.server.decode.TcpSegment.Flow;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts the packets of a capture into TCP connections. BGP is found by its marker, so on any port. */
final class TcpConnections implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 20_000;
    private static final long MAX_HELD = 64 << 20;
    /** How far apart two segments at the start of a capture may be, and still be put in order. */
    private static final int START_WINDOW = 32;

    private final ItemPrinter printer;
    private final DissectionContext assumed;
    /** The one that has been silent longest comes first. */
    private final Map<Flow, TcpConnection> connections = new LinkedHashMap<>(16, 0.75f, true);

    private final Set<Integer> unknownLinks = new HashSet<>();
    private @Nullable TcpStream latest;
    private int run;
    private long held;

    private record TcpConnection(TcpStream forth, TcpStream back) {
        long held() {
            return forth.held() + back.held();
        }

        void end() {
            forth.end();
            back.end();
        }
    }

    TcpConnections(ItemPrinter printer, DissectionContext assumed) {
        this.printer = printer;
        this.assumed = assumed;
    }

    void accept(int linkType, Optional<Instant> time, byte[] packet) {
        Optional<LinkLayers.LinkLayer> link = LinkLayers.of(linkType, packet);
        if (link.isEmpty() && unknownLinks.add(linkType)) {
            printer.print(DecodedItem.ofType("GAP").error("packets of link type " + linkType + " cannot be read"));
        }
        link.flatMap(known -> Packets.segment(known, time, packet)).ifPresent(this::accept);
    }

    void accept(TcpSegment segment) {
        Flow flow = segment.flow();
        boolean forth = flow.from().compareTo(flow.to()) <= 0;
        Flow key = forth ? flow : flow.reversed();
        TcpConnection connection = connections.get(key);
        if (connection != null
                && segment.has(TcpSegment.SYN)
                && (forth ? connection.forth : connection.back).isReplacedBy(segment)) {
            end(key);
            connection = null;
        }
        if (connection == null) {
            connection = open(key);
        }
        TcpStream stream = forth ? connection.forth : connection.back;
        turnTo(stream);
        held -= connection.held();
        if (segment.has(TcpSegment.ACK)) {
            (forth ? connection.back : connection.forth).acknowledge(segment.acknowledged());
        }
        stream.accept(segment);
        held += connection.held();
        if (held > MAX_HELD) {
            makeRoom();
        }
    }

    @Override
    public void close() {
        connections.values().forEach(TcpConnection::end);
    }

    /** Stops waiting for missing segments, and then for the rest of the messages that have waited longest. */
    private void makeRoom() {
        connections.values().stream()
                .flatMap(each -> Stream.of(each.forth, each.back))
                .forEach(TcpStream::flush);
        held = connections.values().stream().mapToLong(TcpConnection::held).sum();
        while (held > MAX_HELD / 2) {
            end(connections.keySet().iterator().next());
        }
    }

    /** Lets only the latest stream wait for its start, so that messages print in the order of the capture. */
    @SuppressWarnings("ReferenceEquality")
    private void turnTo(TcpStream stream) {
        if (latest != null && (latest != stream || ++run == START_WINDOW)) {
            held -= latest.held();
            latest.anchor();
            held += latest.held();
            run = 0;
        }
        latest = stream;
    }

    private TcpConnection open(Flow key) {
        if (connections.size() == MAX_CONNECTIONS) {
            end(connections.keySet().iterator().next());
        }
        var forth = new MessageStream(printer, assumed);
        var back = new MessageStream(printer, assumed);
        forth.pairWith(back);
        TcpConnection connection = new TcpConnection(stream(key, forth), stream(key, back));
        connections.put(key, connection);
        return connection;
    }

    private static TcpStream stream(Flow flow, MessageStream messages) {
        return new TcpStream(flow.hasBgpPort() ? messages.knownAsBgp() : messages);
    }

    private void end(Flow key) {
        TcpConnection connection = Objects.requireNonNull(connections.remove(key));
        held -= connection.held();
        connection.end();
    }
}

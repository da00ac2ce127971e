package io.xrtc.server.decode;

import io.xrtc.server.decode.Segment.Flow;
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
final class Connections implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 20_000;
    private static final long MAX_HELD = 64 << 20;
    /** How far apart two segments at the start of a capture may be, and still be put in order. */
    private static final int START_WINDOW = 32;

    private final Report report;
    private final Dialect assumed;
    /** The one that has been silent longest comes first. */
    private final Map<Flow, Connection> connections = new LinkedHashMap<>(16, 0.75f, true);

    private final Set<Integer> unknownLinks = new HashSet<>();
    private @Nullable TcpStream latest;
    private int run;
    private long held;

    private record Connection(TcpStream forth, TcpStream back) {
        long held() {
            return forth.held() + back.held();
        }

        void end() {
            forth.end();
            back.end();
        }
    }

    Connections(Report report, Dialect assumed) {
        this.report = report;
        this.assumed = assumed;
    }

    void accept(int linkType, Optional<Instant> time, byte[] packet) {
        Optional<Packets.Link> link = Packets.link(linkType);
        if (link.isEmpty() && unknownLinks.add(linkType)) {
            report.print(Item.ofType("GAP").error("packets of link type " + linkType + " cannot be read"));
        }
        link.flatMap(known -> Packets.segment(known, time, packet)).ifPresent(this::accept);
    }

    @Override
    public void close() {
        connections.values().forEach(Connection::end);
    }

    private void accept(Segment segment) {
        Flow flow = segment.flow();
        boolean forth = flow.from().compareTo(flow.to()) <= 0;
        Flow key = forth ? flow : flow.reversed();
        Connection connection = connections.get(key);
        if (connection != null
                && segment.has(Segment.SYN)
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
        if (segment.has(Segment.ACK)) {
            (forth ? connection.back : connection.forth).acknowledge(segment.acknowledged());
        }
        stream.accept(segment);
        held += connection.held();
        if (held > MAX_HELD) {
            makeRoom();
        }
    }

    /** Stops waiting for missing segments, and then for the rest of the messages that have waited longest. */
    private void makeRoom() {
        connections.values().stream()
                .flatMap(each -> Stream.of(each.forth, each.back))
                .forEach(TcpStream::flush);
        held = connections.values().stream().mapToLong(Connection::held).sum();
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

    private Connection open(Flow key) {
        if (connections.size() == MAX_CONNECTIONS) {
            end(connections.keySet().iterator().next());
        }
        Speaker one = new Speaker();
        Speaker other = new Speaker();
        Connection connection = new Connection(stream(key, one, other), stream(key, other, one));
        connections.put(key, connection);
        return connection;
    }

    private TcpStream stream(Flow flow, Speaker sender, Speaker receiver) {
        MessageStream messages = new MessageStream(report, assumed, sender, receiver);
        return new TcpStream(flow.hasBgpPort() ? messages.knownAsBgp() : messages);
    }

    private void end(Flow key) {
        Connection connection = Objects.requireNonNull(connections.remove(key));
        held -= connection.held();
        connection.end();
    }
}

package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Octets.u8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.PeerCapabilities;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.core.Family;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.PeerHistory;
import io.xrtc.server.history.ServerHistory;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.GracefulRestart;
import io.xrtc.server.session.MessageReceiver;
import io.xrtc.server.session.NegotiatedCapabilities;
import io.xrtc.server.session.Session;
import io.xrtc.server.session.SessionTranscript;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The router alone, with no thread and no socket, on a clock that only the test moves. */
final class ClockLab extends Lab {
    private final Map<LabPeer, LabSession> sessions = new HashMap<>();
    private Config config;
    private RoutingLoop router;
    private long nanos;

    /** The rounds of work that the router has needed so far. */
    int rounds;

    /** For how long the router last had a neighbor kept out. */
    Optional<Duration> keptOut;

    void pass(Duration time) {
        settle();
        nanos += time.toNanos();
        settle();
    }

    /** Lets time pass in steps, for timers that set further ones. */
    void passSeconds(int seconds) {
        for (int quarter = 0; quarter < 4 * seconds; quarter++) {
            pass(Duration.ofMillis(250));
        }
    }

    /** Moves the clock, and gives the router no round. */
    void skip(Duration time) {
        nanos += time.toNanos();
    }

    /** Lets the router do one round and no more, as when input never stops. Returns the rows that its input left. */
    long oneRound() {
        var rows = router.askAsync(Reflector::rows);
        router.doWork();
        assertThat(rows).as("the round took all input").isDone();
        return rows.join();
    }

    /** Lets the router do one round, and tells whether input is left. */
    boolean oneRoundLeavesInput() {
        var last = beginQuery();
        router.doWork();
        return !last.isDone();
    }

    /** Queues one step of a query, and gives the router no round. */
    Future<Long> beginQuery() {
        return router.askAsync(Reflector::rows);
    }

    /** Hands the router to a thread of its own. The lab may then only be closed, and the caller closes the router. */
    RoutingLoop startThread() {
        settle();
        router.start(Throwable::printStackTrace);
        return router;
    }

    /** Makes a PE's socket full, or gives it room again. */
    void stall(LabPeer pe, boolean full) {
        settle();
        LabSession session = sessions.get(pe);
        session.full = full;
        if (!full) {
            session.receiver.writable();
        }
    }

    @Override
    void run(Config settings) {
        config = settings;
        router = new RoutingLoop(config, () -> nanos);
    }

    @Override
    void connect(LabPeer pe) {
        var session = new LabSession(pe);
        sessions.put(pe, session);
        session.receiver = router.established(session);
    }

    @Override
    void disconnect(LabPeer pe) {
        sessions.remove(pe).receiver.closed(false, "the connection was lost");
    }

    @Override
    void send(LabPeer pe, byte[] message) {
        MessageReceiver receiver = sessions.get(pe).receiver;
        ByteBuf body = Unpooled.wrappedBuffer(message).skipBytes(19);
        if (message[18] == 2) {
            receiver.update(body);
        } else {
            receiver.refresh(new RouteRefresh(
                    new Family(body.getShort(19), body.getUnsignedByte(22)),
                    RouteRefresh.Subtype.values()[message[21]]));
        }
        receiver.readComplete();
    }

    @Override
    void settle() {
        int limit = rounds + 10_000;
        do {
            assertThat(++rounds).as("rounds before the router comes to rest").isLessThan(limit);
        } while (router.doWork());
    }

    @Override
    <T> T ask(Function<Reflector, T> question) {
        var answer = router.askAsync(question);
        settle();
        return answer.join();
    }

    @Override
    void stop() {
        sessions.clear();
    }

    private static Set<Family> families(LabPeer pe, Predicate<AfiSafi> wanted) {
        return pe.capabilities.families.stream()
                .filter(wanted)
                .map(family -> new Family(Integer.parseInt(family.afi(), 16), Integer.parseInt(family.safi(), 16)))
                .collect(Collectors.toSet());
    }

    private static GracefulRestart restartOf(LabPeer pe, Set<Family> families) {
        PeerCapabilities offer = pe.capabilities;
        Set<Family> kept = offer.forwardingKept ? families : Set.of();
        Map<Family, Duration> staleTimes = new HashMap<>();
        families.forEach(family -> staleTimes.put(family, Duration.ofSeconds(offer.longLivedStaleTime)));
        return new GracefulRestart(
                Duration.ofSeconds(offer.restartTime),
                families,
                kept,
                offer.restarted,
                offer.gracefulNotification,
                Optional.of(new GracefulRestart.LongLived(staleTimes, kept))
                        .filter(any -> offer.longLivedStaleTime > 0));
    }

    /** A session in which the reflector has taken all that the PE offers. */
    private final class LabSession implements Session {
        private final LabPeer pe;
        private final NegotiatedCapabilities negotiated;
        private MessageReceiver receiver;
        private boolean full;

        LabSession(LabPeer pe) {
            PeerCapabilities offer = pe.capabilities;
            Set<Family> all = families(pe, any -> true);
            Set<Family> addPath = families(pe, family -> offer.hasPathIds(family));
            GracefulRestart restart = restartOf(pe, all);
            this.pe = pe;
            this.negotiated = new NegotiatedCapabilities(
                    pe.asn,
                    HexFormat.fromHexDigits(pe.routerId),
                    all,
                    offer.fourOctetAs,
                    true,
                    offer.enhancedRefresh,
                    offer.maxMessageLength(),
                    offer.xxc,
                    addPath,
                    addPath,
                    offer.extendedNextHop ? all : Set.of(),
                    Optional.of(restart).filter(any -> offer.restartTime > 0));
        }

        @Override
        public NeighborConfig config() {
            return config.neighborFor(remoteAddress()).orElseThrow();
        }

        @Override
        public InetAddress remoteAddress() {
            return pe.inetAddress();
        }

        @Override
        public InetAddress localAddress() {
            return config.listen().getAddress();
        }

        @Override
        public NegotiatedCapabilities negotiated() {
            return negotiated;
        }

        @Override
        public PeerHistory history() {
            return new ServerHistory().newPeer(remoteAddress());
        }

        @Override
        public SessionTranscript transcript() {
            return new SessionTranscript();
        }

        @Override
        public ByteBufAllocator alloc() {
            return UnpooledByteBufAllocator.DEFAULT;
        }

        @Override
        public boolean isWritable() {
            return !full;
        }

        @Override
        public void send(ByteBuf messages) {
            while (messages.isReadable() && sessions.get(pe) == this) {
                byte[] message = new byte[messages.getUnsignedShort(messages.readerIndex() + 16)];
                messages.readBytes(message);
                pe.adjRibIn.take(message);
            }
            messages.release();
        }

        @Override
        public void close(Notification notification, String reason) {
            pe.adjRibIn.notification = u8(notification.code())
                    + u8(notification.subcode())
                    + HexFormat.of().formatHex(notification.data());
            sessions.remove(pe);
            receiver.closed(true, reason);
        }

        @Override
        public void closeAndHold(Notification notification, String reason, Optional<Duration> until) {
            keptOut = until;
            close(notification, reason);
        }

        @Override
        public void pauseReading() {
            // The test is the only producer, and its input is bounded.
        }

        @Override
        public void resumeReading() {
            // Nothing was paused.
        }
    }
}

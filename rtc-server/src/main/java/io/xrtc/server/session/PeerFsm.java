package io.xrtc.server.session;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Future;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.EventLog.EventKind;
import io.xrtc.server.history.PeerHistory;
import io.xrtc.server.history.ServerHistory;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The BGP finite state machine (RFC 4271 8.2.2) of one peer address: the states Idle, Connect and Active, and collision
 * detection. Each TCP connection has a {@link ConnectionFsm} for the later states. A peer has at most one session, one
 * handshake in each direction, and one connection that is closing.
 *
 * <p>The ConnectRetryTimer starts at a second and doubles up to the ConnectRetryTime, so a short outage heals fast and
 * a peer that keeps failing is damped (RFC 4271 8.1.1).
 */
final class PeerFsm {
    private static final Logger LOG = LoggerFactory.getLogger(PeerFsm.class);
    private static final long FIRST_RETRY = Duration.ofSeconds(1).toNanos();

    /**
     * What all peers share.
     *
     * @param uptime the time since the server started
     * @param onEvictable called when a passive peer has no connection left
     */
    record SharedContext(
            SessionListener listener,
            ServerHistory history,
            SharedLimit handshakes,
            SharedLimit sessions,
            Function<NeighborConfig, ChannelFuture> connector,
            Supplier<Duration> uptime,
            Consumer<PeerFsm> onEvictable) {}

    private final InetAddress address;
    private final EventExecutor loop;
    private final SharedContext shared;
    private final PeerHistory history;
    /** Oldest first, but a connection moves to the end as it is established. */
    private final List<ConnectionFsm> connections = new ArrayList<>();

    private OpenNegotiation negotiation;
    /** Whether the peer is kept in Idle, where it refuses connections. */
    private boolean heldDown;

    /** Whether an operator keeps it there, which only {@link #enable} ends. */
    private boolean shutDown;

    private @Nullable Future<?> idleHoldTimer;
    private @Nullable Future<?> connectRetryTimer;
    private @Nullable ChannelFuture connectAttempt;
    private long retryNanos = FIRST_RETRY;
    private long establishedAtNanos;
    private boolean hadSession;
    private @Nullable ConnectionHandler lingering;
    private Instant since = Instant.now();
    private Optional<String> lastError = Optional.empty();
    private volatile PeerStatus status;

    PeerFsm(InetAddress address, OpenNegotiation negotiation, EventExecutor loop, SharedContext shared) {
        this.address = address;
        this.negotiation = negotiation;
        this.loop = loop;
        this.shared = shared;
        this.history = shared.history().newPeer(address);
        this.status = newStatus(FsmState.ACTIVE, Optional.empty());
    }

    InetAddress address() {
        return address;
    }

    /** Any thread. */
    PeerStatus status() {
        return status;
    }

    PeerHistory history() {
        return history;
    }

    NeighborConfig neighbor() {
        return negotiation.neighbor();
    }

    /** Events 1 and 3 to 5, ManualStart and AutomaticStart, and 13, IdleHoldTimer_Expires: leaves Idle. */
    void start() {
        if (shutDown) {
            return;
        }
        cancelIdleHoldTimer();
        heldDown = false;
        if (!neighbor().passive() && connections.isEmpty()) {
            retryNanos = FIRST_RETRY;
            connect();
        }
        publishStatus();
    }

    /** Events 2 and 8, ManualStop and AutomaticStop: to Idle, for the given time or until {@link #start}. */
    void holdDown(Notification notification, String reason, Optional<Duration> time) {
        cancelIdleHoldTimer();
        heldDown = true;
        cancelConnect();
        time.ifPresent(wait -> idleHoldTimer = loop.schedule(this::start, wait.toNanos(), NANOSECONDS));
        closeAll(any -> true, notification, reason);
        publishStatus();
    }

    /** Tells whether the peer may still hold routes from before our start, so that our OPEN says that we restarted. */
    boolean isFirstAfterRestart() {
        return !hadSession
                && shared.uptime().get().compareTo(neighbor().restart().restartTime()) < 0;
    }

    /** Stops the UPDATEs of a session whose peer keeps our routes while we restart. */
    void silenceForRestart() {
        connections.forEach(ConnectionFsm::silenceForRestart);
    }

    /** Closes such a session without a NOTIFICATION, which would make the peer drop the routes (RFC 4724 4.2). */
    void closeForRestart() {
        connections.stream()
                .filter(ConnectionFsm::isSilenced)
                .toList()
                .forEach(each -> each.tcpConnectionFails("the server is stopping, and the peer keeps our routes"));
    }

    /** Event 2, ManualStop: to Idle, whatever reset or reload follows. */
    void shutDown(Notification notification) {
        shutDown = true;
        holdDown(notification, "shut down by the operator", Optional.empty());
    }

    /** Event 1, ManualStart, after {@link #shutDown}. */
    void enable() {
        shutDown = false;
        start();
    }

    /** Closes all connections, ends a hold-down, and starts again. */
    void reset(Notification notification, String reason) {
        holdDown(notification, reason, Optional.empty());
        start();
    }

    /** Applies new settings. Any change ends a handshake; a session ends only if the predicate says so. */
    void reconfigure(OpenNegotiation next, Predicate<OpenNegotiation> outdated) {
        boolean changed = !negotiation.ours().equals(next.ours()) || !neighbor().equals(next.neighbor());
        negotiation = next;
        closeAll(
                each -> each.state() == FsmState.ESTABLISHED ? outdated.test(each.negotiation()) : changed,
                Notification.CONFIGURATION_CHANGE,
                "its settings changed");
        if (changed) {
            cancelConnect();
            start();
        }
    }

    /** Event 17, TcpConnectionConfirmed: the peer has connected to us. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a refused socket.
    void tcpConnectionConfirmed(Channel channel) {
        closeAll(
                each -> !each.isOutgoing() && each.state() != FsmState.ESTABLISHED, Notification.COLLISION, "replaced");
        if (heldDown) {
            shared.history().connectionRefused();
            channel.close();
        } else if (shared.handshakes().tryAcquire()) {
            open(channel, false);
        } else {
            shared.history().connectionRefused();
            channel.close();
            noteFailure("refused: max-handshakes is " + shared.handshakes().max() + ", and that many are under way");
            afterConnectionLoss();
        }
    }

    /** Enters Connect. This is also the action for event 9, ConnectRetryTimer_Expires. */
    private void connect() {
        cancelConnect();
        ChannelFuture attempt = shared.connector().apply(neighbor());
        connectAttempt = attempt;
        publishStatus();
        attempt.addListener(done -> connectCompleted(attempt));
    }

    /** Event 16, Tcp_CR_Acked, or event 18, TcpConnectionFails. */
    private void connectCompleted(ChannelFuture attempt) {
        if (!loop.inEventLoop()) {
            // Netty reports a socket that could not be opened on a thread of its own.
            loop.execute(() -> connectCompleted(attempt));
            return;
        }
        if (!attempt.equals(connectAttempt)) {
            return;
        }
        connectAttempt = null;
        if (attempt.isSuccess()) {
            open(attempt.channel(), true);
        } else {
            noteFailure("cannot connect to port " + neighbor().port() + ": " + SocketErrors.describe(attempt.cause()));
            afterConnectionLoss();
        }
    }

    /** Does nothing if the timer runs already, or an attempt is under way. */
    private void startConnectRetryTimer() {
        if (connectRetryTimer == null && connectAttempt == null) {
            long nanos = Math.min(retryNanos, neighbor().connectRetry().toNanos());
            connectRetryTimer = loop.schedule(this::connect, ConnectionFsm.jittered(nanos), NANOSECONDS);
            retryNanos = 2 * nanos;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for an abandoned socket.
    private void cancelConnect() {
        if (connectRetryTimer != null) {
            connectRetryTimer.cancel(false);
            connectRetryTimer = null;
        }
        if (connectAttempt != null) {
            Channel abandoned = connectAttempt.channel();
            connectAttempt = null;
            if (abandoned.isRegistered()) {
                abandoned.close();
            }
        }
    }

    private void open(Channel channel, boolean outgoing) {
        var connection = new ConnectionFsm(this, negotiation, channel, outgoing);
        connections.add(connection);
        publishStatus();
        connection.sendOpen();
    }

    /** RFC 4271 6.8: if another connection has received an OPEN too, one of the two is closed. */
    void resolveCollisions(ConnectionFsm opened) {
        for (ConnectionFsm other : List.copyOf(connections)) {
            if (other.state() == FsmState.OPEN_CONFIRM) {
                boolean keepOutgoing = negotiation.hasHigherIdentifier(opened.negotiated());
                (opened.isOutgoing() == keepOutgoing ? other : opened).openCollisionDump("two connections");
            } else if (other.state() == FsmState.ESTABLISHED && indicatesRestart(opened, other)) {
                other.tcpConnectionFails("the peer restarted");
            } else if (other.state() == FsmState.ESTABLISHED) {
                opened.openCollisionDump("a session is up already");
            }
        }
    }

    /** RFC 4724 4.2. A connection from before the session came up is only the late half of a collision. */
    private boolean indicatesRestart(ConnectionFsm opened, ConnectionFsm session) {
        return connections.indexOf(opened) > connections.indexOf(session)
                && session.negotiated()
                        .gracefulRestart()
                        .filter(GracefulRestart::keepsAnyFamily)
                        .isPresent();
    }

    /** Records that a connection enters Established, and returns the listener to pass the session to. */
    SessionListener establish(ConnectionFsm confirmed) throws MessageException {
        if (!shared.sessions().tryAcquire()) {
            throw new MessageException(
                    Notification.OUT_OF_RESOURCES,
                    "max-sessions is " + shared.sessions().max() + ", and that many are up");
        }
        if (!confirmed.isOutgoing()) {
            shared.handshakes().release();
        }
        connections.remove(confirmed);
        connections.add(confirmed);
        cancelConnect();
        establishedAtNanos = loop.ticker().nanoTime();
        hadSession = true;
        since = Instant.now();
        NegotiatedCapabilities capabilities = confirmed.negotiated();
        String terms = "AS " + capabilities.peerAs() + ", families " + negotiation.familyNames(capabilities.families());
        LOG.info("{}: session up, {}", this, terms);
        history.event(EventKind.SESSION_UP, terms);
        history.openReceived(confirmed.transcript().receivedOpen());
        return shared.listener();
    }

    void connectionClosed(ConnectionFsm connection, FsmState last, ConnectionFsm.CloseCause cause) {
        connections.remove(connection);
        if (cause.byUs()) {
            if (lingering != null) {
                lingering.abort();
            }
            lingering = connection.handler();
        }
        if (!cause.isCollision()) {
            cause.notification().ifPresent(notification -> history.notified(notification, cause.byUs()));
        }
        if (last == FsmState.ESTABLISHED) {
            shared.sessions().release();
            long uptime = loop.ticker().nanoTime() - establishedAtNanos;
            if (uptime >= neighbor().connectRetry().toNanos()) {
                // The session was stable, so earlier failures no longer count.
                retryNanos = FIRST_RETRY;
            }
            since = Instant.now();
            lastError = Optional.of(cause.reason());
            LOG.warn("{}: session down: {}", this, cause.reason());
            history.sessionLost(Duration.ofNanos(uptime), cause.reason());
        } else {
            if (!connection.isOutgoing()) {
                shared.handshakes().release();
            }
            if (!cause.isCollision() && !heldDown) {
                noteFailure(cause.reason());
                keepRefusedOpen(connection.transcript().receivedOpen());
            }
        }
        afterConnectionLoss();
    }

    /** What the peer offered often tells why there is no session. */
    private void keepRefusedOpen(byte[] body) {
        if (body.length > 0 && status.state() != FsmState.ESTABLISHED) {
            history.openReceived(body);
        }
    }

    /** A peer that fails the same way again and again is logged once. */
    private void noteFailure(String reason) {
        if (!lastError.equals(Optional.of(reason))) {
            lastError = Optional.of(reason);
            LOG.warn("{}: no session: {}", this, reason);
            history.event(EventKind.NO_SESSION, reason);
        }
    }

    private void afterConnectionLoss() {
        if (connections.isEmpty() && !heldDown && !neighbor().passive()) {
            startConnectRetryTimer();
        }
        publishStatus();
        if (isEvictable()) {
            shared.onEvictable().accept(this);
        }
    }

    /** Tells whether removing this peer would lose nothing but its history. */
    boolean isEvictable() {
        return connections.isEmpty() && !heldDown && neighbor().passive();
    }

    void publishStatus() {
        Optional<ConnectionFsm> furthest = connections.stream().max(Comparator.comparing(ConnectionFsm::state));
        FsmState waiting = connectAttempt != null ? FsmState.CONNECT : FsmState.ACTIVE;
        FsmState state = furthest.map(ConnectionFsm::state).orElse(heldDown ? FsmState.IDLE : waiting);
        status = newStatus(
                state, state == FsmState.ESTABLISHED ? furthest.map(ConnectionFsm::negotiated) : Optional.empty());
    }

    private PeerStatus newStatus(FsmState state, Optional<NegotiatedCapabilities> capabilities) {
        return new PeerStatus(address, neighbor(), state, shutDown, since, lastError, capabilities, history);
    }

    private void closeAll(Predicate<ConnectionFsm> which, Notification notification, String reason) {
        connections.stream().filter(which).toList().forEach(each -> each.close(notification, reason));
    }

    private void cancelIdleHoldTimer() {
        if (idleHoldTimer != null) {
            idleHoldTimer.cancel(false);
            idleHoldTimer = null;
        }
    }

    @Override
    public String toString() {
        return "peer " + Addresses.text(address);
    }

    /** A limit on handshakes or sessions, which all event loops share. */
    static final class SharedLimit {
        private final AtomicInteger used = new AtomicInteger();
        private volatile int max;

        SharedLimit(int max) {
            this.max = max;
        }

        boolean tryAcquire() {
            int bound = max;
            return used.getAndUpdate(count -> count < bound ? count + 1 : count) < bound;
        }

        void release() {
            used.decrementAndGet();
        }

        int max() {
            return max;
        }

        /** Changes the limit. Those already counted stay, even above it. */
        void setMax(int max) {
            this.max = max;
        }
    }
}

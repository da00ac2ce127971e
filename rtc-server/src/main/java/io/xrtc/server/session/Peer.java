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
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One address, and which of its connections may live: at most a session, a handshake in each direction, and one that is
 * saying goodbye.
 */
final class Peer {
    private static final Logger LOG = LoggerFactory.getLogger(Peer.class);

    /**
     * What all peers share.
     *
     * @param onIdle told when a passive peer has no connection left
     */
    record Host(
            SessionListener listener,
            Quota handshakes,
            Quota sessions,
            Function<NeighborConfig, ChannelFuture> dialer,
            Consumer<Peer> onIdle) {}

    private final InetAddress address;
    private final EventExecutor loop;
    private final Host host;
    private final Redial redial;
    /** Oldest first, but a connection moves to the end as it is established. */
    private final List<Connection> connections = new ArrayList<>();

    private Handshake handshake;
    private boolean held;
    private @Nullable Future<?> release;
    private @Nullable Link lingering;
    private Instant since = Instant.now();
    private Optional<String> lastError = Optional.empty();
    private volatile PeerStatus status;

    Peer(InetAddress address, Handshake handshake, EventExecutor loop, Host host) {
        this.address = address;
        this.handshake = handshake;
        this.loop = loop;
        this.host = host;
        this.redial = new Redial(loop, this);
        this.status = describe(State.ACTIVE, Optional.empty());
    }

    InetAddress address() {
        return address;
    }

    /** Any thread. */
    PeerStatus status() {
        return status;
    }

    NeighborConfig neighbor() {
        return handshake.neighbor();
    }

    /** Lets sessions begin. */
    void start() {
        cancelRelease();
        held = false;
        if (!neighbor().passive() && connections.isEmpty()) {
            redial.now();
        }
        publish();
    }

    /** Ends all connections, and refuses new ones for a time or until {@link #start}. */
    void hold(Notification notification, String reason, Optional<Duration> time) {
        cancelRelease();
        held = true;
        redial.cancel();
        time.ifPresent(wait -> release = loop.schedule(this::start, wait.toNanos(), NANOSECONDS));
        closeAll(any -> true, notification, reason);
        publish();
    }

    /** Ends all connections, lifts a hold, and starts afresh. */
    void reset(Notification notification, String reason) {
        hold(notification, reason, Optional.empty());
        start();
    }

    /** Takes new settings. A handshake never outlives the old ones; a session does unless it is outdated. */
    void reconfigure(Handshake next, Predicate<Handshake> outdated) {
        boolean changed = !handshake.ours().equals(next.ours()) || !neighbor().equals(next.neighbor());
        handshake = next;
        closeAll(
                each -> each.state() == State.ESTABLISHED ? outdated.test(each.handshake()) : changed,
                Notification.CONFIGURATION_CHANGE,
                "its settings changed");
        if (changed) {
            redial.cancel();
            start();
        }
    }

    /** Takes a connection that the peer opened. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a refused socket.
    void accepted(Channel channel) {
        closeAll(each -> !each.isDialed() && each.state() != State.ESTABLISHED, Notification.COLLISION, "replaced");
        if (held) {
            channel.close();
        } else if (host.handshakes().tryTake()) {
            open(channel, false);
        } else {
            channel.close();
            noteFailure("refused: max-handshakes is " + host.handshakes().max() + ", and that many are under way");
            settle();
        }
    }

    ChannelFuture dial() {
        return host.dialer().apply(neighbor());
    }

    void reached(Channel channel) {
        open(channel, true);
    }

    void unreachable(Throwable cause) {
        noteFailure("cannot connect to port " + neighbor().port() + ": " + Transport.describe(cause));
        settle();
    }

    private void open(Channel channel, boolean dialed) {
        var connection = new Connection(this, handshake, channel, dialed);
        connections.add(connection);
        publish();
        connection.start();
    }

    /** RFC 4271 6.8: of a connection that just got its OPEN, and another that has had one, only one stays. */
    void resolveCollisions(Connection opened) {
        for (Connection other : List.copyOf(connections)) {
            if (other.state() == State.OPEN_CONFIRM) {
                boolean keepDialed = handshake.weOutrank(opened.negotiated());
                (opened.isDialed() == keepDialed ? other : opened).close(Notification.COLLISION, "two connections");
            } else if (other.state() == State.ESTABLISHED && showsRestart(opened, other)) {
                other.lost("the peer restarted");
            } else if (other.state() == State.ESTABLISHED) {
                opened.close(Notification.COLLISION, "a session is up already");
            }
        }
    }

    /** RFC 4724 4.2. A connection from before the session came up is only the late half of a collision. */
    private boolean showsRestart(Connection opened, Connection session) {
        return connections.indexOf(opened) > connections.indexOf(session)
                && session.negotiated()
                        .gracefulRestart()
                        .filter(terms -> !terms.families().isEmpty())
                        .isPresent();
    }

    /** Makes a connection the session, and returns who is to hear of it. */
    SessionListener admit(Connection confirmed) throws MessageException {
        if (!host.sessions().tryTake()) {
            throw new MessageException(
                    Notification.OUT_OF_RESOURCES,
                    "max-sessions is " + host.sessions().max() + ", and that many are up");
        }
        if (!confirmed.isDialed()) {
            host.handshakes().giveBack();
        }
        connections.remove(confirmed);
        connections.add(confirmed);
        redial.sessionUp();
        since = Instant.now();
        Negotiated terms = confirmed.negotiated();
        LOG.info("{}: session up, AS {}, families {}", this, terms.peerAs(), handshake.names(terms.families()));
        return host.listener();
    }

    void ended(Connection connection, State last, Ending ending) {
        connections.remove(connection);
        if (ending.byUs()) {
            if (lingering != null) {
                lingering.abort();
            }
            lingering = connection.link();
        }
        if (last == State.ESTABLISHED) {
            host.sessions().giveBack();
            redial.sessionDown(neighbor().connectRetry());
            since = Instant.now();
            lastError = Optional.of(ending.reason());
            LOG.warn("{}: session down: {}", this, ending.reason());
        } else {
            if (!connection.isDialed()) {
                host.handshakes().giveBack();
            }
            if (!ending.isCollision() && !held) {
                noteFailure(ending.reason());
            }
        }
        settle();
    }

    /** A peer that fails the same way again and again is logged once. */
    private void noteFailure(String reason) {
        if (!lastError.equals(Optional.of(reason))) {
            lastError = Optional.of(reason);
            LOG.warn("{}: no session: {}", this, reason);
        }
    }

    private void settle() {
        if (connections.isEmpty() && !held && !neighbor().passive()) {
            redial.later(neighbor().connectRetry());
        }
        publish();
        if (isIdle()) {
            host.onIdle().accept(this);
        }
    }

    /** Tells whether nothing would be lost but history if the peer were forgotten. */
    boolean isIdle() {
        return connections.isEmpty() && !held && neighbor().passive();
    }

    void publish() {
        Optional<Connection> furthest = connections.stream().max(Comparator.comparing(Connection::state));
        State waiting = redial.isDialing() ? State.CONNECT : State.ACTIVE;
        State state = furthest.map(Connection::state).orElse(held ? State.IDLE : waiting);
        status = describe(state, state == State.ESTABLISHED ? furthest.map(Connection::negotiated) : Optional.empty());
    }

    private PeerStatus describe(State state, Optional<Negotiated> terms) {
        return new PeerStatus(address, neighbor().asn(), neighbor().description(), state, since, lastError, terms);
    }

    private void closeAll(Predicate<Connection> which, Notification notification, String reason) {
        connections.stream().filter(which).toList().forEach(each -> each.close(notification, reason));
    }

    private void cancelRelease() {
        if (release != null) {
            release.cancel(false);
            release = null;
        }
    }

    @Override
    public String toString() {
        return "peer " + Addresses.text(address);
    }
}

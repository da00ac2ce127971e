package io.xrtc.server.session;

import io.netty.channel.Channel;
import io.netty.util.concurrent.Future;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.EventLog.EventKind;
import io.xrtc.server.history.ServerHistory;
import io.xrtc.server.session.PeerFsm.SharedLimit;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All BGP sessions of a speaker. Any thread may call it, but its synchronized methods wait for the event
 * loops, and so must not run on one.
 */
public final class Sessions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sessions.class);
    private static final long REFUSAL_LOG_INTERVAL = Duration.ofSeconds(10).toNanos();

    private final Transport transport;
    private final PeerFsm.SharedContext shared;
    /** An entry is added and removed only on the event loop of its address. */
    private final Map<InetAddress, PeerFsm> peers = new ConcurrentHashMap<>();

    /** The addresses that an operator has shut down. One stays here even while no neighbor covers it. */
    private final Set<InetAddress> shutDown = ConcurrentHashMap.newKeySet();

    private final ServerHistory history = new ServerHistory();
    private final long startNanos = System.nanoTime();
    private final AtomicLong nextRefusalLog = new AtomicLong(System.nanoTime());
    private final ListenerSecurity security;
    private final Channel server;
    private volatile Config config;
    private volatile boolean closed;

    private Sessions(Config config, SessionListener listener, Transport transport) {
        this.config = config;
        this.transport = transport;
        this.shared = new PeerFsm.SharedContext(
                listener,
                history,
                new SharedLimit(config.maxHandshakes()),
                new SharedLimit(config.maxSessions()),
                transport::connect,
                () -> Duration.ofNanos(System.nanoTime() - startNanos),
                this::evictIfOverLimit);
        this.security = new ListenerSecurity(transport::newServerChannel);
        this.server =
                transport.listen(config.listen(), socket -> security.apply(socket, config.neighbors()), this::accepted);
    }

    /**
     * Listens, and connects to the neighbors that are not passive. The listener may be called before this returns.
     *
     * @throws UncheckedIOException with one line for the user, if the port cannot be bound, or a password or TTL
     *     security cannot be set
     */
    public static Sessions start(Config config, SessionListener listener) {
        var transport = new Transport();
        try {
            var sessions = new Sessions(config, listener, transport);
            SocketErrors.nativeLoadFailure()
                    .ifPresent(cause -> LOG.warn("using Java's NIO, since the native transport {}", cause));
            sessions.addSingleNeighbors();
            return sessions;
        } catch (RuntimeException e) {
            transport.close();
            throw e;
        }
    }

    /** Returns where we listen, with the port that the system chose if the config says 0. */
    public InetSocketAddress localAddress() {
        return new InetSocketAddress(
                config.listen().getAddress(), ((InetSocketAddress) server.localAddress()).getPort());
    }

    /** Returns the config in force. */
    public Config config() {
        return config;
    }

    public ServerHistory history() {
        return history;
    }

    public Transport transport() {
        return transport;
    }

    /** Lists, by address, every single neighbor and every member of a range that has connected or is shut down. */
    public List<PeerStatus> status() {
        return peers.values().stream()
                .map(PeerFsm::status)
                .sorted(Comparator.comparing(PeerStatus::address, Addresses.ORDER))
                .toList();
    }

    public Optional<PeerStatus> status(InetAddress address) {
        return Optional.ofNullable(peers.get(address)).map(PeerFsm::status);
    }

    /**
     * Ends a peer's session with an administrative reset, and ends any hold-down.
     *
     * @param message for the peer's operator (RFC 9003); may be empty
     * @return whether there is such a peer
     */
    public boolean reset(InetAddress address, String message) {
        PeerFsm peer = peers.get(address);
        if (peer != null) {
            warnIfCut(address, message);
            transport.loopFor(address).execute(() -> {
                if (!closed && peer.equals(peers.get(address))) {
                    peer.reset(Notification.reset(message), "reset by the operator");
                }
            });
        }
        return peer != null;
    }

    /**
     * Ends a peer's session with an administrative shutdown, and keeps the peer out until {@link #enable}.
     *
     * @param message for the peer's operator (RFC 9003); may be empty
     */
    public synchronized void shutDown(InetAddress address, String message) {
        warnIfCut(address, message);
        shutDown.add(address);
        onPeer(address, peer -> peer.shutDown(Notification.shutdown(message)));
        LOG.info("peer {}: held in Idle until it is enabled", Addresses.text(address));
        history.events()
                .add(EventKind.OPERATOR, Optional.of(address), "shut down, and held in Idle until it is enabled");
    }

    /** Lets a peer that was shut down back in, and tells whether it was. */
    public synchronized boolean enable(InetAddress address) {
        boolean wasShutDown = shutDown.remove(address);
        if (wasShutDown) {
            onPeer(address, PeerFsm::enable);
            LOG.info("peer {}: enabled by the operator", Addresses.text(address));
            history.events().add(EventKind.OPERATOR, Optional.of(address), "enabled");
        }
        return wasShutDown;
    }

    public boolean isShutDown(InetAddress address) {
        return shutDown.contains(address);
    }

    private static void warnIfCut(InetAddress address, String message) {
        String unsent = Notification.unsentPart(message);
        if (!unsent.isEmpty()) {
            LOG.warn(
                    "peer {}: the message is cut to {} octets; not sent: \"{}\"",
                    Addresses.text(address),
                    Notification.MAX_TEXT_LENGTH,
                    unsent);
        }
    }

    /**
     * Checks that the passwords and the TTL security of another config can be set, and changes nothing.
     *
     * @throws UncheckedIOException if one cannot
     */
    public synchronized void checkTcpSecurity(Config next) {
        security.check(next.neighbors());
    }

    /**
     * Applies another config. A session ends if its neighbor is gone, if our OPEN or the TCP connection would change,
     * or if {@code mustReset} is true for its old and new settings. A neighbor whose settings changed is no longer held
     * down.
     *
     * @throws IllegalArgumentException if {@code listen} differs; nothing has changed then
     * @throws UncheckedIOException if a password or TTL security cannot be set; nothing has changed then
     */
    public synchronized void reconfigure(Config next, BiPredicate<NeighborConfig, NeighborConfig> mustReset) {
        if (!next.listen().equals(config.listen())) {
            throw new IllegalArgumentException("a change of listen needs a restart");
        }
        security.apply(server, next.neighbors());
        config = next;
        shared.handshakes().setMax(next.maxHandshakes());
        shared.sessions().setMax(next.maxSessions());
        onEveryPeer(peer -> next.neighborFor(peer.address())
                .map(neighbor -> new OpenNegotiation(next, neighbor))
                .ifPresentOrElse(
                        fresh -> peer.reconfigure(
                                fresh,
                                old -> !old.isSameSession(fresh) || mustReset.test(old.neighbor(), fresh.neighbor())),
                        () -> remove(peer, Notification.DECONFIGURED, "it is no longer in the config")));
        addSingleNeighbors();
        // A member of a range that is back in the config is listed as shut down before it connects.
        shutDown.forEach(address -> onPeer(address, PeerFsm::publishStatus));
    }

    /** Sends a Cease, administrative shutdown, to every peer that is not to keep our routes, and stops the threads. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            server.close().awaitUninterruptibly();
            // The end of one session withdraws its routes from the others, so all are silenced before any is closed.
            onEveryPeer(PeerFsm::silenceForRestart);
            onEveryPeer(PeerFsm::closeForRestart);
            onEveryPeer(peer -> remove(peer, Notification.shutdown(""), "the server is stopping"));
            transport.close();
        }
    }

    private void addSingleNeighbors() {
        SocketErrors.descriptorShortage(config).ifPresent(shortage -> LOG.warn("{}", shortage));
        var pending = new ArrayList<Future<?>>();
        for (NeighborConfig neighbor : config.neighbors()) {
            if (neighbor.address().isSingle()) {
                InetAddress address = neighbor.address().first();
                pending.add(transport.loopFor(address).submit(() -> peerAt(address, neighbor)));
            }
        }
        pending.forEach(Future::syncUninterruptibly);
    }

    private PeerFsm peerAt(InetAddress address, NeighborConfig neighbor) {
        PeerFsm peer = peers.get(address);
        if (peer == null) {
            peer = new PeerFsm(address, new OpenNegotiation(config, neighbor), transport.loopFor(address), shared);
            peers.put(address, peer);
            if (shutDown.contains(address)) {
                peer.shutDown(Notification.shutdown(""));
            }
            peer.start();
        }
        return peer;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a refused socket.
    private void accepted(Channel socket) {
        InetAddress address = ((InetSocketAddress) socket.remoteAddress()).getAddress();
        Optional<NeighborConfig> neighbor =
                Optional.ofNullable(peers.get(address)).map(PeerFsm::neighbor).or(() -> config.neighborFor(address));
        if (closed || neighbor.isEmpty()) {
            logRefusal(address, "no [[neighbor]] has that address");
            socket.close();
            return;
        }
        try {
            if (TcpSecurity.secureAccepted(socket, neighbor.get())) {
                peerAt(address, neighbor.get()).tcpConnectionConfirmed(socket);
            } else {
                logRefusal(address, "its TTL is lower than ttl-security allows");
                socket.close();
            }
        } catch (UncheckedIOException e) {
            LOG.warn("{}", e.getMessage());
            socket.close();
        }
    }

    /** Any host can connect, so refusals are logged at a limited rate. */
    private void logRefusal(InetAddress address, String cause) {
        history.connectionRefused();
        long now = System.nanoTime();
        long due = nextRefusalLog.get();
        if (!closed && now - due >= 0 && nextRefusalLog.compareAndSet(due, now + REFUSAL_LOG_INTERVAL)) {
            LOG.warn("refused a connection from {}: {}", Addresses.text(address), cause);
            history.events().add(EventKind.NO_SESSION, Optional.of(address), "refused a connection: " + cause);
        }
    }

    /** A wide range has too many addresses to keep. The check is deferred, as a new connection may be arriving. */
    private void evictIfOverLimit(PeerFsm peer) {
        if (!peer.neighbor().address().isSingle() && peers.size() > config.maxSessions()) {
            transport.loopFor(peer.address()).execute(() -> {
                if (peer.isEvictable()) {
                    peers.remove(peer.address(), peer);
                }
            });
        }
    }

    private void remove(PeerFsm peer, Notification notification, String reason) {
        peer.holdDown(notification, reason, Optional.empty());
        peers.remove(peer.address());
    }

    /** Acts on the peer of an address that a neighbor covers, on its event loop, and waits for that. */
    private void onPeer(InetAddress address, Consumer<PeerFsm> action) {
        if (!closed) {
            config.neighborFor(address)
                    .ifPresent(neighbor -> transport
                            .loopFor(address)
                            .submit(() -> action.accept(peerAt(address, neighbor)))
                            .syncUninterruptibly());
        }
    }

    /** Each loop picks out its own peers, so that none is missed that it added a moment ago. */
    private void onEveryPeer(Consumer<PeerFsm> action) {
        var pending = new ArrayList<Future<?>>();
        transport
                .eventLoops()
                .forEach(loop -> pending.add(loop.submit(() -> peers.values().stream()
                        .filter(peer -> transport.loopFor(peer.address()).inEventLoop())
                        .toList()
                        .forEach(action))));
        pending.forEach(Future::syncUninterruptibly);
    }
}

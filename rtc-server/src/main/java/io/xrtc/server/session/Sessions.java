package io.xrtc.server.session;

import io.netty.channel.Channel;
import io.netty.util.concurrent.Future;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.NeighborConfig;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All BGP sessions of a speaker. Any thread may call it, but {@link #reconfigure} and {@link #close} wait for the event
 * loops, and so must not run on one.
 */
public final class Sessions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sessions.class);
    private static final long STRANGER_LOG_INTERVAL = Duration.ofSeconds(10).toNanos();

    private final Transport transport;
    private final Peer.Host host;
    /** An entry is added and removed only on the event loop of its address. */
    private final Map<InetAddress, Peer> peers = new ConcurrentHashMap<>();

    private final AtomicLong nextStrangerLog = new AtomicLong(System.nanoTime());
    private final ListenerGuards guards;
    private final Channel server;
    private volatile Config config;
    private volatile boolean closed;

    private Sessions(Config config, SessionListener listener, Transport transport) {
        this.config = config;
        this.transport = transport;
        this.host = new Peer.Host(
                listener,
                new Quota(config.maxHandshakes()),
                new Quota(config.maxSessions()),
                transport::dial,
                this::forgetIfCrowded);
        this.guards = new ListenerGuards(transport::newServerChannel);
        this.server =
                transport.listen(config.listen(), socket -> guards.apply(socket, config.neighbors()), this::accepted);
    }

    /**
     * Listens, and dials the neighbors that are not passive. The listener may be called before this returns.
     *
     * @throws UncheckedIOException with one line for the user, if the port or a configured guard cannot be had
     */
    public static Sessions start(Config config, SessionListener listener) {
        var transport = new Transport();
        try {
            var sessions = new Sessions(config, listener, transport);
            NativeTransport.loadFailure()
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

    public Transport transport() {
        return transport;
    }

    /** Lists, by address, every single neighbor and every member of a range that has connected. */
    public List<PeerStatus> status() {
        return peers.values().stream()
                .map(Peer::status)
                .sorted(Comparator.comparing(PeerStatus::address, Addresses.ORDER))
                .toList();
    }

    public Optional<PeerStatus> status(InetAddress address) {
        return Optional.ofNullable(peers.get(address)).map(Peer::status);
    }

    /**
     * Ends a peer's session with an administrative reset, and lifts any hold on it.
     *
     * @param message for the peer's operator (RFC 9003); may be empty
     * @return whether there is such a peer
     */
    public boolean reset(InetAddress address, String message) {
        Peer peer = peers.get(address);
        if (peer != null) {
            String unsent = Notification.unsentPart(message);
            if (!unsent.isEmpty()) {
                LOG.warn(
                        "{}: the message is cut to {} octets; not sent: \"{}\"",
                        peer,
                        Notification.MAX_TEXT_LENGTH,
                        unsent);
            }
            transport.loopFor(address).execute(() -> {
                if (!closed && peer.equals(peers.get(address))) {
                    peer.reset(Notification.reset(message), "reset by the operator");
                }
            });
        }
        return peer != null;
    }

    /**
     * Tries the guards of another config, and changes nothing.
     *
     * @throws UncheckedIOException if one cannot be had
     */
    public synchronized void checkGuards(Config next) {
        guards.check(next.neighbors());
    }

    /**
     * Moves to another config. A session ends if its neighbor is gone, if its OPEN or its TCP connection would now be
     * another, or if {@code mustReset} says so of its settings and the new ones. A neighbor whose settings changed is no
     * longer held down.
     *
     * @throws IllegalArgumentException if {@code listen} differs; nothing has changed then
     * @throws UncheckedIOException if a guard cannot be had; nothing has changed then
     */
    public synchronized void reconfigure(Config next, BiPredicate<NeighborConfig, NeighborConfig> mustReset) {
        if (!next.listen().equals(config.listen())) {
            throw new IllegalArgumentException("a change of listen needs a restart");
        }
        guards.apply(server, next.neighbors());
        config = next;
        host.handshakes().setMax(next.maxHandshakes());
        host.sessions().setMax(next.maxSessions());
        onEveryPeer(peer -> next.neighborFor(peer.address())
                .map(neighbor -> new Handshake(next, neighbor))
                .ifPresentOrElse(
                        fresh -> peer.reconfigure(
                                fresh,
                                old -> !old.leadsToSameSession(fresh)
                                        || mustReset.test(old.neighbor(), fresh.neighbor())),
                        () -> remove(peer, Notification.DECONFIGURED, "it is no longer in the config")));
        addSingleNeighbors();
    }

    /** Sends every peer a Cease, administrative shutdown, and stops the threads. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            server.close().awaitUninterruptibly();
            onEveryPeer(peer -> remove(peer, Notification.shutdown(""), "the server is stopping"));
            transport.close();
        }
    }

    private void addSingleNeighbors() {
        SystemLimits.descriptorShortage(config).ifPresent(shortage -> LOG.warn("{}", shortage));
        var pending = new ArrayList<Future<?>>();
        for (NeighborConfig neighbor : config.neighbors()) {
            if (neighbor.address().isSingle()) {
                InetAddress address = neighbor.address().first();
                pending.add(transport.loopFor(address).submit(() -> peerAt(address, neighbor)));
            }
        }
        pending.forEach(Future::syncUninterruptibly);
    }

    private Peer peerAt(InetAddress address, NeighborConfig neighbor) {
        Peer peer = peers.get(address);
        if (peer == null) {
            peer = new Peer(address, new Handshake(config, neighbor), transport.loopFor(address), host);
            peers.put(address, peer);
            peer.start();
        }
        return peer;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a refused socket.
    private void accepted(Channel socket) {
        InetAddress address = ((InetSocketAddress) socket.remoteAddress()).getAddress();
        Optional<NeighborConfig> neighbor =
                Optional.ofNullable(peers.get(address)).map(Peer::neighbor).or(() -> config.neighborFor(address));
        if (closed || neighbor.isEmpty()) {
            logStranger(address, "no [[neighbor]] has that address");
            socket.close();
            return;
        }
        try {
            if (SocketGuards.guardAccepted(socket, neighbor.get())) {
                peerAt(address, neighbor.get()).accepted(socket);
            } else {
                logStranger(address, "its TTL is lower than ttl-security allows");
                socket.close();
            }
        } catch (UncheckedIOException e) {
            LOG.warn("{}", e.getMessage());
            socket.close();
        }
    }

    /** Anyone can knock, so knocking must not fill the log. */
    private void logStranger(InetAddress address, String cause) {
        long now = System.nanoTime();
        long due = nextStrangerLog.get();
        if (!closed && now - due >= 0 && nextStrangerLog.compareAndSet(due, now + STRANGER_LOG_INTERVAL)) {
            LOG.warn("refused a connection from {}: {}", Addresses.text(address), cause);
        }
    }

    /** A wide range has more members than we can remember. The check waits, as a new connection may be on its way in. */
    private void forgetIfCrowded(Peer peer) {
        if (!peer.neighbor().address().isSingle() && peers.size() > config.maxSessions()) {
            transport.loopFor(peer.address()).execute(() -> {
                if (peer.isIdle()) {
                    peers.remove(peer.address(), peer);
                }
            });
        }
    }

    private void remove(Peer peer, Notification notification, String reason) {
        peer.hold(notification, reason, Optional.empty());
        peers.remove(peer.address());
    }

    /** Each loop picks out its own peers, so that none is missed that it added a moment ago. */
    private void onEveryPeer(Consumer<Peer> action) {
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

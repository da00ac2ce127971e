package io.xrtc.bgp.testpeer;

import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.unreach;
import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * A scripted peer on a TCP connection. It reads only while a test waits on it, so the test decides the order of events,
 * and can leave the server's socket full. For one thread.
 */
public final class TcpPeer extends ScriptedPeer implements AutoCloseable {
    /** Every message that it has read, whole. */
    public final List<byte[]> received = new ArrayList<>();

    /** How long one wait may take. */
    public Duration timeout = BgpSocket.TIMEOUT;

    /** In octets; with 0 the kernel chooses. */
    public int receiveBuffer;

    private final InetSocketAddress server;
    private BgpSocket socket;

    /** Does not connect yet. */
    public TcpPeer(String address, long asn, InetSocketAddress server) {
        super(address, asn, asPath());
        this.server = server;
    }

    /** Opens a new connection, and sends nothing. */
    public TcpPeer connect() {
        close();
        socket = BgpSocket.connect(address, server, receiveBuffer);
        adjRibIn = new PeerAdjRibIn(capabilities);
        return this;
    }

    /** Returns its OPEN and KEEPALIVE, these memberships, and the End-of-RIB of RTC. */
    public String greeting(Nlri... memberships) {
        return openMessage()
                + KEEPALIVE
                + (memberships.length == 0 ? "" : announcement(List.of(memberships)))
                + update(unreach(AfiSafi.RTC, ""));
    }

    /** Connects, and sends its OPEN and KEEPALIVE without waiting for the server's. */
    public TcpPeer openSession() {
        connect().send(openMessage() + KEEPALIVE);
        return this;
    }

    /** Connects, sends its {@link #greeting}, and waits for the first UPDATE. */
    public TcpPeer join(Nlri... memberships) {
        connect().send(greeting(memberships));
        readUntil("an UPDATE", () -> !adjRibIn.updates.isEmpty());
        return this;
    }

    @Override
    public void send(String octets) {
        try {
            socket.write(octets);
        } catch (UncheckedIOException e) {
            throw new AssertionError("the server has dropped " + address, e);
        }
    }

    public boolean holds(Nlri route) {
        return adjRibIn.path(route) != null;
    }

    public void awaitRoute(Nlri route) {
        readUntil(route.announced(), () -> holds(route));
    }

    public void awaitWithdrawal(Nlri route) {
        readUntil(route.withdrawn(), () -> !holds(route));
    }

    /** Waits until it holds just these routes, beside the default membership that a reflector sends every client. */
    public void awaitExactly(Collection<Nlri> routes) {
        readUntil(
                "exactly " + routes.size() + " routes",
                () -> adjRibIn.table.size() == routes.size() + 1
                        && routes.stream().allMatch(this::holds));
    }

    public void awaitEndOfRib(AfiSafi family) {
        readUntil(family.endOfRib(), () -> adjRibIn.complete.contains(family));
    }

    /** Returns its code, subcode and data. */
    public String awaitNotification() {
        readUntil("a NOTIFICATION", () -> adjRibIn.notification != null);
        return adjRibIn.notification;
    }

    /** Tells whether the server answers a new connection with its OPEN, rather than close it. */
    public boolean isAnswered() {
        return socket.readOctet() >= 0;
    }

    /** Reads messages until a condition holds. Fails on a NOTIFICATION before that, or at the timeout. */
    public void readUntil(String what, BooleanSupplier done) {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (!done.getAsBoolean()) {
            assertNull(adjRibIn.notification, () -> "a NOTIFICATION to " + address + ", which waits for " + what);
            try {
                socket.setTimeout(Duration.ofNanos(deadline - System.nanoTime()));
                byte[] message = socket.read();
                received.add(message);
                if (message[18] != 1) {
                    adjRibIn.take(message);
                }
            } catch (IOException | UncheckedIOException e) {
                List<String> news = adjRibIn.news;
                List<String> last = news.subList(Math.max(0, news.size() - 10), news.size());
                throw new AssertionError(address + " waited in vain for " + what + ", after " + last, e);
            }
        }
    }

    /** Ends the connection with a TCP reset. */
    public void reset() {
        if (socket != null) {
            socket.reset();
        }
    }

    @Override
    public void close() {
        if (socket != null) {
            socket.close();
        }
    }
}

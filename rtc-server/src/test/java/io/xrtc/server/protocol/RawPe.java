package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Attributes.reach;
import static io.xrtc.server.protocol.Attributes.unreach;
import static io.xrtc.server.protocol.Octets.message;
import static io.xrtc.server.protocol.Octets.u16;
import static io.xrtc.server.protocol.Octets.u32;
import static io.xrtc.server.protocol.Octets.update;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A PE that reads only while a test waits on it, and writes any octets: all that it takes to misbehave. */
final class RawPe {
    static final Duration PATIENCE = Duration.ofSeconds(60);
    static final String KEEPALIVE = message(4, "");

    /** In seconds; 0 for none. */
    int holdTime;

    Inbox inbox;

    private final int number;
    private final InetSocketAddress server;
    private Socket socket = new Socket();
    private DataInputStream in;

    RawPe(int number, InetSocketAddress server) {
        this.number = number;
        this.server = server;
    }

    /** Returns one UPDATE for NLRI of one family. */
    static String announcement(List<Nlri> all, String attributes) {
        Af family = all.get(0).family();
        return update(
                reach(family, family.nextHop, all.stream().map(Nlri::octets).collect(Collectors.joining()))
                        + Attributes.origin(0)
                        + Attributes.asPath()
                        + Attributes.localPref(100)
                        + attributes);
    }

    static String withdrawal(List<Nlri> all) {
        return update(unreach(
                all.get(0).family(), all.stream().map(Nlri::withdrawalOctets).collect(Collectors.joining())));
    }

    /** Returns the VPN routes from one number up to another. */
    static List<Nlri> routes(int from, int to) {
        return IntStream.range(from, to).mapToObj(Nlri::vpnv4).toList();
    }

    /** Returns the memberships in the targets from one number up to another. None is that of a route. */
    static List<Nlri> memberships(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(each -> Nlri.member(Attributes.target(1000 + each)))
                .toList();
    }

    /** Opens a connection, and says nothing. */
    RawPe connect() throws IOException {
        socket.close();
        socket = new Socket();
        socket.setTcpNoDelay(true);
        socket.setReceiveBufferSize(64 << 10);
        socket.setSoTimeout((int) PATIENCE.toMillis());
        socket.bind(new InetSocketAddress("127.1." + number / 250 + "." + (1 + number % 250), 0));
        socket.connect(server);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        inbox = new Inbox(new Offer());
        return this;
    }

    /** Returns its OPEN and KEEPALIVE, these memberships, and their End-of-RIB. */
    String greeting(Nlri... memberships) {
        String open = new Offer().open(Lab.AS, u32(0x0A00_0001 + number), Af.EVPN);
        return open.substring(0, 44)
                + u16(holdTime)
                + open.substring(48)
                + KEEPALIVE
                + (memberships.length == 0 ? "" : announcement(List.of(memberships), ""))
                + update(unreach(Af.RTC, ""));
    }

    /** Brings a session up, and waits for the first word in it. */
    RawPe join(Nlri... memberships) throws IOException {
        connect().send(greeting(memberships));
        readUntil(() -> !inbox.updates.isEmpty());
        return this;
    }

    void send(String octets) throws IOException {
        socket.getOutputStream().write(HexFormat.of().parseHex(octets));
    }

    boolean holds(Nlri route) {
        return inbox.table.containsKey(route.withdrawn());
    }

    /** Returns the VPN routes that it holds. */
    List<Nlri> held() {
        return inbox.table.values().stream()
                .map(Inbox.Path::nlri)
                .filter(nlri -> nlri.family() == Af.VPNV4)
                .toList();
    }

    void awaitRoute(Nlri route) throws IOException {
        readUntil(() -> holds(route));
    }

    /** Waits until it holds just these routes, beside the default membership that every client is told. */
    void awaitExactly(Collection<Nlri> routes) throws IOException {
        readUntil(
                () -> inbox.table.size() == routes.size() + 1 && routes.stream().allMatch(this::holds));
    }

    /** Returns its code, subcode and data. */
    String awaitNotification() throws IOException {
        readUntil(() -> inbox.notification != null);
        return inbox.notification;
    }

    /** Tells whether the server answers a new connection with its OPEN, rather than close it. */
    boolean isAnswered() throws IOException {
        return in.read() >= 0;
    }

    void readUntil(BooleanSupplier done) throws IOException {
        while (!done.getAsBoolean()) {
            assertThat(inbox.notification).as("a NOTIFICATION").isNull();
            byte[] header = new byte[19];
            in.readFully(header);
            byte[] message = Arrays.copyOf(header, ByteBuffer.wrap(header).getChar(16));
            in.readFully(message, 19, message.length - 19);
            if (message[18] != 1) {
                inbox.take(message);
            }
        }
    }

    /** Ends the connection with a TCP reset. */
    void reset() throws IOException {
        if (!socket.isClosed()) {
            socket.setSoLinger(true, 0);
            socket.close();
        }
    }
}

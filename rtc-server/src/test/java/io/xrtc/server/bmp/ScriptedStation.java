package io.xrtc.server.bmp;

import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.PeerAdjRibIn;
import io.xrtc.bgp.testpeer.PeerCapabilities;
import io.xrtc.server.config.Addresses;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** A BMP station, written from RFC 7854. It reads only while a test waits on it, so a test can leave it stalled. */
public final class ScriptedStation implements AutoCloseable {
    public static final int ROUTE_MONITORING = 0;
    public static final int STATISTICS = 1;
    public static final int PEER_DOWN = 2;
    public static final int PEER_UP = 3;
    public static final int INITIATION = 4;
    public static final int TERMINATION = 5;

    /** The name of the Loc-RIB's peer. */
    public static final String LOC_RIB = "0.0.0.0";

    private static final int TIMEOUT_MILLIS = 30_000;
    private static final int MAX_CONNECTIONS = 30;
    private static final int PAST_PEER_HEADER = 48;

    /** Every message of this connection, whole. */
    public final List<byte[]> received = new ArrayList<>();

    /** How each peer's UPDATEs are to be read, where that is not the default. */
    public final Map<String, PeerCapabilities> capabilities = new HashMap<>();

    private final Map<String, PeerAdjRibIn> ribsIn = new HashMap<>();
    private final Map<String, PeerAdjRibIn> ribsOut = new HashMap<>();
    private final ServerSocket listener = new ServerSocket();
    private Socket socket;
    private DataInputStream in;

    public ScriptedStation() throws IOException {
        listener.setReceiveBufferSize(16 << 10);
        listener.setSoTimeout(TIMEOUT_MILLIS);
        listener.bind(new InetSocketAddress("127.0.0.1", 0));
    }

    /** Returns its {@code [[bmp]]} table, with these further lines. */
    public String table(String... settings) {
        return "[[bmp]]\naddress = '127.0.0.1:" + listener.getLocalPort() + "'\nconnect-retry = 1\n"
                + String.join("\n", settings) + "\n";
    }

    /** Takes the next connection and its Initiation, and forgets the last. */
    public void accept() throws IOException {
        if (socket != null) {
            socket.close();
        }
        socket = listener.accept();
        socket.setSoTimeout(TIMEOUT_MILLIS);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        received.clear();
        ribsIn.clear();
        ribsOut.clear();
        assertThat(read()[5]).as("the first message's type").isEqualTo((byte) INITIATION);
    }

    public Socket socket() {
        return socket;
    }

    /** Returns a peer's Adj-RIB-In or the Loc-RIB, which is empty unless the peer is up. */
    public PeerAdjRibIn rib(String peer) {
        return ribsIn.getOrDefault(peer, empty(peer));
    }

    public PeerAdjRibIn ribOut(String peer) {
        return ribsOut.getOrDefault(peer, empty(peer));
    }

    public void awaitRoute(String peer, Nlri route) {
        readUntil(route.announced(), () -> rib(peer).path(route) != null);
    }

    public void awaitEndOfRib(String peer, AfiSafi family) {
        readUntil(family.endOfRib(), () -> rib(peer).complete.contains(family));
    }

    /** Reads up to the next message of a type about a peer, and returns it in hex from its per-peer header on. */
    public String await(int type, String peer) throws IOException {
        byte[] message = read();
        while (message[5] != type || (type != TERMINATION && !peerOf(message).equals(peer))) {
            message = read();
        }
        return hex(message).substring(12);
    }

    public void readUntil(String what, BooleanSupplier done) {
        try {
            while (!done.getAsBoolean()) {
                read();
            }
        } catch (IOException e) {
            throw new AssertionError("the station waited in vain for " + what, e);
        }
    }

    /** Reads until a condition holds, and takes the next connection each time that the server has closed one. */
    public void readAcrossConnections(BooleanSupplier done) throws IOException {
        for (int left = MAX_CONNECTIONS; !done.getAsBoolean(); ) {
            try {
                read();
            } catch (EOFException closed) {
                assertThat(--left).as("connections left").isPositive();
                accept();
            }
        }
    }

    /** Tells whether the server has closed the connection, with nothing left to read. */
    public boolean isAtEnd() throws IOException {
        return in.read() < 0;
    }

    private byte[] read() throws IOException {
        assertThat(in.readUnsignedByte()).as("the version").isEqualTo(3);
        int length = in.readInt();
        byte[] message =
                ByteBuffer.allocate(length).put((byte) 3).putInt(length).array();
        in.readFully(message, 5, length - 5);
        received.add(message);
        if (message[5] < INITIATION) {
            take(message, peerOf(message));
        }
        return message;
    }

    private void take(byte[] message, String peer) {
        if (ribsIn.containsKey(peer) == (message[5] == PEER_UP)) {
            throw new AssertionError("a message of type " + message[5] + " does not fit the state of " + peer);
        }
        if (message[5] == PEER_UP) {
            ribsIn.put(peer, empty(peer));
            ribsOut.put(peer, empty(peer));
        } else if (message[5] == PEER_DOWN) {
            ribsIn.remove(peer);
            ribsOut.remove(peer);
        } else if (message[5] == ROUTE_MONITORING) {
            assertThat(message[7] & 0x40).as("the post-policy flag").isEqualTo(peer.equals(LOC_RIB) ? 0 : 0x40);
            ((message[7] & 0x10) == 0 ? ribsIn : ribsOut)
                    .get(peer)
                    .take(Arrays.copyOfRange(message, PAST_PEER_HEADER, message.length));
        }
    }

    private PeerAdjRibIn empty(String peer) {
        return new PeerAdjRibIn(capabilities.computeIfAbsent(peer, any -> new PeerCapabilities()));
    }

    private static String peerOf(byte[] message) {
        return Addresses.text(Addresses.of(Arrays.copyOfRange(message, 28, 32)));
    }

    @Override
    public void close() throws IOException {
        listener.close();
        if (socket != null) {
            socket.close();
        }
    }
}

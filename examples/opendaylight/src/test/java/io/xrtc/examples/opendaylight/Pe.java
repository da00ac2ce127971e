package io.xrtc.examples.opendaylight;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A PE on a plain socket. Its octets are worked out from the RFCs, and owe nothing to the host or to the engine. */
final class Pe implements AutoCloseable {
    private static final HexFormat HEX = HexFormat.of();
    private static final int OPEN = 1;
    private static final int UPDATE = 2;
    private static final int KEEPALIVE = 4;
    private static final String RTC = "000184";
    private static final String VPNV4 = "000180";
    private static final String VPNV6 = "000280";
    /** ORIGIN IGP, an empty AS_PATH and LOCAL_PREF 100. */
    private static final String PATH = "40010100" + "400200" + "40050400000064";

    /** A target that every PE with RTC asks for, so that a test can send a marker to any: target:65000:65535. */
    static final String MARKER_TARGET = "0002fde80000ffff";

    /** The routes that it holds, each with its attributes by type code. */
    final Map<String, Map<Integer, String>> routes = new ConcurrentHashMap<>();

    /** Every route that it was ever sent. */
    final Set<String> everSent = ConcurrentHashMap.newKeySet();

    /** The values of the RTC MP_REACH_NLRI and MP_UNREACH_NLRI attributes that it was sent, in order. */
    final List<String> rtcAttributes = new CopyOnWriteArrayList<>();

    private final Socket socket = new Socket();
    private final DataInputStream in;
    private final String id;
    private volatile boolean ended;

    Pe(String address, InetSocketAddress reflector, boolean speaksRtc) throws IOException {
        socket.bind(new InetSocketAddress(address, 0));
        socket.setTcpNoDelay(true);
        socket.connect(reflector);
        in = new DataInputStream(socket.getInputStream());
        id = HEX.formatHex(socket.getLocalAddress().getAddress());

        String capabilities = "41040000fde8" + "010400010080" + "010400020080" + (speaksRtc ? "010400010084" : "");
        // AS 65000, and no hold timer.
        send(OPEN, "04" + "fde8" + "0000" + id + sized("02" + sized(capabilities)));
        assertThat(read().get()).isEqualTo((byte) OPEN);
        assertThat(read().get()).isEqualTo((byte) KEEPALIVE);
        send(KEEPALIVE, "");
        if (speaksRtc) {
            ask(whole(65000, MARKER_TARGET));
        }
        new Thread(this::listen, address).start();
    }

    /** Returns the NLRI of a whole target. */
    static String whole(int originAs, String target) {
        return "60" + HEX.toHexDigits(originAs) + target;
    }

    void ask(String nlri) {
        ask(nlri, "");
    }

    void ask(String nlri, String moreAttributes) {
        update(PATH + moreAttributes + "800e" + sized(RTC + sized(id) + "00" + nlri));
    }

    void unask(String nlri) {
        update("800f" + sized(RTC + nlri));
    }

    /** Announces {@code v4-N}, which is 10.0.N.0/24, or {@code v6-N}, which is 2001:db8:N::/48. */
    void announce(String route, String... targets) {
        announceWith("", route, targets);
    }

    void announceWith(String moreAttributes, String route, String... targets) {
        String nextHop = "00".repeat(8) + (isV4(route) ? id : "00".repeat(10) + "ffff" + id);
        String reach = (isV4(route) ? VPNV4 : VPNV6) + sized(nextHop) + "00" + nlri(route, "000641");
        String communities = targets.length == 0 ? "" : "c010" + sized(String.join("", targets));
        update(PATH + moreAttributes + "800e" + sized(reach) + communities);
    }

    void withdraw(String route) {
        update("800f" + sized((isV4(route) ? VPNV4 : VPNV6) + nlri(route, "800000")));
    }

    boolean hasEnded() {
        return ended;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private static boolean isV4(String route) {
        return route.startsWith("v4");
    }

    private static String nlri(String route, String label) {
        String prefix =
                (isV4(route) ? "0a00" : "20010db800") + HEX.toHexDigits((byte) Integer.parseInt(route.substring(3)));
        String body = label + "0000fde800000001" + prefix;
        return HEX.toHexDigits((byte) (body.length() * 4)) + body;
    }

    private static String sized(String hex) {
        return HEX.toHexDigits((byte) (hex.length() / 2)) + hex;
    }

    private void update(String attributes) {
        send(UPDATE, "0000" + "00" + sized(attributes));
    }

    private void send(int type, String body) {
        String length = HEX.toHexDigits((short) (19 + body.length() / 2));
        try {
            socket.getOutputStream()
                    .write(HEX.parseHex("ff".repeat(16) + length + HEX.toHexDigits((byte) type) + body));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Returns a message from its type on. */
    private ByteBuffer read() throws IOException {
        in.skipNBytes(16);
        var message = new byte[in.readUnsignedShort() - 18];
        in.readFully(message);
        return ByteBuffer.wrap(message);
    }

    private void listen() {
        try {
            while (true) {
                ByteBuffer message = read();
                if (message.get() == UPDATE) {
                    apply(attributesOf(message));
                }
            }
        } catch (IOException closed) {
            ended = true;
        }
    }

    private static Map<Integer, String> attributesOf(ByteBuffer update) {
        var attributes = new HashMap<Integer, String>();
        update.getInt(); // No withdrawn IPv4 routes, and attributes to the end.
        while (update.hasRemaining()) {
            boolean extendedLength = (update.get() & 0x10) != 0;
            int type = update.get() & 0xff;
            var value = new byte[extendedLength ? update.getShort() : update.get() & 0xff];
            update.get(value);
            attributes.put(type, HEX.formatHex(value));
        }
        return attributes;
    }

    /** The host puts one route in an UPDATE, so the attribute's last octet is that route's number. */
    private void apply(Map<Integer, String> attributes) {
        String value = attributes.getOrDefault(14, attributes.getOrDefault(15, ""));
        if (value.startsWith(RTC)) {
            rtcAttributes.add(value);
        } else if (value.length() > VPNV4.length()) {
            String route = (value.startsWith(VPNV4) ? "v4-" : "v6-")
                    + HexFormat.fromHexDigits(value, value.length() - 2, value.length());
            if (attributes.containsKey(14)) {
                everSent.add(route);
                routes.put(route, attributes);
            } else {
                routes.remove(route);
            }
        }
    }
}

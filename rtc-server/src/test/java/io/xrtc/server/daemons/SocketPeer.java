package io.xrtc.server.daemons;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One BGP session with VPNv4, for what no daemon can do: offer the XXC capability, obey a range, or keep the octets. It
 * is written from the RFCs and shares no code with the server. It reads only when told to, so a test decides the order.
 */
final class SocketPeer implements AutoCloseable {
    static final String VPNV4 = "000180";
    static final String RTC = "000184";

    static final String OFFERS_RTC = "0104 00010084";
    static final String OFFERS_XXC = "ef00";

    /** ORIGIN, an empty AS_PATH and LOCAL_PREF. */
    static final String INTERNAL = "40010100 400200 40050400000064";

    private static final HexFormat HEX = HexFormat.of();

    /** Every message that it has read, whole. */
    final List<byte[]> heard = new ArrayList<>();

    /** Its /24 routes by their prefix, each with the hex of its attributes' values by type code. */
    final Map<String, Map<Integer, String>> routes = new HashMap<>();

    /** The hex of the RTC NLRI that it holds. */
    final Set<String> memberships = new HashSet<>();

    private final Socket socket;
    private final DataInputStream in;
    private final Set<String> complete = new HashSet<>();

    /** Dials a reflector, and offers a hold time of 0, VPNv4, four-octet AS numbers and these capabilities. */
    SocketPeer(Lab lab, String address, int asn, Xrtc reflector, String capabilities) throws IOException {
        InetAddress local = InetAddress.getByName(address);
        socket = new Socket(reflector.address, lab.bgpPort, local, 0);
        lab.closeLater(this);
        socket.setSoTimeout((int) Lab.PATIENCE.toMillis());
        in = new DataInputStream(socket.getInputStream());
        String offers = sized(1, "0104 00010080 4104 %08x %s".formatted(asn, capabilities));
        send(1, "04 %04x 0000 %s %s".formatted(asn, HEX.formatHex(local.getAddress()), sized(1, "02" + offers)));
        send(4, "");
    }

    /** Puts the length in front, in so many octets. */
    static String sized(int octets, String hex) {
        return HEX.toHexDigits(bytes(hex).length, 2 * octets) + hex;
    }

    /** Returns the Extended Communities attribute with the one target 65000:VPN. */
    static String target(int vpn) {
        return "c01008 0002fde8 %08x".formatted(vpn);
    }

    /** Announces a /24 such as "10.1.2.0/24", with the RD 65000:1 and the next hop 192.0.2.99. */
    void announce(String prefix, String attributes) throws IOException {
        String network =
                HEX.formatHex(InetAddress.getByName(prefix.replace("/24", "")).getAddress(), 0, 3);
        reach(attributes, VPNV4 + "0c 0000000000000000 c0000263 00 70 000101 0000fde800000001" + network);
    }

    /** Announces RTC NLRI from inside the AS, and then the End-of-RIB of RTC. */
    void askFor(String nlri) throws IOException {
        reach(INTERNAL, RTC + "04 c0000263 00" + nlri);
        send(2, "0000" + sized(2, "800f03" + RTC));
    }

    /** RFC 4684 section 6: tells whether a membership that it holds covers the target 65000:VPN. */
    boolean isAskedFor(int vpn) {
        BigInteger target = BigInteger.valueOf(0x0002fde8_00000000L + vpn);
        return memberships.stream().anyMatch(nlri -> {
            int bits = Integer.parseInt(nlri.substring(0, 2), 16) - 32;
            if (bits <= 0) {
                return true;
            }
            var prefix = new BigInteger((nlri.substring(10) + "0".repeat(16)).substring(0, 16), 16);
            return prefix.shiftRight(64 - bits).equals(target.shiftRight(64 - bits));
        });
    }

    /** Sends whole messages. */
    void send(String messages) throws IOException {
        socket.getOutputStream().write(bytes(messages));
    }

    void readToEndOfRib(String family) throws IOException {
        while (!complete.contains(family)) {
            read();
        }
    }

    void readUntilItHas(String prefix) throws IOException {
        while (!routes.containsKey(prefix)) {
            read();
        }
    }

    /** Reads one message. */
    void read() throws IOException {
        byte[] header = new byte[19];
        in.readFully(header);
        byte[] message = ByteBuffer.allocate(
                        Short.toUnsignedInt(ByteBuffer.wrap(header).getShort(16)))
                .put(header)
                .array();
        in.readFully(message, 19, message.length - 19);
        heard.add(message);
        assertThat(header[18]).as("the type of %s", HEX.formatHex(message)).isNotEqualTo((byte) 3);
        if (header[18] == 2) {
            take(ByteBuffer.wrap(message).position(19 + 4));
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void take(ByteBuffer update) {
        Map<Integer, String> attributes = new HashMap<>();
        while (update.hasRemaining()) {
            boolean extended = (update.get() & 0x10) != 0;
            int type = Byte.toUnsignedInt(update.get());
            int length = extended ? Short.toUnsignedInt(update.getShort()) : Byte.toUnsignedInt(update.get());
            attributes.put(type, hex(update, length));
        }
        if (attributes.containsKey(15)) {
            ByteBuffer value = ByteBuffer.wrap(bytes(attributes.get(15)));
            String family = hex(value, 3);
            if (!value.hasRemaining()) {
                complete.add(family);
            }
            (family.equals(RTC) ? memberships : routes.keySet()).removeAll(names(family, value));
        }
        if (attributes.containsKey(14)) {
            ByteBuffer value = ByteBuffer.wrap(bytes(attributes.get(14)));
            String family = hex(value, 3);
            hex(value, value.get() + 1);
            if (family.equals(RTC)) {
                memberships.addAll(names(family, value));
            } else {
                names(family, value).forEach(name -> routes.put(name, attributes));
            }
        }
    }

    private static List<String> names(String family, ByteBuffer nlri) {
        List<String> names = new ArrayList<>();
        while (nlri.hasRemaining()) {
            String whole = hex(nlri, 1 + (Byte.toUnsignedInt(nlri.get(nlri.position())) + 7) / 8);
            names.add(family.equals(RTC) ? whole : prefixOf(bytes(whole)));
        }
        return names;
    }

    /** The prefix follows the length, a label and the RD. */
    private static String prefixOf(byte[] nlri) {
        return "%d.%d.%d.0/%d".formatted(nlri[12] & 0xff, nlri[13] & 0xff, nlri[14] & 0xff, nlri[0] - 88);
    }

    private void reach(String attributes, String value) throws IOException {
        send(2, "0000" + sized(2, attributes + "900e" + sized(2, value)));
    }

    private void send(int type, String body) throws IOException {
        String header = "ff".repeat(16) + "%04x%02x".formatted(19 + bytes(body).length, type);
        socket.getOutputStream().write(bytes(header + body));
    }

    private static String hex(ByteBuffer buffer, int length) {
        byte[] octets = new byte[length];
        buffer.get(octets);
        return HEX.formatHex(octets);
    }

    private static byte[] bytes(String hex) {
        return HEX.parseHex(hex.replace(" ", ""));
    }
}

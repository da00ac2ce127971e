package io.xrtc.bgp.testpeer;

import static io.xrtc.bgp.testpeer.AfiSafi.IPV4;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A scripted peer's Adj-RIB-In: reads the messages that it receives, as RFC 4271 4.3 and RFC 4760 say. */
public final class PeerAdjRibIn {
    /** A route that the peer holds. The attributes are whole, with their flags and lengths, by type. */
    public record Path(Nlri nlri, String nextHop, Map<Integer, String> attributes) {
        /** Returns an attribute without its flags, type and length, or null. */
        public String value(int type) {
            String whole = attributes.get(type);
            return whole == null ? null : whole.substring((HexFormat.fromHexDigits(whole, 0, 2) & 0x10) == 0 ? 6 : 8);
        }
    }

    /** Each announcement, withdrawal and marker, in order. {@link Nlri} and {@link AfiSafi} spell them. */
    public final List<String> news = new ArrayList<>();

    /** The same as whole UPDATE messages. */
    public final List<String> updates = new ArrayList<>();

    /** The paths by {@link Nlri#withdrawn}, which leaves out the label. */
    public final Map<String, Path> table = new LinkedHashMap<>();

    /** The families whose End-of-RIB has come. */
    public final Set<AfiSafi> complete = EnumSet.noneOf(AfiSafi.class);

    /** Whether each UPDATE must pass {@link UpdateSyntax}. */
    public boolean checksSyntax = true;

    /** The code, subcode and data of the NOTIFICATION, once one has come. */
    public String notification;

    private final PeerCapabilities capabilities;

    public PeerAdjRibIn(PeerCapabilities capabilities) {
        this.capabilities = capabilities;
    }

    /** Returns the path of an NLRI, or null. */
    public Path path(Nlri nlri) {
        return table.get(nlri.withdrawn());
    }

    public List<Nlri> held(AfiSafi family) {
        return held(each -> each == family);
    }

    public List<Nlri> held(Predicate<AfiSafi> families) {
        return table.values().stream()
                .map(Path::nlri)
                .filter(nlri -> families.test(nlri.family()))
                .toList();
    }

    /** Reads one whole message other than an OPEN. */
    public void take(byte[] message) {
        assertTrue(
                message.length <= capabilities.maxMessageLength(), () -> "a message of " + message.length + " octets");
        ByteBuffer in = ByteBuffer.wrap(message).position(19);
        switch (message[18]) {
            case 2 -> {
                updates.add(hex(message));
                if (checksSyntax) {
                    UpdateSyntax.check(message, capabilities);
                }
                readUpdate(in);
            }
            case 3 -> notification = next(in, in.remaining());
            case 4 -> assertEquals(0, in.remaining(), "the body of a KEEPALIVE");
            case 5 -> readRefresh(in);
            default -> throw new AssertionError("a message of type " + message[18]);
        }
    }

    private void readRefresh(ByteBuffer in) {
        String afi = next(in, 2);
        int subtype = in.get();
        AfiSafi family = AfiSafi.of(afi + next(in, 1));
        assertTrue(subtype >= 0 && subtype <= 2, "a ROUTE-REFRESH of subtype " + subtype);
        news.add(List.of("Refresh " + family, family.refreshBegins(), family.refreshEnds())
                .get(subtype));
    }

    private void readUpdate(ByteBuffer in) {
        if (in.remaining() == 4) {
            endOfRib(IPV4);
        }
        split(IPV4, part(in, in.getShort() & 0xFFFF)).forEach(this::remove);
        Map<Integer, String> attributes = new TreeMap<>();
        Map<Integer, ByteBuffer> values = new HashMap<>();
        for (ByteBuffer all = part(in, in.getShort() & 0xFFFF); all.hasRemaining(); ) {
            ByteBuffer whole = all.slice();
            int flags = all.get();
            int type = all.get() & 0xFF;
            values.put(type, part(all, (flags & 0x10) == 0 ? all.get() & 0xFF : all.getShort() & 0xFFFF));
            assertNull(attributes.put(type, next(whole, whole.remaining() - all.remaining())), "a repeated attribute");
        }
        attributes.keySet().removeAll(Set.of(14, 15));
        if (values.containsKey(15)) {
            readUnreachable(values.get(15));
        }
        if (values.containsKey(14)) {
            ByteBuffer value = values.get(14);
            AfiSafi family = AfiSafi.of(next(value, 3));
            String nextHop = next(value, value.get() & 0xFF);
            assertEquals(0, value.get(), "the reserved octet");
            split(family, value).forEach(nlri -> add(new Path(nlri, nextHop, attributes)));
        }
        split(IPV4, in).forEach(nlri -> add(new Path(nlri, attributes.get(3).substring(6), attributes)));
    }

    private void readUnreachable(ByteBuffer value) {
        AfiSafi family = AfiSafi.of(next(value, 3));
        if (!value.hasRemaining()) {
            endOfRib(family);
        }
        split(family, value).forEach(this::remove);
    }

    private void endOfRib(AfiSafi family) {
        news.add(family.endOfRib());
        complete.add(family);
    }

    private void add(Path path) {
        news.add(path.nlri.announced());
        table.put(path.nlri.withdrawn(), path);
    }

    private void remove(Nlri nlri) {
        news.add("-" + nlri.family() + " " + nlri.octets());
        table.remove(nlri.withdrawn());
    }

    private List<Nlri> split(AfiSafi family, ByteBuffer in) {
        List<Nlri> all = new ArrayList<>();
        int pathId = capabilities.hasPathIds(family) ? 4 : 0;
        while (in.hasRemaining()) {
            int at = in.position() + pathId;
            int length = family == AfiSafi.VPLS
                    ? 2 + in.getChar(at)
                    : family.isTyped() ? 2 + (in.get(at + 1) & 0xFF) : 1 + ((in.get(at) & 0xFF) + 7) / 8;
            all.add(new Nlri(family, next(in, pathId + length), pathId > 0));
        }
        return all;
    }

    static ByteBuffer part(ByteBuffer in, int length) {
        ByteBuffer part = in.slice(in.position(), length);
        in.position(in.position() + length);
        return part;
    }

    private static String next(ByteBuffer in, int length) {
        byte[] octets = new byte[length];
        in.get(octets);
        return hex(octets);
    }
}

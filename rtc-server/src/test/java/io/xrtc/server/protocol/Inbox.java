package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Af.IPV4;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What a PE has been sent, read as RFC 4271 4.3 and RFC 4760 say. It shares no code with the reflector. */
final class Inbox {
    /** A route that the PE holds. The attributes are whole, with their flags and lengths, by type. */
    record Path(Nlri nlri, String nextHop, Map<Integer, String> attributes) {}

    final List<String> news = new ArrayList<>();
    final List<String> updates = new ArrayList<>();
    final Map<String, Path> table = new LinkedHashMap<>();

    /** The code, subcode and data of the NOTIFICATION, once one has come. */
    String notification;

    private final Offer offer;

    Inbox(Offer offer) {
        this.offer = offer;
    }

    void take(byte[] message) {
        assertThat(message.length).isLessThanOrEqualTo(offer.extendedMessages ? 65_535 : 4096);
        ByteBuffer in = ByteBuffer.wrap(message).position(19);
        switch (message[18]) {
            case 2 -> {
                updates.add(HexFormat.of().formatHex(message));
                Grammar.check(message, offer);
                readUpdate(in);
            }
            case 3 -> notification = next(in, in.remaining());
            case 4 -> assertThat(in.remaining()).isZero();
            case 5 -> readRefresh(in);
            default -> throw new AssertionError("a message of type " + message[18]);
        }
    }

    private void readRefresh(ByteBuffer in) {
        String afi = next(in, 2);
        int subtype = in.get();
        Af family = Af.of(afi + next(in, 1));
        assertThat(subtype).isBetween(0, 2);
        news.add(List.of("Refresh " + family, family.refreshBegins(), family.refreshEnds())
                .get(subtype));
    }

    private void readUpdate(ByteBuffer in) {
        if (in.remaining() == 4) {
            news.add(IPV4.endOfRib());
        }
        split(IPV4, part(in, in.getShort() & 0xFFFF)).forEach(this::remove);
        Map<Integer, String> attributes = new TreeMap<>();
        Map<Integer, ByteBuffer> values = new HashMap<>();
        for (ByteBuffer all = part(in, in.getShort() & 0xFFFF); all.hasRemaining(); ) {
            ByteBuffer whole = all.slice();
            int flags = all.get();
            int type = all.get() & 0xFF;
            values.put(type, part(all, (flags & 0x10) == 0 ? all.get() & 0xFF : all.getShort() & 0xFFFF));
            assertThat(attributes.put(type, next(whole, whole.remaining() - all.remaining())))
                    .isNull();
        }
        attributes.keySet().removeAll(Set.of(14, 15));
        if (values.containsKey(15)) {
            readUnreachable(values.get(15));
        }
        if (values.containsKey(14)) {
            ByteBuffer value = values.get(14);
            Af family = Af.of(next(value, 3));
            String nextHop = next(value, value.get() & 0xFF);
            assertThat(value.get()).as("the reserved octet").isZero();
            split(family, value).forEach(nlri -> add(new Path(nlri, nextHop, attributes)));
        }
        split(IPV4, in).forEach(nlri -> add(new Path(nlri, attributes.get(3).substring(6), attributes)));
    }

    private void readUnreachable(ByteBuffer value) {
        Af family = Af.of(next(value, 3));
        if (!value.hasRemaining()) {
            news.add(family.endOfRib());
        }
        split(family, value).forEach(this::remove);
    }

    private void add(Path path) {
        news.add(path.nlri.announced());
        table.put(path.nlri.withdrawn(), path);
    }

    private void remove(Nlri nlri) {
        news.add("-" + nlri.family() + " " + nlri.octets());
        table.remove(nlri.withdrawn());
    }

    private List<Nlri> split(Af family, ByteBuffer in) {
        List<Nlri> all = new ArrayList<>();
        int pathId = offer.addPath && family.isMembership() ? 4 : 0;
        while (in.hasRemaining()) {
            int at = in.position() + pathId;
            int length = family == Af.VPLS
                    ? 2 + in.getChar(at)
                    : family.isTyped() ? 2 + (in.get(at + 1) & 0xFF) : 1 + ((in.get(at) & 0xFF) + 7) / 8;
            all.add(new Nlri(family, next(in, pathId + length)));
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
        return HexFormat.of().formatHex(octets);
    }
}

package io.xrtc.bgp.wire;

import io.xrtc.bgp.wire.RouteTypes.RouteTypeFormat;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A route type, a length, and the fields that {@link RouteTypes} lists for that type. */
final class TypedLayout extends NlriLayout {
    private static final int HEADER = 2;

    private final List<RouteTypeFormat> formats;

    TypedLayout(RouteTypes types) {
        super(types.maxLength(), NextHopFormat.PLAIN);
        formats = types.formats();
    }

    @Override
    public int length(byte[] octets, int at) {
        return HEADER + (octets[at + 1] & 0xFF);
    }

    @Override
    public boolean isSound(byte[] octets, int at) {
        return length(octets, at) <= maxLength() && formatOf(octets, at) != null;
    }

    @Override
    public boolean hasUnknownType(byte[] octets, int at) {
        return formats.stream().noneMatch(format -> format.type() == (octets[at] & 0xFF));
    }

    /** The key is enough to withdraw a route, and some PEs send little more (RFC 7432 section 7, RFC 9251 9.7). */
    @Override
    public NlriRepair repair(byte[] octets, int at) {
        int type = octets[at] & 0xFF;
        if (hasUnknownType(octets, at)) {
            // RFC 7606 5.4.
            return new NlriRepair(null, "it has the unknown type " + type);
        }
        return new NlriRepair(completed(octets, at), "its fields are not those of type " + type);
    }

    @Override
    public int key(byte[] octets, int at, byte[] key) {
        int end = at + length(octets, at);
        int next = at + HEADER;
        int filled = 1;
        key[0] = octets[at];
        for (NlriField field : Objects.requireNonNull(formatOf(octets, at)).throughKey()) {
            int length = field.length(octets, next, end);
            if (field.inKey()) {
                System.arraycopy(octets, next, key, filled, length);
                filled += length;
            }
            next += length;
        }
        return filled;
    }

    @Override
    public KeyFields keyFields(byte[] octets, int at) {
        RouteTypeFormat format = Objects.requireNonNull(formatOf(octets, at));
        OptionalLong distinguisher = distinguisher(format, octets, at + HEADER);
        int end = at + length(octets, at);
        int next = at + HEADER;
        boolean afterMac = false;
        for (NlriField field : format.throughKey()) {
            int length = field.length(octets, next, end);
            if (afterMac || field.kind() == NlriField.Encoding.PREFIX) {
                byte[] address = Arrays.copyOfRange(octets, next + 1, next + length);
                return new KeyFields(format.type(), distinguisher, address, octets[next] & 0xFF);
            }
            afterMac = field.kind() == NlriField.Encoding.MAC;
            next += length;
        }
        return new KeyFields(format.type(), distinguisher, KeyFields.NO_ADDRESS, 0);
    }

    @Override
    public String describe(byte[] octets, int at) {
        RouteTypeFormat format = Objects.requireNonNull(formatOf(octets, at));
        int end = at + length(octets, at);
        var text = new StringJoiner(",", format.name() + "[", "]");
        int next = at + HEADER;
        for (NlriField field : format.throughKey()) {
            int length = field.length(octets, next, end);
            if (field.inKey()) {
                text.add(field.describe(octets, next, length));
            }
            next += length;
        }
        return text.toString();
    }

    @Override
    public String describeUnsound(byte[] octets, int at) {
        return "type-" + (octets[at] & 0xFF) + "[" + NlriText.hex(octets, at + HEADER, octets[at + 1] & 0xFF) + "]";
    }

    @Override
    public Map<String, List<NlriPart>> keyParts() {
        Map<String, List<NlriPart>> parts = new LinkedHashMap<>();
        for (RouteTypeFormat format : formats) {
            parts.put(
                    format.name(),
                    format.fields().stream()
                            .filter(NlriField::inKey)
                            .map(NlriField::part)
                            .toList());
        }
        return parts;
    }

    @Override
    public byte @Nullable [] withKey(String type, Map<NlriPart, byte[]> values) {
        for (RouteTypeFormat format : formats) {
            var out = new ByteArrayOutputStream();
            out.writeBytes(new byte[] {(byte) format.type(), 0});
            if (format.name().equals(type) && format.fields().stream().allMatch(field -> field.write(values, out))) {
                byte[] nlri = out.toByteArray();
                nlri[1] = (byte) (nlri.length - HEADER);
                if (nlri.length <= maxLength() && isSound(nlri, 0)) {
                    return nlri;
                }
            }
        }
        return null;
    }

    @Override
    String locate(byte[] octets, int at, NlriParts parts) {
        RouteTypeFormat format = Objects.requireNonNull(formatOf(octets, at));
        RouteTypeFormat answered =
                format.fields().get(0).kind() == NlriField.Encoding.ROUTE ? formatOf(octets, at + HEADER) : null;
        if (answered != null) {
            locateFields(answered, octets, at + HEADER, NlriPart.INGRESS, parts);
        }
        locateFields(format, octets, at, NlriPart.ORIGINATOR, parts);
        return format.name();
    }

    @Override
    boolean isFramed(byte[] octets, int at, int end) {
        return end - at >= HEADER;
    }

    private void locateFields(RouteTypeFormat format, byte[] octets, int at, NlriPart originator, NlriParts parts) {
        int end = at + length(octets, at);
        int next = at + HEADER;
        for (int i = 0; i < format.fields().size(); i++) {
            NlriField field = format.fields().get(i);
            int length = field.length(octets, next, end);
            field.locate(field.part() == NlriPart.ORIGINATOR ? originator : field.part(), octets, next, length, parts);
            next += length;
        }
    }

    /** Each format starts with an RD, or with a whole route, which is unchecked and may be too short to have one. */
    private static OptionalLong distinguisher(RouteTypeFormat format, byte[] octets, int first) {
        if (format.fields().get(0).kind() != NlriField.Encoding.ROUTE) {
            return KeyFields.distinguisherAt(octets, first);
        }
        return (octets[first + 1] & 0xFF) < NlriText.RD
                ? OptionalLong.empty()
                : KeyFields.distinguisherAt(octets, first + HEADER);
    }

    private @Nullable RouteTypeFormat formatOf(byte[] octets, int at) {
        int end = at + length(octets, at);
        for (int i = 0; i < formats.size(); i++) {
            RouteTypeFormat format = formats.get(i);
            if (format.type() == octets[at] && NlriField.endOf(format.fields(), octets, at + HEADER, end) == end) {
                return format;
            }
        }
        return null;
    }

    /**
     * Returns the NLRI with zeros for the fields after its key, or null. Where all of a route type is its key, an NLRI
     * with other octets names another route.
     */
    private byte @Nullable [] completed(byte[] octets, int at) {
        for (RouteTypeFormat format : formats) {
            int keyEnd = format.type() == octets[at] && format.trailer() > 0
                    ? NlriField.endOf(format.throughKey(), octets, at + HEADER, at + length(octets, at))
                    : MALFORMED;
            if (keyEnd != MALFORMED) {
                byte[] whole = new byte[keyEnd - at + format.trailer()];
                System.arraycopy(octets, at, whole, 0, keyEnd - at);
                whole[1] = (byte) (whole.length - HEADER);
                return whole;
            }
        }
        return null;
    }
}

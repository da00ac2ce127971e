package io.xrtc.bgp.wire;

import io.xrtc.bgp.wire.RouteTypes.RouteTypeFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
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
    PayloadFields payloadFields(byte[] octets, int at) {
        List<Integer> labelFields = new ArrayList<>(2);
        String esi = null;
        String gateway = null;
        int end = at + length(octets, at);
        int next = at + HEADER;
        for (NlriField field : Objects.requireNonNull(formatOf(octets, at)).fields()) {
            int length = field.length(octets, next, end);
            if (field.kind() == NlriField.Encoding.LABEL) {
                labelFields.add(PayloadFields.labelField(octets, next));
            } else if (field.kind() == NlriField.Encoding.ESI && !isZero(octets, next, length)) {
                esi = HexFormat.ofDelimiter(":").formatHex(octets, next, next + length);
            } else if (field.kind() == NlriField.Encoding.GATEWAY && !isZero(octets, next, length)) {
                gateway = field.describe(octets, next, length);
            }
            next += length;
        }
        return new PayloadFields(labelFields, esi, gateway);
    }

    @Override
    boolean isFramed(byte[] octets, int at, int end) {
        return end - at >= HEADER;
    }

    private static boolean isZero(byte[] octets, int at, int length) {
        return Arrays.equals(octets, at, at + length, new byte[length], 0, length);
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
        for (RouteTypeFormat format : formats) {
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

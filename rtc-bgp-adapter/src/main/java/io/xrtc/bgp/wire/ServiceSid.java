package io.xrtc.bgp.wire;

import io.netty.util.NetUtil;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * An SRv6 Service SID (RFC 9252 3.1).
 *
 * @param layer 2 or 3, after the Service TLV that holds it
 * @param sid an IPv6 address
 * @param behavior such as {@code End.DT4}
 * @param structure the bits of its locator block, locator node, function and argument; empty if they are not given
 * @param transposedBits how many bits of {@code sid} are missing, since a label field carries them (section 4)
 * @param transposedAt where those bits belong
 */
public record ServiceSid(
        int layer, String sid, String behavior, List<Integer> structure, int transposedBits, int transposedAt) {
    private static final int LABEL_FIELD_BITS = 24;

    /** RFC 8986 10.2.2, from the first behavior of a service on. */
    private static final List<String> BEHAVIORS = List.of(
            "End.DX6", "End.DX4", "End.DT6", "End.DT4", "End.DT46", "End.DX2", "End.DX2V", "End.DT2U", "End.DT2M");

    private static final int FIRST_BEHAVIOR = 16;

    /** The same in the same order, with the NEXT-CSID flavor of RFC 9800. */
    private static final int FIRST_COMPRESSED_BEHAVIOR = 60;

    private static final int OPAQUE = 0xFFFF;

    static String behaviorName(int code) {
        if (code >= FIRST_BEHAVIOR && code < FIRST_BEHAVIOR + BEHAVIORS.size()) {
            return BEHAVIORS.get(code - FIRST_BEHAVIOR);
        }
        if (code >= FIRST_COMPRESSED_BEHAVIOR && code < FIRST_COMPRESSED_BEHAVIOR + BEHAVIORS.size()) {
            return BEHAVIORS.get(code - FIRST_COMPRESSED_BEHAVIOR) + " with NEXT-CSID";
        }
        return code == OPAQUE ? "opaque" : "behavior " + code;
    }

    /** Returns the whole SID. The bits that it lacks are the first ones of the label field. */
    ServiceSid withTransposed(int labelField) {
        byte[] address = Objects.requireNonNull(NetUtil.createByteArrayFromIpAddressString(sid));
        for (int i = 0; i < transposedBits; i++) {
            int bit = transposedAt + i;
            int mask = 0x80 >>> (bit % 8);
            boolean set = ((labelField >>> (LABEL_FIELD_BITS - 1 - i)) & 1) != 0;
            address[bit / 8] = (byte) (set ? address[bit / 8] | mask : address[bit / 8] & ~mask);
        }
        return new ServiceSid(layer, NetUtil.bytesToIpAddress(address), behavior, structure, 0, 0);
    }

    /** Returns a text such as {@code 2001:db8:0:1:: End.DT4, L3 service, structure 32/16/16/0}. */
    @Override
    public String toString() {
        String parts = structure.stream().map(String::valueOf).collect(Collectors.joining("/"));
        return sid + " " + behavior + ", L" + layer + " service"
                + (parts.isEmpty() ? "" : ", structure " + parts)
                + (transposedBits == 0
                        ? ""
                        : ", " + Plural.of(transposedBits, "bit") + " at " + transposedAt + " in the label");
    }
}

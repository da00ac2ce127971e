package io.xrtc.bgp.wire;

import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;

/** The Accumulated IGP Metric attribute (RFC 7311). */
public final class Aigp {
    /** Read unsigned, it is above every metric. Section 3.2 keeps it out of a sound attribute. */
    public static final long NONE = -1;

    private static final Tlv.Format TLV = new Tlv.Format("TLV", 1, type -> 2, true);
    private static final int METRIC = 1;

    private Aigp() {}

    /** Returns the unsigned metric of a checked path, or {@link #NONE}. Only the first AIGP TLV counts. */
    public static long metric(PathAttributes path) {
        byte[] value = path.value(Attribute.AIGP.type);
        if (value == null) {
            return NONE;
        }
        try {
            return firstMetric(value);
        } catch (IllegalArgumentException notAigp) {
            // The config may give this type to the XXC attribute.
            return NONE;
        }
    }

    static byte[] check(byte[] value) {
        firstMetric(value);
        return value;
    }

    private static long firstMetric(byte[] value) {
        long first = NONE;
        for (Tlv tlv : TLV.split(value, 0, value.length)) {
            if (tlv.type() == METRIC && tlv.length() != Long.BYTES) {
                throw new IllegalArgumentException("its metric does not have 8 octets");
            }
            if (tlv.type() == METRIC && first == NONE) {
                first = ByteBuffer.wrap(value).getLong(tlv.value());
                if (first == NONE) {
                    throw new IllegalArgumentException("its metric is the largest there is");
                }
            }
        }
        return first;
    }
}

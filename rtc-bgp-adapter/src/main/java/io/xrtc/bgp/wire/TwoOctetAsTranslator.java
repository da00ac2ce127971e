package io.xrtc.bgp.wire;

import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;

/** Translates attributes from and for a neighbor that knows only two-octet AS numbers (RFC 6793 4.2). */
public final class TwoOctetAsTranslator {
    private TwoOctetAsTranslator() {}

    /** Section 4.2.2. The result is for the wire only: its AS_PATH has two-octet numbers, which no getter reads. */
    public static PathAttributes narrow(PathAttributes attributes) {
        AsPath path = attributes.asPath();
        PathAttributes narrow = set(attributes, Attribute.AS_PATH, path.toBytes(false));
        AsPath outside = path.withoutConfederation();
        if (outside.segments().stream()
                .flatMap(segment -> segment.asns().stream())
                .anyMatch(asn -> asn > 0xFFFF)) {
            narrow = set(narrow, Attribute.AS4_PATH, outside.toBytes(true));
        }
        byte[] aggregator = attributes.value(Attribute.AGGREGATOR.type);
        if (aggregator == null) {
            return narrow;
        }
        boolean fits = aggregator[0] == 0 && aggregator[1] == 0;
        ByteBuffer small = ByteBuffer.allocate(6).put(aggregator, 2, 6);
        if (!fits) {
            small.putShort(0, (short) AsPath.AS_TRANS);
            narrow = set(narrow, Attribute.AS4_AGGREGATOR, aggregator);
        }
        return narrow.withList(Attribute.AGGREGATOR.type, small.array());
    }

    /**
     * Returns the AS path in unchecked attributes.
     *
     * @throws IllegalArgumentException with the cause, if AS_PATH is missing or malformed
     */
    public static AsPath asPath(PathAttributes unchecked, boolean fourOctetAs) {
        byte[] value = unchecked.value(Attribute.AS_PATH.type);
        if (value == null) {
            throw new IllegalArgumentException("AS_PATH is missing");
        }
        AsPath path;
        try {
            path = AsPath.fromBytes(value, fourOctetAs);
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException("AS_PATH is malformed: " + malformed.getMessage(), malformed);
        }
        byte[] wide = fourOctetAs ? null : unchecked.value(Attribute.AS4_PATH.type);
        try {
            return wide == null ? path : path.widenedBy(AsPath.fromBytes(wide, true));
        } catch (IllegalArgumentException malformed) {
            // Section 6: a malformed AS4_PATH is discarded.
            return path;
        }
    }

    /** Section 4.2.3, on attributes whose AS_PATH has been read into four octets already. */
    static PathAttributes widen(PathAttributes attributes) {
        byte[] aggregator = attributes.value(Attribute.AGGREGATOR.type);
        byte[] wideAggregator = attributes.value(Attribute.AS4_AGGREGATOR.type);
        byte[] widePath = attributes.value(Attribute.AS4_PATH.type);
        PathAttributes wide = attributes.without(Attribute.AS4_PATH.type).without(Attribute.AS4_AGGREGATOR.type);
        if (aggregator != null) {
            boolean isAsTrans = ByteBuffer.wrap(aggregator).getShort() == AsPath.AS_TRANS;
            byte[] padded = ByteBuffer.allocate(8).put(2, aggregator).array();
            wide = wide.withList(
                    Attribute.AGGREGATOR.type, isAsTrans && wideAggregator != null ? wideAggregator : padded);
            if (wideAggregator != null && !isAsTrans) {
                // An old speaker aggregated, so AS4_PATH is that of one of the parts.
                return wide;
            }
        }
        return widePath == null ? wide : wide.withAsPath(wide.asPath().widenedBy(AsPath.fromBytes(widePath, true)));
    }

    private static PathAttributes set(PathAttributes attributes, Attribute attribute, byte[] value) {
        return attributes.with(attribute.flags, attribute.type, value);
    }
}

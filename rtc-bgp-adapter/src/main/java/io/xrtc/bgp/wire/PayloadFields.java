package io.xrtc.bgp.wire;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an NLRI that describe the route and are no part of its key.
 *
 * @param labelFields each with all of its 24 bits, since only the attributes tell what they hold
 * @param esi null where the route has none, or it is zero
 * @param gateway that of an EVPN IP prefix route; null where it is zero
 */
record PayloadFields(
        List<Integer> labelFields,
        @Nullable String esi,
        @Nullable String gateway) {
    static final int LABEL = 3;
    static final PayloadFields NONE = new PayloadFields(List.of(), null, null);

    static PayloadFields ofLabel(byte[] octets, int at) {
        return new PayloadFields(List.of(labelField(octets, at)), null, null);
    }

    static int labelField(byte[] octets, int at) {
        return (int) NlriText.number(octets, at, LABEL);
    }
}

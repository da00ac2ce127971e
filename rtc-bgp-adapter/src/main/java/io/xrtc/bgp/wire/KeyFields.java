package io.xrtc.bgp.wire;

import java.util.OptionalLong;

/**
 * The fields that the NLRI of several families have in common.
 *
 * @param routeType 0 in a family that has no route types
 * @param distinguisher the eight octets of the RD; in a leaf route, that of the route which it answers
 * @param address the IP prefix as a whole address of 4 or 16 octets, or no octets if the route has none. That of an
 *     EVPN MAC/IP route is its host address.
 */
@SuppressWarnings("ArrayRecordComponent") // Read once, and never compared.
public record KeyFields(int routeType, OptionalLong distinguisher, byte[] address, int prefixBits) {
    static final byte[] NO_ADDRESS = {};

    static OptionalLong distinguisherAt(byte[] octets, int at) {
        return OptionalLong.of(NlriText.number(octets, at, NlriText.RD));
    }
}

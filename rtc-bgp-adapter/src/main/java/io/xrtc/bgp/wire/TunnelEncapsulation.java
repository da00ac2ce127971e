package io.xrtc.bgp.wire;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The Tunnel Encapsulation attribute (RFC 9012). */
final class TunnelEncapsulation {
    private static final Tlv.Format TUNNEL = Tlv.Format.of("tunnel TLV", 2, 2);
    private static final Tlv.Format SUB_TLV = new Tlv.Format("sub-TLV", 1, type -> type < 128 ? 1 : 2, false);

    /** L2TPv3, GRE, IP in IP, VXLAN, NVGRE, MPLS, MPLS in GRE, VXLAN GPE and MPLS in UDP. */
    private static final Set<Integer> KNOWN_TUNNELS = Set.of(1, 2, 7, 8, 9, 10, 11, 12, 13);

    private static final int EGRESS_ENDPOINT = 6;

    private TunnelEncapsulation() {}

    /** Section 13: returns the value without the tunnels that lack their one sound egress endpoint. */
    static byte[] check(byte[] value) {
        List<Tlv> valid = TUNNEL.split(value, 0, value.length).stream()
                .filter(TunnelEncapsulation::isValid)
                .toList();
        if (valid.isEmpty()) {
            throw new IllegalArgumentException("it has no tunnel with one sound egress endpoint");
        }
        return Tlv.join(valid);
    }

    /** Tells whether there is one tunnel, whose sub-TLVs have a one-octet length and at least two octets. */
    static boolean isBasic(byte[] value) {
        List<Tlv> tunnels = TUNNEL.split(value, 0, value.length);
        return tunnels.size() == 1
                && tunnels.get(0).nested(SUB_TLV, 0).stream().allMatch(sub -> sub.type() < 128 && sub.length() >= 2);
    }

    /** Returns the type of each tunnel in a checked value. */
    static Stream<Integer> types(byte[] value) {
        return TUNNEL.split(value, 0, value.length).stream().map(Tlv::type);
    }

    private static boolean isValid(Tlv tunnel) {
        List<Tlv> endpoints = tunnel.nested(SUB_TLV, 0).stream()
                .filter(sub -> sub.type() == EGRESS_ENDPOINT)
                .toList();
        return endpoints.stream().allMatch(TunnelEncapsulation::isSoundEndpoint)
                && (endpoints.size() == 1 || !KNOWN_TUNNELS.contains(tunnel.type()));
    }

    /** Section 3.1: four reserved octets, an address family, and its address. Another family is only unrecognized. */
    private static boolean isSoundEndpoint(Tlv endpoint) {
        if (endpoint.length() < 6) {
            return false;
        }
        return switch (ByteBuffer.wrap(endpoint.octets()).getChar(endpoint.value() + 4)) {
            case 0 -> endpoint.length() == 6;
            case 1 -> endpoint.length() == 10;
            case 2 -> endpoint.length() == 22;
            default -> true;
        };
    }
}

package io.xrtc.bgp.wire;

import java.nio.ByteBuffer;

/** The PMSI Tunnel attribute (RFC 6514 section 5): flags, a tunnel type, a label, and the tunnel's identifier. */
final class PmsiTunnel {
    static final int HEADER = 5;

    private static final int NO_TUNNEL = 0;
    private static final int RSVP_TE_P2MP = 1;
    private static final int MLDP_P2MP = 2;
    private static final int PIM_SSM = 3;
    private static final int PIM_SM = 4;
    private static final int BIDIR_PIM = 5;
    private static final int INGRESS_REPLICATION = 6;
    private static final int MLDP_MP2MP = 7;

    private PmsiTunnel() {}

    /** Later RFCs go on adding tunnel types, so the identifier of any other is for the PEs to judge. */
    static byte[] check(byte[] value) {
        int length = value.length - HEADER;
        boolean parses = switch (value[1]) {
            case NO_TUNNEL -> length == 0;
            // RFC 6515 section 4.2 has the IPv6 forms.
            case RSVP_TE_P2MP -> length == 12 || length == 24;
            case MLDP_P2MP, MLDP_MP2MP -> isFecElement(value);
            case PIM_SSM, PIM_SM, BIDIR_PIM -> length == 8 || length == 32;
            case INGRESS_REPLICATION -> length == 4 || length == 16;
            default -> true;
        };
        if (!parses) {
            throw new IllegalArgumentException("its identifier is not that of tunnel type " + value[1]);
        }
        return value;
    }

    /** Tells whether the type is one of RFC 6514's own, and ingress replication is to an IPv4 address. */
    static boolean isBasic(byte[] value) {
        return (value[1] & 0xFF) <= MLDP_MP2MP && (value[1] != INGRESS_REPLICATION || value.length == HEADER + 4);
    }

    /** RFC 6388 2.2: a type, an address family, the root's address after its length, and an opaque value after its. */
    private static boolean isFecElement(byte[] value) {
        int opaque = value.length < HEADER + 4 ? value.length : HEADER + 4 + (value[HEADER + 3] & 0xFF);
        return opaque + 2 <= value.length && opaque + 2 + ByteBuffer.wrap(value).getChar(opaque) == value.length;
    }
}

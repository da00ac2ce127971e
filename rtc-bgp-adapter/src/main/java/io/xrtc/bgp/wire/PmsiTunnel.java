package io.xrtc.bgp.wire;

import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The PMSI Tunnel attribute (RFC 6514 section 5): flags, a tunnel type, a label, and the tunnel's identifier.
 *
 * @param type such as {@code ingress-replication}
 * @param identifier in the form of its type, or in hex; empty if there is none
 * @param label null if the field is zero, which stands for none, or holds a VNI
 */
public record PmsiTunnel(
        String type,
        String identifier,
        @Nullable Integer label,
        @Nullable Integer vni,
        boolean leafInformationRequired) {
    static final int HEADER = 5;

    private static final int NO_TUNNEL = 0;
    private static final int RSVP_TE_P2MP = 1;
    private static final int MLDP_P2MP = 2;
    private static final int PIM_SSM = 3;
    private static final int PIM_SM = 4;
    private static final int BIDIR_PIM = 5;
    private static final int INGRESS_REPLICATION = 6;
    private static final int MLDP_MP2MP = 7;

    /** RFC 9574 section 4. */
    private static final int ASSISTED_REPLICATION = 10;

    private static final List<String> TYPES = List.of(
            "no-tunnel",
            "rsvp-te-p2mp",
            "mldp-p2mp",
            "pim-ssm",
            "pim-sm",
            "bidir-pim",
            "ingress-replication",
            "mldp-mp2mp",
            "transport-tunnel",
            "type-9",
            "assisted-replication",
            "bier");

    /**
     * Reads the attribute's value.
     *
     * @param hasVni whether its label field holds a VNI, as {@link Forwarding#hasVnis} tells
     * @throws IllegalArgumentException with the cause, if it is malformed
     */
    public static PmsiTunnel read(byte[] value, boolean hasVni) {
        if (value.length < HEADER) {
            throw new IllegalArgumentException("it has fewer than " + HEADER + " octets");
        }
        int type = check(value)[1] & 0xFF;
        int field = labelField(value);
        return new PmsiTunnel(
                type < TYPES.size() ? TYPES.get(type) : "type-" + type,
                identifier(value),
                hasVni || field == 0 ? null : Forwarding.label(field),
                hasVni ? field : null,
                (value[0] & 1) != 0);
    }

    /** Returns a text such as {@code ingress-replication 192.0.2.1, vni 100}. */
    @Override
    public String toString() {
        return (type + " " + identifier).strip()
                + (label == null ? "" : ", label " + label)
                + (vni == null ? "" : ", vni " + vni)
                + (leafInformationRequired ? ", leaf information required" : "");
    }

    /** Returns all 24 bits of the label field in a path's tunnel, or -1 if it has no tunnel. */
    public static int labelFieldOf(PathAttributes path) {
        byte[] value = path.value(Attribute.PMSI_TUNNEL.type);
        return value == null || value.length < HEADER ? -1 : labelField(value);
    }

    static int labelField(byte[] value) {
        return (int) NlriText.number(value, 2, 3);
    }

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

    private static String identifier(byte[] value) {
        int length = value.length - HEADER;
        if (length == 0) {
            return "";
        }
        return switch (value[1]) {
            case RSVP_TE_P2MP ->
                "p2mp-id " + NlriText.address(value, HEADER, 4) + " tunnel-id " + NlriText.number(value, HEADER + 6, 2)
                        + " extended-tunnel-id " + NlriText.address(value, HEADER + 8, length - 8);
            case MLDP_P2MP, MLDP_MP2MP -> {
                int root = value[HEADER + 3] & 0xFF;
                int opaque = HEADER + 4 + root + 2;
                yield "root " + NlriText.address(value, HEADER + 4, root) + " opaque "
                        + NlriText.hex(value, opaque, value.length - opaque);
            }
            case PIM_SSM, PIM_SM, BIDIR_PIM ->
                "sender " + NlriText.address(value, HEADER, length / 2) + " group "
                        + NlriText.address(value, HEADER + length / 2, length / 2);
            case INGRESS_REPLICATION, ASSISTED_REPLICATION -> NlriText.address(value, HEADER, length);
            default -> NlriText.hex(value, HEADER, length);
        };
    }

    /** RFC 6388 2.2: a type, an address family, the root's address after its length, and an opaque value after its. */
    private static boolean isFecElement(byte[] value) {
        int opaque = value.length < HEADER + 4 ? value.length : HEADER + 4 + (value[HEADER + 3] & 0xFF);
        return opaque + 2 <= value.length && opaque + 2 + ByteBuffer.wrap(value).getChar(opaque) == value.length;
    }
}

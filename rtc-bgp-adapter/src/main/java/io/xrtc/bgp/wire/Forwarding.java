package io.xrtc.bgp.wire;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a PE needs to send traffic along a path, read for people. The NLRI alone does not tell: the same three octets
 * hold an MPLS label, a VNI or a part of an SRv6 SID, as the attributes have it.
 *
 * @param labels the MPLS labels of the NLRI; of a VPLS route, its label base
 * @param vnis what an EVPN route has in their place under VXLAN, NVGRE or Geneve (RFC 8365 5.1.3)
 * @param esi the Ethernet segment, as ten octets with colons; null if there is none, or it is zero
 * @param gateway that of an EVPN IP prefix route, unless it is zero
 * @param sids the SRv6 Service SIDs, each made whole with the bits that a label field carries for it
 * @param labelIndex that of the Prefix-SID attribute
 */
public record Forwarding(
        List<Integer> labels,
        List<Integer> vnis,
        @Nullable String esi,
        @Nullable String gateway,
        @Nullable PmsiTunnel pmsiTunnel,
        List<ServiceSid> sids,
        @Nullable Long labelIndex) {
    /** VXLAN, NVGRE, VXLAN GPE and Geneve. */
    private static final Set<Integer> TUNNELS_WITH_VNI = Set.of(8, 9, 12, 19);

    private static final int ENCAPSULATION_COMMUNITY = 0x030C;
    private static final int EVPN_MAC_IP = 2;

    /** Reads a sound NLRI beside its attributes. An attribute that is malformed counts as absent. */
    public static Forwarding of(Family family, byte[] nlri, int at, PathAttributes path) {
        NlriParts parts = new NlriParts().locate(NlriLayout.of(family), nlri, at);
        boolean evpn = family.equals(Family.EVPN);
        boolean hasVnis = evpn && hasVnis(path);
        byte[] tunnel = checked(path, Attribute.PMSI_TUNNEL);
        byte[] attribute = checked(path, Attribute.PREFIX_SID);
        PrefixSid prefixSid = attribute == null ? PrefixSid.NONE : PrefixSid.read(attribute);

        List<Integer> fields = Stream.of(NlriPart.LABEL, NlriPart.SECOND_LABEL)
                .filter(parts::has)
                .map(part -> (int) parts.number(part))
                .toList();
        List<Integer> unused = new ArrayList<>(fields);
        List<ServiceSid> sids = new ArrayList<>();
        for (ServiceSid sid : prefixSid.sids()) {
            // RFC 9252 6.2: a MAC/IP route has the first field for its L2 SID, and the second for its L3 SID.
            int index = evpn && nlri[at] == EVPN_MAC_IP && sid.layer() == 3 ? 1 : 0;
            if (index < fields.size() && sid.transposedBits() > 0) {
                sids.add(sid.withTransposed(fields.get(index)));
                unused.remove(fields.get(index));
            } else {
                // RFC 9252 6.3: a route without a label field uses that of its PMSI tunnel.
                sids.add(fields.isEmpty() && tunnel != null ? sid.withTransposed(PmsiTunnel.labelField(tunnel)) : sid);
            }
        }
        return new Forwarding(
                hasVnis ? List.of() : unused.stream().map(Forwarding::label).toList(),
                hasVnis ? List.copyOf(unused) : List.of(),
                unlessZero(parts.value(NlriPart.ESI), HexFormat.ofDelimiter(":")::formatHex),
                unlessZero(parts.value(NlriPart.GATEWAY), address -> NlriText.address(address, 0, address.length)),
                tunnel == null ? null : PmsiTunnel.read(tunnel, hasVnis),
                List.copyOf(sids),
                prefixSid.labelIndex());
    }

    /** Tells whether {@link #of} reads the attribute of a type. */
    public static boolean dependsOn(int attributeType) {
        return attributeType == Attribute.EXTENDED_COMMUNITIES.type
                || attributeType == Attribute.PMSI_TUNNEL.type
                || attributeType == Attribute.TUNNEL_ENCAPSULATION.type
                || attributeType == Attribute.PREFIX_SID.type;
    }

    /** Tells whether the label fields of an EVPN route with these attributes hold VNIs. */
    public static boolean hasVnis(PathAttributes path) {
        byte[] communities = path.value(Attribute.EXTENDED_COMMUNITIES.type);
        for (int at = 0; communities != null && at + Long.BYTES <= communities.length; at += Long.BYTES) {
            ByteBuffer community = ByteBuffer.wrap(communities);
            if (community.getChar(at) == ENCAPSULATION_COMMUNITY
                    && TUNNELS_WITH_VNI.contains((int) community.getChar(at + 6))) {
                return true;
            }
        }
        byte[] tunnels = checked(path, Attribute.TUNNEL_ENCAPSULATION);
        return tunnels != null && TunnelEncapsulation.types(tunnels).anyMatch(TUNNELS_WITH_VNI::contains);
    }

    /** Tells whether the NLRI or the PMSI tunnel names a VNI. A multicast route has it in the tunnel alone. */
    public boolean hasVni(int vni) {
        return vnis.contains(vni) || (pmsiTunnel != null && Integer.valueOf(vni).equals(pmsiTunnel.vni()));
    }

    /** RFC 8277 2.2: a label is the first 20 bits of its field. */
    static int label(int field) {
        return field >>> 4;
    }

    private static @Nullable String unlessZero(byte[] value, Function<byte[], String> text) {
        return Arrays.equals(value, new byte[value.length]) ? null : text.apply(value);
    }

    private static byte @Nullable [] checked(PathAttributes path, Attribute attribute) {
        byte[] value = path.value(attribute.type);
        try {
            return value != null && attribute.allowsLength(value.length) ? attribute.check(value) : null;
        } catch (IllegalArgumentException malformed) {
            // A capture may hold anything, and the config may give this type to the XXC attribute.
            return null;
        }
    }
}

package io.xrtc.core.community;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** The kinds of identifier in an EVPN Overlay Route Target (section 14 of the XXC draft). */
public enum OverlaySpace {
    /** An 802.1Q VLAN ID. */
    VID(0, "vid", 12),
    /** A VXLAN Network Identifier. */
    VXLAN(1, "vxlan", 24),
    /** An NVGRE Virtual Subnet ID. */
    NVGRE(2, "nvgre", 24),
    /** A backbone service instance ID. */
    I_SID(3, "i-sid", 24),
    /** The number of an EVPN instance. */
    EVI(4, "evi", 32),
    /** The two VLAN IDs of QinQ. The draft does not say how they are packed, so any 32 bits are taken. */
    DUAL_VID(5, "dual-vid", 32);

    private final int code;
    private final String label;
    private final int identifierBits;

    OverlaySpace(int code, String label, int identifierBits) {
        this.code = code;
        this.label = label;
        this.identifierBits = identifierBits;
    }

    /** Returns the value of the Space field. */
    public int code() {
        return code;
    }

    static Map<Integer, String> labels() {
        return Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(OverlaySpace::code, space -> space.label));
    }

    BigInteger check(long serviceId) {
        return CommunityField.number(label + " service ID", identifierBits).check(BigInteger.valueOf(serviceId));
    }
}

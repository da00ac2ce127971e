package io.xrtc.bgp.wire;

import io.xrtc.core.Family;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A length in bits and an IP prefix (RFC 4271), which in a VPN family follows a label and an RD (RFC 4364, RFC 4659).
 *
 * <p>We offer no Multiple Labels capability, so there is one label, whatever its S bit says (RFC 8277 2.2). It is no
 * part of the key.
 */
public final class PrefixLayout extends NlriLayout {
    private static final int LABEL = 3;
    private static final int BOTTOM_OF_STACK = 1;
    private static final int WITHDRAWN_LABEL = 0x800000;

    private final int label;
    private final int beforePrefix;
    private final int addressLength;

    PrefixLayout(boolean vpn, int addressLength, NextHopFormat nextHops) {
        super(1 + (vpn ? LABEL + NlriText.RD : 0) + addressLength, nextHops);
        this.label = vpn ? LABEL : 0;
        this.beforePrefix = vpn ? LABEL + NlriText.RD : 0;
        this.addressLength = addressLength;
    }

    /** Returns the layout of IPv4 or IPv6 unicast, VPNv4 or VPNv6. */
    public static PrefixLayout ofPrefixes(Family family) {
        return (PrefixLayout) NlriLayout.of(family);
    }

    /** Returns an NLRI. Only a VPN family has the label and the RD. */
    public byte[] encode(int labelValue, long distinguisher, byte[] address, int bits) {
        var nlri = ByteBuffer.allocate(1 + beforePrefix + (bits + 7) / 8).put((byte) (8 * beforePrefix + bits));
        if (label != 0) {
            nlri.putShort((short) (labelValue >>> 4)).put((byte) ((labelValue << 4) | BOTTOM_OF_STACK));
            nlri.putLong(distinguisher);
        }
        return nlri.put(address, 0, nlri.remaining()).array();
    }

    /** Returns the RD of a sound NLRI of a VPN family. */
    public long distinguisher(byte[] octets, int at) {
        return NlriText.number(octets, at + 1 + label, NlriText.RD);
    }

    /** Returns the prefix of a sound NLRI as a whole address. */
    public byte[] address(byte[] octets, int at) {
        byte[] address = new byte[addressLength];
        System.arraycopy(octets, at + 1 + beforePrefix, address, 0, length(octets, at) - 1 - beforePrefix);
        return address;
    }

    @Override
    public int length(byte[] octets, int at) {
        return ((octets[at] & 0xFF) + 15) >>> 3;
    }

    /** An RD has the type 0, 1 or 2 (RFC 4364 4.2). After a label with no bottom bit, anything else is a second label. */
    @Override
    public boolean isSoundAnnouncement(byte[] octets, int at) {
        return hasPrefix(octets, at)
                && (label == 0
                        || (octets[at + LABEL] & BOTTOM_OF_STACK) != 0
                        || NlriText.number(octets, at + 1 + LABEL, 2) <= 2);
    }

    @Override
    public boolean isSound(byte[] octets, int at) {
        return isSoundAnnouncement(octets, at)
                || (hasPrefix(octets, at) && NlriText.number(octets, at + 1, LABEL) == WITHDRAWN_LABEL);
    }

    @Override
    public NlriRepair repair(byte[] octets, int at) {
        byte[] route = withLastLabel(octets, at);
        if (route != null) {
            return new NlriRepair(route, "it has a label stack, which was not negotiated");
        }
        return hasPrefix(octets, at)
                ? new NlriRepair(Arrays.copyOfRange(octets, at, at + length(octets, at)), "its RD has an unknown type")
                : new NlriRepair(null, "its length fits no label, RD and prefix");
    }

    @Override
    public int key(byte[] octets, int at, byte[] key) {
        int length = length(octets, at) - label;
        key[0] = octets[at];
        System.arraycopy(octets, at + 1 + label, key, 1, length - 1);
        return length;
    }

    @Override
    public KeyFields keyFields(byte[] octets, int at) {
        OptionalLong distinguisher = label == 0 ? OptionalLong.empty() : OptionalLong.of(distinguisher(octets, at));
        return new KeyFields(0, distinguisher, address(octets, at), prefixBits(octets, at));
    }

    @Override
    public Map<String, List<NlriPart>> keyParts() {
        return Map.of();
    }

    @Override
    public byte @Nullable [] withKey(String type, Map<NlriPart, byte[]> values) {
        byte[] distinguisher = label == 0 ? new byte[NlriText.RD] : values.get(NlriPart.RD);
        byte[] address = values.get(NlriPart.PREFIX);
        byte[] bits = values.get(NlriPart.PREFIX_LENGTH);
        return distinguisher == null || address == null || bits == null || address.length != addressLength
                ? null
                : encode(0, NlriText.number(distinguisher, 0, NlriText.RD), address, bits[0] & 0xFF);
    }

    @Override
    String locate(byte[] octets, int at, NlriParts parts) {
        if (label != 0) {
            parts.put(NlriPart.LABEL, at + 1, LABEL);
            parts.put(NlriPart.RD, at + 1 + LABEL, NlriText.RD);
        }
        parts.putPrefix(at + 1 + beforePrefix, prefixBits(octets, at), addressLength);
        return "";
    }

    /** RFC 8277 2.2: the bottom-of-stack bit is set on sending. A receiver of RFC 3107 reads on until it finds one. */
    @Override
    public void normalize(byte[] octets, int at) {
        if (label != 0) {
            octets[at + label] |= BOTTOM_OF_STACK;
        }
        octets[at + length(octets, at) - 1] &= (byte) (0xFF << (-octets[at] & 7));
    }

    /** RFC 8277 2.4: the label's place holds 0x800000. */
    @Override
    public void makeWithdrawal(byte[] octets, int at) {
        for (int i = 1; i <= label; i++) {
            octets[at + i] = (byte) (i == 1 ? 0x80 : 0);
        }
    }

    @Override
    public String describe(byte[] octets, int at) {
        String prefix = NlriText.address(address(octets, at), 0, addressLength) + "/" + prefixBits(octets, at);
        return label == 0 ? prefix : NlriText.routeDistinguisher(octets, at + 1 + label) + ":" + prefix;
    }

    /** RFC 7606 5.3: nothing but a loss of framing explains a unicast prefix that is too long. */
    @Override
    boolean isFramed(byte[] octets, int at, int end) {
        return at < end && (label != 0 || hasPrefix(octets, at));
    }

    /** Reads the NLRI as RFC 8277 2.3 does, and returns it with only the last label of its stack; or null. */
    private byte @Nullable [] withLastLabel(byte[] octets, int at) {
        int end = at + length(octets, at);
        int last = at + 1;
        while (last + LABEL < end && (octets[last + LABEL - 1] & BOTTOM_OF_STACK) == 0) {
            last += LABEL;
        }
        int bits = (octets[at] & 0xFF) - 8 * (last - at - 1);
        if (bits < 8 * beforePrefix) {
            return null;
        }
        byte[] route = Arrays.copyOfRange(octets, last - 1, end);
        route[0] = (byte) bits;
        return isSound(route, 0) ? route : null;
    }

    private boolean hasPrefix(byte[] octets, int at) {
        int bits = prefixBits(octets, at);
        return bits >= 0 && bits <= 8 * addressLength;
    }

    public int prefixBits(byte[] octets, int at) {
        return (octets[at] & 0xFF) - 8 * beforePrefix;
    }
}

package io.xrtc.server.nlri;

import java.util.Set;

/**
 * A length in bits and an IP prefix (RFC 4271), which in a VPN family follows a label and an RD (RFC 4364, RFC 4659).
 *
 * <p>We offer no Multiple Labels capability, so there is one label, whatever its S bit says (RFC 8277 2.2). It is no
 * part of the key.
 */
final class PrefixLayout extends NlriLayout {
    private static final int LABEL = 3;

    private final int label;
    private final int beforePrefix;
    private final int addressLength;

    PrefixLayout(boolean vpn, int addressLength, Set<Integer> nextHopLengths) {
        super(1 + (vpn ? LABEL + NlriText.RD : 0) + addressLength, nextHopLengths);
        this.label = vpn ? LABEL : 0;
        this.beforePrefix = vpn ? LABEL + NlriText.RD : 0;
        this.addressLength = addressLength;
    }

    @Override
    public int length(byte[] octets, int at) {
        return ((octets[at] & 0xFF) + 15) >>> 3;
    }

    @Override
    public int key(byte[] octets, int at, byte[] key) {
        int length = length(octets, at) - label;
        key[0] = octets[at];
        System.arraycopy(octets, at + 1 + label, key, 1, length - 1);
        return length;
    }

    @Override
    public void normalize(byte[] octets, int at) {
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
        byte[] address = new byte[addressLength];
        System.arraycopy(octets, at + 1 + beforePrefix, address, 0, length(octets, at) - 1 - beforePrefix);
        String prefix = NlriText.address(address, 0, addressLength) + "/" + prefixBits(octets, at);
        return label == 0 ? prefix : NlriText.routeDistinguisher(octets, at + 1 + label) + ":" + prefix;
    }

    @Override
    int headerLength() {
        return 1;
    }

    @Override
    boolean isWellFormed(byte[] octets, int at) {
        int bits = prefixBits(octets, at);
        return bits >= 0 && bits <= 8 * addressLength;
    }

    private int prefixBits(byte[] octets, int at) {
        return (octets[at] & 0xFF) - 8 * beforePrefix;
    }
}

package io.xrtc.server.policy;

import io.netty.util.NetUtil;
import io.xrtc.trie.Prefix;
import java.util.Arrays;

/**
 * The IP prefixes that lie within one prefix, and have a length between two bounds.
 *
 * @param key an octet with the size of the address, which keeps the IP versions apart, and then the prefix
 */
public record PrefixRange(Prefix key, int minLength, int maxLength) {
    /** Returns the range within the first bits of an address of 4 or 16 octets. */
    public static PrefixRange of(byte[] address, int bits, int minLength, int maxLength) {
        return new PrefixRange(keyOf(address, bits), minLength, maxLength);
    }

    static Prefix keyOf(byte[] address, int bits) {
        byte[] octets = new byte[1 + address.length];
        octets[0] = (byte) address.length;
        System.arraycopy(address, 0, octets, 1, address.length);
        return Prefix.of(octets, Byte.SIZE + bits);
    }

    /** Returns the length of a host's prefix in its IP version: 32 or 128. */
    public int hostLength() {
        return Byte.SIZE * key.toBytes()[0];
    }

    /** Returns the prefix without the bounds. */
    public String prefixText() {
        byte[] octets = key.toBytes();
        return NetUtil.bytesToIpAddress(Arrays.copyOfRange(octets, 1, 1 + octets[0])) + "/" + bits();
    }

    /** Returns the form of a prefix list, such as {@code 10.0.0.0/8 ge 16 le 24}. */
    @Override
    public String toString() {
        return prefixText()
                + (minLength > bits() ? " ge " + minLength : "")
                + (maxLength > bits() ? " le " + maxLength : "");
    }

    private int bits() {
        return key.length() - Byte.SIZE;
    }
}

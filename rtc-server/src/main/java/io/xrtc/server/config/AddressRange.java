package io.xrtc.server.config;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.Arrays;

/**
 * One address, or all that share a prefix.
 *
 * @param first the lowest address
 * @param length the bits that all of them share
 */
public record AddressRange(InetAddress first, int length) {
    public AddressRange {
        if (length < 0 || length > bits(first)) {
            throw new IllegalArgumentException(
                    "a prefix of " + Addresses.text(first) + " has 0 to " + bits(first) + " bits, not " + length);
        }
        InetAddress start = Addresses.of(masked(first, length));
        if (!start.equals(first)) {
            throw new IllegalArgumentException(
                    Addresses.text(first) + "/" + length + " has bits past its length; write " + Addresses.text(start)
                            + "/" + length + " for the range, or " + Addresses.text(first) + " alone");
        }
    }

    /**
     * Reads {@code 192.0.2.1} or {@code 192.0.2.0/24}, or the same in IPv6.
     *
     * @throws IllegalArgumentException if the text is neither
     */
    public static AddressRange parse(String text) {
        String[] parts = text.split("/", 2);
        InetAddress first = Addresses.parse(parts[0]);
        if (parts.length == 1) {
            return new AddressRange(first, bits(first));
        }
        if (!parts[1].strip().matches("\\d{1,3}")) {
            throw new IllegalArgumentException("\"" + text + "\" is no range; write one such as 192.0.2.0/24");
        }
        return new AddressRange(first, Integer.parseInt(parts[1].strip()));
    }

    public boolean isSingle() {
        return length == bits(first);
    }

    public boolean contains(InetAddress address) {
        return isSingle() ? first.equals(address) : Arrays.equals(masked(address, length), first.getAddress());
    }

    private static int bits(InetAddress address) {
        return address instanceof Inet4Address ? 32 : 128;
    }

    private static byte[] masked(InetAddress address, int length) {
        byte[] octets = address.getAddress();
        for (int i = 0; i < octets.length; i++) {
            int kept = Math.max(0, Math.min(Byte.SIZE, length - i * Byte.SIZE));
            octets[i] &= (byte) (0xFF00 >> kept);
        }
        return octets;
    }

    /** Returns the form that {@link #parse} reads. */
    @Override
    public String toString() {
        return Addresses.text(first) + (isSingle() ? "" : "/" + length);
    }
}

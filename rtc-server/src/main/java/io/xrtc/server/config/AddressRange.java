package io.xrtc.server.config;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;

/**
 * One address, or all that share a prefix.
 *
 * @param first the lowest address
 * @param length the bits that all of them share
 */
public record AddressRange(InetAddress first, int length) {
    /** RFC 4291 2.5.5.2. */
    private static final int MAPPING_BITS = 96;

    public AddressRange {
        if (length < 0 || length > bits(first)) {
            throw new IllegalArgumentException(
                    "a prefix of " + Addresses.text(first) + " has 0 to " + bits(first) + " bits, not " + length);
        }
        byte[] start = masked(first, length);
        if (!Arrays.equals(start, first.getAddress())) {
            throw new IllegalArgumentException(Addresses.text(first) + "/" + length
                    + " has bits past its length; write " + NetUtil.bytesToIpAddress(start) + "/" + length
                    + " for the range, or " + Addresses.text(first) + " alone");
        }
    }

    /**
     * Reads {@code 192.0.2.1} or {@code 192.0.2.0/24}, or the same in IPv6. An IPv4-mapped range is read as IPv4.
     *
     * @throws IllegalArgumentException if the text is neither
     */
    public static AddressRange parse(String text) {
        return parse(text, Addresses::parse);
    }

    /** Reads the prefix of a route, which is IPv6 even where it is IPv4-mapped. */
    static AddressRange parseAsWritten(String text) {
        return parse(text, Addresses::parseAsWritten);
    }

    private static AddressRange parse(String text, Function<String, InetAddress> address) {
        String[] parts = text.split("/", 2);
        InetAddress first = address.apply(parts[0]);
        if (parts.length == 1) {
            return new AddressRange(first, bits(first));
        }
        if (!parts[1].strip().matches("\\d{1,3}")) {
            throw new IllegalArgumentException("\"" + text + "\" is no range; write one such as 192.0.2.0/24");
        }
        int length = Integer.parseInt(parts[1].strip());
        boolean mapped =
                first instanceof Inet4Address && text.toLowerCase(Locale.ROOT).contains("ffff:");
        return new AddressRange(first, mapped && length >= MAPPING_BITS ? length - MAPPING_BITS : length);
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

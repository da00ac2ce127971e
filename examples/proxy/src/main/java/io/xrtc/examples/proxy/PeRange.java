package io.xrtc.examples.proxy;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A prefix of PEs, and as many local addresses from which their sessions reach the daemon. A daemon tells its neighbors
 * apart by address, so each PE needs its own, and the same one each time.
 *
 * @param wholeTargets whether the PEs are sent whole targets in place of the default membership
 */
record PeRange(InetAddress network, int hostBits, InetAddress firstSource, boolean wholeTargets) {
    private static final Pattern FORM = Pattern.compile("([^/=]+)(?:/(\\d{1,3}))?=([\\d.]+)(,targets)?");

    /** 127.0.0.0/8 has no more. */
    private static final int MAX_HOST_BITS = 24;

    /** Reads {@code 198.51.100.0/24=127.1.0.0}, with or without {@code ,targets} after it. */
    static PeRange parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(text + " is no range such as 198.51.100.0/24=127.1.0.0");
        }
        InetAddress network = address(parts.group(1));
        InetAddress firstSource = address(parts.group(3));
        int hostBits = parts.group(2) == null ? 0 : 8 * network.getAddress().length - Integer.parseInt(parts.group(2));
        if (hostBits < 0 || hostBits > MAX_HOST_BITS) {
            throw new IllegalArgumentException(text + ": a prefix is /8 to /32, or in IPv6 /104 to /128");
        }
        if (hostPart(network, hostBits) != 0 || hostPart(firstSource, hostBits) != 0) {
            throw new IllegalArgumentException(text + ": the last " + hostBits + " bits of both addresses must be 0");
        }
        return new PeRange(network, hostBits, firstSource, parts.group(4) != null);
    }

    static InetAddress address(String text) {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(text);
        if (address == null) {
            throw new IllegalArgumentException(text + " is no IP address");
        }
        return address;
    }

    boolean contains(InetAddress pe) {
        return sharePrefix(pe, network, hostBits);
    }

    boolean sharesSourcesWith(PeRange other) {
        return sharePrefix(firstSource, other.firstSource, Math.max(hostBits, other.hostBits));
    }

    /** Returns the source address with the PE's host bits. */
    InetAddress sourceOf(InetAddress pe) {
        int source = number(firstSource).intValue() | hostPart(pe, hostBits);
        try {
            return InetAddress.getByAddress(
                    ByteBuffer.allocate(4).putInt(source).array());
        } catch (UnknownHostException impossible) {
            throw new AssertionError("four octets are an address", impossible);
        }
    }

    private static boolean sharePrefix(InetAddress one, InetAddress other, int hostBits) {
        return one.getAddress().length == other.getAddress().length
                && number(one).xor(number(other)).bitLength() <= hostBits;
    }

    private static int hostPart(InetAddress address, int hostBits) {
        return number(address).intValue() & ((1 << hostBits) - 1);
    }

    private static BigInteger number(InetAddress address) {
        return new BigInteger(1, address.getAddress());
    }
}

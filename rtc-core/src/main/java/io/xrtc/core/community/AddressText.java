package io.xrtc.core.community;

import java.math.BigInteger;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Addresses as text. The JDK's parser would look up names in the DNS, and its printer does not follow RFC 5952. */
final class AddressText {
    private static final Pattern IPV4 = Pattern.compile("\\d{1,9}(\\.\\d{1,9}){3}");
    private static final Pattern GROUP = Pattern.compile("\\p{XDigit}{1,4}");

    private AddressText() {}

    /** Returns the low bits of a number in the fewest whole octets. */
    static byte[] octets(BigInteger value, int bits) {
        byte[] signed = value.toByteArray();
        byte[] octets = new byte[(bits + 7) / 8];
        int count = Math.min(signed.length, octets.length);
        System.arraycopy(signed, signed.length - count, octets, octets.length - count, count);
        return octets;
    }

    static String hex(BigInteger value, int bits, String delimiter) {
        return HexFormat.ofDelimiter(delimiter).formatHex(octets(value, bits));
    }

    static BigInteger number(InetAddress address) {
        return new BigInteger(1, address.getAddress());
    }

    static Inet4Address inet4(BigInteger address) {
        try {
            return (Inet4Address) InetAddress.getByAddress(octets(address, 32));
        } catch (UnknownHostException e) {
            throw new AssertionError("four octets are an address", e);
        }
    }

    static Inet6Address inet6(BigInteger address) {
        try {
            // InetAddress.getByAddress would turn ::ffff:a.b.c.d into an IPv4 address.
            return Inet6Address.getByAddress(null, octets(address, 128), -1);
        } catch (UnknownHostException e) {
            throw new AssertionError("sixteen octets are an address", e);
        }
    }

    static String ipv4(BigInteger address) {
        int bits = address.intValue();
        return (bits >>> 24) + "." + ((bits >>> 16) & 0xFF) + "." + ((bits >>> 8) & 0xFF) + "." + (bits & 0xFF);
    }

    static String ipv6(BigInteger address) {
        List<String> groups = new ArrayList<>();
        for (int shift = 112; shift >= 0; shift -= 16) {
            groups.add(Integer.toHexString(address.shiftRight(shift).intValue() & 0xFFFF));
        }
        // RFC 5952 4.2: the first of the longest runs of two or more zeros becomes "::".
        for (int run = 8; run >= 2; run--) {
            int start = Collections.indexOfSubList(groups, Collections.nCopies(run, "0"));
            if (start >= 0) {
                return String.join(":", groups.subList(0, start)) + "::"
                        + String.join(":", groups.subList(start + run, 8));
            }
        }
        return String.join(":", groups);
    }

    static BigInteger parseIpv4(String text) {
        if (!IPV4.matcher(text).matches()) {
            throw new IllegalArgumentException(
                    "an IPv4 address is four numbers with dots between, not \"" + text + '"');
        }
        long address = 0;
        for (String part : text.split("\\.", -1)) {
            if (part.length() > 1 && part.startsWith("0")) {
                throw new IllegalArgumentException(
                        part + " in an IPv4 address is ambiguous, as some systems read octal; drop the leading zero");
            }
            if (Integer.parseInt(part) > 255) {
                throw new IllegalArgumentException("each part of an IPv4 address is 0 to 255, not " + part);
            }
            address = (address << 8) | Integer.parseInt(part);
        }
        return BigInteger.valueOf(address);
    }

    /** Reads an address in brackets. */
    static BigInteger parseIpv6(String text) {
        if (!text.startsWith("[") || !text.endsWith("]")) {
            throw new IllegalArgumentException("an IPv6 address goes in brackets, as in [2001:db8::1]");
        }
        String[] halves = withoutDots(text.substring(1, text.length() - 1)).split("::", -1);
        List<String> groups = new ArrayList<>(groups(halves[0]));
        if (halves.length == 2) {
            List<String> tail = groups(halves[1]);
            groups.addAll(Collections.nCopies(Math.max(1, 8 - groups.size() - tail.size()), "0"));
            groups.addAll(tail);
        }
        if (halves.length > 2 || groups.size() != 8 || !groups.stream().allMatch(GROUP.asMatchPredicate())) {
            throw new IllegalArgumentException(text + " is no IPv6 address");
        }
        BigInteger address = BigInteger.ZERO;
        for (String group : groups) {
            address = address.shiftLeft(16).or(new BigInteger(group, 16));
        }
        return address;
    }

    private static String withoutDots(String address) {
        if (!address.contains(".")) {
            return address;
        }
        int tail = address.lastIndexOf(':') + 1;
        int ipv4 = parseIpv4(address.substring(tail)).intValue();
        return address.substring(0, tail) + Integer.toHexString(ipv4 >>> 16) + ":" + Integer.toHexString(ipv4 & 0xFFFF);
    }

    private static List<String> groups(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(":", -1));
    }
}
